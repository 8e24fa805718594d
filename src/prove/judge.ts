import type { Judge } from '../verify/judges/judge.js';

/** Rejects a test, of whatever form, that passes under any mutant which its old form catches. */
export const judgeMutants: Judge = ({ tests, comparison }) => {
  const all = comparison.mutants.map(({ id }) => id);
  return comparison.objections(tests, () => all);
};
