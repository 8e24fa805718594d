// Writes the copies of a set-up function as one, where they differ in nothing but the function that renders.
import type { Identifier, Node } from '@babel/types';
import type { Code, Splice } from '../model/code.js';
import { mark, variable } from '../model/names.js';
import { isCall, isFunction } from '../syntax/ast.js';
import type { Source } from '../syntax/source.js';
import type { Style } from './style.js';

/** A shorter function is easier to read twice. */
const fewestLines = 6;

const renderers = ['renderComponent', 'renderShallow', 'renderTracked', 'render'].map((name) => mark + name);
const results = ['RenderResult', 'TreeResult'].map((name) => mark + name);
const parameter = variable('renderer', 'copy');
const resultType = 'View';

type PrintedSplice = Splice & { readonly text: string };

/** Puts the factory's parameters in place of the renderer and its result's type, while one copy is printed. */
export class Generalisation {
  readonly renderers = new Set<string>();
  hasOptions = false;

  typeFor({ node }: Code): string | undefined {
    const named = (node as Node).type === 'TSTypeReference' && 'typeName' in node ? (node.typeName as Node) : undefined;
    return named?.type === 'Identifier' && results.includes(named.name) ? resultType : undefined;
  }

  splicesOf(call: Node, splices: readonly PrintedSplice[]): readonly PrintedSplice[] {
    const [callee, ...others] = splices;
    const named = callee?.code?.node;
    if (!isCall(call) || !callee || named?.type !== 'Identifier' || !renderers.includes(named.name)) return splices;
    this.renderers.add(named.name);
    const keepsOptions = call.arguments.length > 1 && others.every(({ code }) => code);
    this.hasOptions ||= keepsOptions || others.some(({ separator }) => separator?.startsWith(','));
    return [{ ...callee, text: parameter }, ...others];
  }
}

/** Prints the function for one tier, and gives its marked name there. */
type CopyWriter = (
  id: Identifier,
  value: Node,
  general: Generalisation,
) => { readonly name: string; readonly text: string };

/** The declarations of a function that takes the renderer, and of each copy as a call of that. */
export function asFactory(
  source: Source,
  { semicolon }: Style,
  statement: Node,
  writers: readonly CopyWriter[],
): string[] | undefined {
  const [only, other] =
    statement.type === 'VariableDeclaration' && statement.kind === 'const' ? statement.declarations : [];
  const { id, init } = only ?? {};
  if (id?.type !== 'Identifier' || id.typeAnnotation || !isFunction(init) || other || writers.length < 2)
    return undefined;
  const lines = (init.loc?.end.line ?? 0) - (init.loc?.start.line ?? 0) + 1;
  if (lines < fewestLines || source.scopes.bindings.some(({ name }) => name === resultType)) return undefined;
  const copies = writers.map((write) => {
    const general = new Generalisation();
    return { ...write(id, init, general), general };
  });
  const [first] = copies;
  if (!first || copies.some(({ text, general }) => text !== first.text || general.renderers.size !== 1))
    return undefined;
  // Lint rules often ban the type `object`, so the renderer's type has options only where it is given some.
  const type = `(ui: React.ReactElement${first.general.hasOptions ? ', options?: object' : ''}) => ${resultType}`;
  const head = source.isTypeScript
    ? `<${resultType} extends ${mark}RenderResult>(${parameter}: ${type})`
    : `(${parameter})`;
  const factory = variable(`${id.name}With`, 'copy');
  return [
    `const ${factory} = ${head} => ${first.text}${semicolon}`,
    ...copies.map(({ name, general }) => `const ${name} = ${factory}(${[...general.renderers].join()})${semicolon}`),
  ];
}
