// The providers that an app puts around itself, where they can be written again in another module.
import type { ImportDeclaration, JSXAttribute, JSXOpeningElement, Node } from '@babel/types';
import { dirname, join, sep } from 'node:path';
import { contains, isFunction, parentOf, someNode, walk } from '../syntax/ast.js';
import { Source } from '../syntax/source.js';
import { readIfPossible } from './disk.js';
import { glob } from './glob.js';

export interface Provider {
  readonly tag: string;
  readonly attributes?: string;
  readonly imports: readonly string[];
  /** The statements that make what the attributes use. */
  readonly prelude?: readonly string[];
}

interface Found extends Provider {
  /** It is a component of the project's, which may need any other provider above it. */
  readonly isOwn: boolean;
}

/** Those that only hand a value down. Others may sign in or load data. */
const harmless = /(?:Theme|Chakra|Mantine|Helmet|Snackbar|Localization|PickersUtils)Provider|RecoilRoot/;

/** Those that give a page its texts. Without the app's own props, a test would look for the ids of messages. */
export const translating = /IntlProvider|I18nextProvider/;
const roots = ['**/{index,main,app,_app,root,*provider,*providers}.{js,jsx,ts,tsx}'];
const helpers = ['**/{.storybook/preview,setupTests,*WithTheme*,test*{util,helper}*}.{js,jsx,ts,tsx}'];
const built = '**/{node_modules,build,dist,examples}/**';

/** What the module that takes the providers declares itself. */
const taken = new Set(['render', 'ui', 'wrapper', 'children', 'client', 'history', 'store', 'Provider']);
const longestValue = 80;

/** The imports and the short constants that some code is made of, in order. Undefined where it uses anything else. */
function originsOf(source: Source, code: Node): Node[] | undefined {
  const isTied = (node: Node): boolean => isFunction(node) || ['ThisExpression', 'JSXElement'].includes(node.type);
  const text = source.slice(code);
  if (someNode(code, isTied) || text.length > longestValue || text.includes('\n')) return undefined;
  const origins = source.scopes.references
    .filter((name) => contains(code, name))
    .map((name): Node[] | undefined => {
      const { declaration, id } = source.scopes.bindingOf(name) ?? {};
      if (!declaration || taken.has(name.name)) return undefined;
      if (declaration.type.startsWith('Import')) return [declaration];
      const statement = parentOf(declaration);
      const isConstant = statement?.type === 'VariableDeclaration' && statement.kind === 'const';
      if (!isConstant || declaration.type !== 'VariableDeclarator' || declaration.id !== id || id.typeAnnotation)
        return undefined;
      const before = declaration.init && !contains(declaration, code) ? originsOf(source, declaration.init) : undefined;
      return before ? [...before, declaration] : undefined;
    });
  return origins.every((each) => each !== undefined) ? origins.flat() : undefined;
}

/** Either side of a choice will do, as in `isDark ? dark : light`. */
function valuesOf({ value }: JSXAttribute): Node[] {
  const expression = value?.type === 'JSXExpressionContainer' ? value.expression : value;
  if (expression?.type === 'ConditionalExpression') return [expression.alternate, expression.consequent];
  return expression ? [expression] : [];
}

function providerAt(source: Source, element: JSXOpeningElement, specifierOf: (path: string) => string): Found[] {
  const [tagOrigin] = originsOf(source, element.name) ?? [];
  if (!tagOrigin?.type.startsWith('Import')) return [];
  const origins = [tagOrigin];
  let attributes = '';
  for (const attribute of element.attributes) {
    if (attribute.type !== 'JSXAttribute') return [];
    const value = valuesOf(attribute).find((each) => originsOf(source, each));
    if (attribute.value && !value) return [];
    origins.push(...((value && originsOf(source, value)) ?? []));
    attributes += ` ${value && value !== attribute.value ? `${source.slice(attribute.name)}={${source.slice(value)}}` : source.slice(attribute)}`;
  }
  const moduleOf = (specifier: Node): string => (parentOf(specifier) as ImportDeclaration).source.value;
  const importOf = (specifier: Node): string => {
    const from = moduleOf(specifier);
    const what = specifier.type === 'ImportSpecifier' ? `{ ${source.slice(specifier)} }` : source.slice(specifier);
    return `import ${what} from '${from.startsWith('.') ? specifierOf(join(dirname(source.path), from)) : from}';`;
  };
  return [
    {
      tag: source.slice(element.name),
      attributes,
      imports: origins.filter(({ type }) => type.startsWith('Import')).map(importOf),
      prelude: origins.filter(({ type }) => !type.startsWith('Import')).map((each) => `const ${source.slice(each)};`),
      isOwn: moduleOf(tagOrigin).startsWith('.'),
    },
  ];
}

function providersIn(path: string, specifierOf: (path: string) => string, wanted: RegExp): Found[] {
  const text = readIfPossible(path) ?? '';
  if (!wanted.test(text)) return [];
  try {
    const source = new Source(path, text);
    const found: Found[] = [];
    walk(source.ast.program, (node) => {
      if (node.type !== 'JSXOpeningElement' || node.name.type !== 'JSXIdentifier') return;
      const { name } = node.name;
      if (wanted.test(name) && found.every(({ tag }) => tag !== name))
        found.push(...providerAt(source, node, specifierOf));
    });
    return found;
  } catch {
    return [];
  }
}

/**
 * Those of the topmost module of the app that has any, or else of a helper of its tests or stories, outermost first.
 * `specifierOf` says how the new module imports a path.
 */
export function findRootProviders(root: string, specifierOf: (path: string) => string, wanted = harmless): Found[] {
  const topFirst = (patterns: string[], ...ignore: string[]): string[] =>
    glob(patterns, root, { caseSensitiveMatch: false, ignore }).sort(
      (one, other) => one.split(sep).length - other.split(sep).length,
    );
  for (const path of [...topFirst(roots, built, '**/{lib,__*__}/**'), ...topFirst(helpers, built)]) {
    const found = providersIn(path, specifierOf, wanted);
    if (found.length > 0) return found;
  }
  return [];
}
