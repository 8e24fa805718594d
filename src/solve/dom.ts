import { callOn, dottedName, functionAround, memberOn, parentOf, someNode } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import type { Tree } from '../trace/types.js';
import type { Analysis } from './analysis.js';

/** The environment that a file asks its runner for, as in `@jest-environment node`. */
export function domPragmaOf({ ast }: Source): string | undefined {
  for (const { value } of ast.comments ?? []) {
    const asked = /@(?:jest|vitest)-environment\s+([^\s*]+)/.exec(value)?.[1];
    if (asked) return asked;
  }
  return undefined;
}

/** A file that mounts had a DOM under Enzyme, wherever that came from. */
export const mounts = ({ trace }: Analysis): boolean => trace.trees.some(({ renderer }) => renderer === 'mount');

/** Whether a hook can unmount the trees after each test. tape has none, and AVA's runs after all synchronous tests. */
export function hasAfterEach({ environment: { runner }, source }: Analysis): boolean {
  if (runner === 'unknown') return [...source.blocks.values()].some(({ isCustom }) => !isCustom);
  return runner !== 'tape' && runner !== 'ava';
}

const loadsOriginal = new Set(['requireActual', 'importActual', 'importOriginal']);

/** Whether the file mocks `react-dom` without building on the real module. */
function replacesReactDom({ scopes }: Source): boolean {
  return scopes.references.some((name) => {
    const member = name.name === 'jest' || name.name === 'vi' ? memberOn(name) : undefined;
    const call = member && dottedName(member)?.endsWith('.mock') ? callOn(member) : undefined;
    const [module] = call?.arguments ?? [];
    if (!call || module?.type !== 'StringLiteral' || module.value !== 'react-dom') return false;
    return !someNode(call, (node) => node.type === 'Identifier' && loadsOriginal.has(node.name));
  });
}

/** Why Testing Library could not render in a file where `shallow` could. */
export function whyNoDom(analysis: Analysis): string | undefined {
  if (analysis.environment.cannotHaveDom) return 'The tests run without a DOM. `enzyme-to-rtl setup` adds one.';
  if (mounts(analysis)) return undefined;
  if (domPragmaOf(analysis.source) === 'node') return 'The file asks for the `node` environment, which has no DOM.';
  return replacesReactDom(analysis.source)
    ? 'The file mocks `react-dom`, which Testing Library renders with.'
    : undefined;
}

/** The tests that expect a shallow render to throw, where they run in a browser. */
export function throwingInBrowser({ environment, model, source, trace }: Analysis): Block[] {
  const isInCallback = ({ site }: Tree): boolean => !source.blocks.has(parentOf(functionAround(site) ?? site) ?? site);
  const rendering = trace.trees.flatMap(
    (tree) => (tree.renderer === 'shallow' && isInCallback(tree) && tree.run?.test) || [],
  );
  return model.tests.flatMap(({ block, activities }) =>
    environment.runner === 'karma' && activities.has('expectsThrow') && rendering.includes(block) ? block : [],
  );
}
