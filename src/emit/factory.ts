// Writes the copies of a set-up function as one, where they differ in nothing but the function that renders.
import { mark, variable } from '../model/names.js';
import { someNode } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import type { Source } from '../syntax/source.js';
import type { Style } from './style.js';

/** A shorter function is easier to read twice. */
const fewestLines = 6;

const renderers = ['renderComponent', 'renderShallow', 'renderTracked', 'render'].map((name) => mark + name);
const results = ['RenderResult', 'TreeResult'].map((name) => mark + name);
const markedNames = new RegExp(`(?<![\\w${mark}])${mark}\\w+`, 'g');

/** One copy of a function: its marked name, and the text of its value. */
export interface FunctionCopy {
  readonly name: string;
  readonly text: string;
}

/** Lint rules often ban the type `object`, so the renderer's type has options only where it is given some. */
function rendererType(body: string, renderer: string, path: string): string {
  const hasOptions = someNode(
    parseSource(`(${body})`, path).program,
    (node) =>
      node.type === 'CallExpression' &&
      node.callee.type === 'Identifier' &&
      node.callee.name === renderer &&
      node.arguments.length > 1,
  );
  return `(ui: React.ReactElement${hasOptions ? ', options?: object' : ''}) => View`;
}

/** The declarations of a function that takes the renderer, and of each copy as a call of that. */
export function asFactory(
  name: string,
  copies: readonly FunctionCopy[],
  style: Style,
  { isTypeScript, path }: Pick<Source, 'isTypeScript' | 'path'>,
): string[] | undefined {
  const [parameter, factory] = [variable('renderer', 'copy'), variable(`${name}With`, 'copy')];
  const general = copies.map(({ text }) =>
    text.replace(markedNames, (each) =>
      renderers.includes(each) ? parameter : results.includes(each) ? 'View' : each,
    ),
  );
  const used = copies.map(({ text }) =>
    [...new Set(text.match(markedNames))].filter((each) => renderers.includes(each)),
  );
  const [body = ''] = general;
  if (new Set(general).size > 1 || used.some(({ length }) => length !== 1) || body.split('\n').length < fewestLines)
    return undefined;
  const head = isTypeScript
    ? `<View extends ${mark}RenderResult>(${parameter}: ${rendererType(body, parameter, path)})`
    : `(${parameter})`;
  return [
    `const ${factory} = ${head} => ${body}${style.semicolon}`,
    ...copies.map((copy, at) => `const ${copy.name} = ${factory}(${used[at]?.[0]})${style.semicolon}`),
  ];
}
