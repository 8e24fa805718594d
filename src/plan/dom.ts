import type { Source } from '../analysis/source.js';
import type { Inputs } from './context.js';

/** The environment that a file asks its runner for, as in `@jest-environment node`. */
export function domPragmaOf({ text }: Source): string | undefined {
  return text.includes('-environment') ? /@(?:jest|vitest)-environment\s+([^\s*]+)/.exec(text)?.[1] : undefined;
}

/** A file that mounts had a DOM under Enzyme, wherever that came from. */
export const mounts = ({ trace }: Inputs): boolean => trace.trees.some(({ renderer }) => renderer === 'mount');

/** Whether a file asks to run without a DOM, as a test of server rendering does. */
export const refusesDom = (inputs: Inputs): boolean => domPragmaOf(inputs.source) === 'node' && !mounts(inputs);
