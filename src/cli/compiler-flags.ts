import { setFlagsFromString } from 'node:v8';

/**
 * The engine has many warm functions and no hot loop. Node 20 has no middle tier between its baseline and its
 * optimising compiler, which therefore takes a third of a large run's processor time, in each thread anew. These flags
 * make it start later and do less. The last keeps V8 from placing syntax trees among its old objects, as most of them
 * die with their file.
 */
const flagsForNode20 = [
  '--interrupt-budget=150000',
  '--max-inlined-bytecode-size-cumulative=250',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-loop-peeling',
  '--no-allocation-site-pretenuring',
];

/** V8's flags differ between its versions and hold for the whole process, so the API never sets them. */
export function tuneCompiler(): void {
  if (process.versions.node.startsWith('20.')) for (const flag of flagsForNode20) setFlagsFromString(flag);
}
