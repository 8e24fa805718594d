import type { ConvertOptions, FileConversion, TestConversion } from '../model.js';
import type { Environment } from '../project/environment.js';
import { convertFile, type SourceFile } from './index.js';

const leftIn = ({ tests }: FileConversion): TestConversion[] => tests.filter(({ outcome }) => outcome === 'left');

/** A conversion together with that of its output. Places stay those of the first text. */
function joined(first: FileConversion, next: FileConversion, retried: readonly TestConversion[]): FileConversion {
  const later = new Map(retried.map((test, position) => [test, next.tests[position]]));
  return {
    ...first,
    output: next.output,
    tests: first.tests.map((test) => {
      const again = later.get(test);
      if (!again || again.outcome === 'left') return test;
      return { ...test, outcome: again.outcome, findings: [], after: again.after };
    }),
    support: [...new Map([...first.support, ...next.support].map((file) => [file.path, file])).values()],
    staleSnapshots: [...first.staleSnapshots, ...next.staleSnapshots],
    snapshotsToRecord: first.snapshotsToRecord + next.snapshotsToRecord,
    packages: [...new Set([...first.packages, ...next.packages])],
  };
}

/**
 * Converts a file as far as repeated runs would. Tests that needed a shared helper in another form than their
 * neighbours did may convert once they have its copy to themselves.
 */
export function convertInRounds(file: SourceFile, environment: Environment, options: ConvertOptions): FileConversion {
  const first = convertFile(file, environment, options);
  const left = leftIn(first);
  if (left.length === 0 || left.length === first.tests.length || first.output === file.text) return first;
  const next = convertInRounds({ path: file.path, text: first.output }, environment, options);
  // Set-up that only the leftovers used may have stayed behind when they were split off.
  if (first.split) return leftIn(next).length === 0 ? joined(first, next, []) : first;
  const isAboutThem =
    next.tests.length === left.length && next.tests.every(({ name }, position) => name === left[position]?.name);
  return isAboutThem ? joined(first, next, left) : first;
}
