import type { Source } from '../syntax/source.js';
import type { Inputs } from './context.js';

/** The environment that a file asks its runner for, as in `@jest-environment node`. */
export function domPragmaOf({ text }: Source): string | undefined {
  return text.includes('-environment') ? /@(?:jest|vitest)-environment\s+([^\s*]+)/.exec(text)?.[1] : undefined;
}

/** A file that mounts had a DOM under Enzyme, wherever that came from. */
export const mounts = ({ trace }: Inputs): boolean => trace.trees.some(({ renderer }) => renderer === 'mount');

/** A mock that is not built on the real module. */
const replacesReactDom = /\b(?:jest|vi)\.mock\(\s*['"]react-dom['"]/;
const keepsReactDom = /(?:requireActual|importActual)\b[^(]*\(\s*['"]react-dom['"]|importOriginal/;

/** Why Testing Library could not render in a file where `shallow` could. */
export function whyNoDom(inputs: Inputs): string | undefined {
  const { text } = inputs.source;
  if (mounts(inputs)) return undefined;
  if (domPragmaOf(inputs.source) === 'node') return 'The file asks for the `node` environment, which has no DOM.';
  return replacesReactDom.test(text) && !keepsReactDom.test(text)
    ? 'The file mocks `react-dom`, which Testing Library renders with.'
    : undefined;
}
