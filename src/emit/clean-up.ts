// The lines that unmount a file's trees, where Testing Library does not do that by itself.
import { dottedName } from '../syntax/ast.js';
import type { Source } from '../syntax/source.js';
import type { Style } from './style.js';

/** What a suite calls whose tests share a tree, in a file that cleans up after its other tests. */
export const sharesTrees = 'keepTreesForThisSuite';

/** The variable that is true while such a suite runs. */
export const keepsTrees = 'keepsTrees';

function aroundSharedTrees({ semicolon: end, indent }: Style, cleanup: string): string[] {
  return [
    `let ${keepsTrees} = false${end}`,
    'afterEach(() => {',
    `${indent}if (!${keepsTrees}) ${cleanup}()${end}`,
    `})${end}`,
    '',
    `function ${sharesTrees}() {`,
    `${indent}beforeAll(() => {`,
    `${indent}${indent}${keepsTrees} = true${end}`,
    `${indent}})${end}`,
    `${indent}afterAll(() => {`,
    `${indent}${indent}${keepsTrees} = false${end}`,
    `${indent}${indent}${cleanup}()${end}`,
    `${indent}})${end}`,
    '}',
  ];
}

/** `importCleanup` gives the local name of Testing Library's `cleanup`. */
export function cleanUpLines(source: Source, style: Style, isNeeded: boolean, importCleanup: () => string): string[] {
  const { scopes, blocks } = source;
  if (scopes.references.some((name) => name.name === sharesTrees && !scopes.bindingOf(name)))
    return aroundSharedTrees(style, importCleanup());
  const hasCleanup = [...blocks.values()].some(
    ({ kind, call }) => kind === 'afterEach' && /cleanup$/i.test(dottedName(call.arguments[0] ?? call) ?? ''),
  );
  return isNeeded && !hasCleanup ? [`afterEach(${importCleanup()})${style.semicolon}`] : [];
}
