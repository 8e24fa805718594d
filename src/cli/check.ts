import { annotationLine, failureAnnotations, type Annotation } from '../reporters/annotations.js';
import { counted } from '../reporters/wording.js';
import { checkProject, type CheckOptions, type CheckResult, type Growth } from '../run/ratchet/check.js';
import { tuneCompiler } from './compiler-flags.js';
import { repositoryBase } from './outputs.js';
import { printProblems } from './summary.js';
import { printable, terminalOn, withProgress } from './terminal.js';

export interface CheckFlags extends CheckOptions {
  readonly annotations?: boolean;
}

function describeGrowth({ api, allowed, places }: Growth): string {
  return `${counted(places.length, 'call')} of ${api}, where the baseline allows ${allowed}`;
}

function annotationsOf({ growth, failures }: CheckResult): Annotation[] {
  const grown = growth.flatMap((entry) =>
    entry.places.map((place): Annotation => {
      return {
        level: 'error',
        ...place,
        title: 'More Enzyme than before',
        message: `This file has ${describeGrowth(entry)}.`,
      };
    }),
  );
  return [...failureAnnotations(failures), ...grown];
}

function verdictOf(result: CheckResult, update: boolean): string {
  const { baseline, growth, files, uses, removed, failures, recounted, isInDoubt } = result;
  const left = `${counted(uses, 'Enzyme call')} in ${counted(files, 'file')}`;
  const unread = failures.length > 0 ? ` ${counted(failures.length, 'file')} could not be checked.` : '';
  if (update) return `Wrote ${baseline}: ${left}.${unread}`;
  if (isInDoubt) {
    return (
      'Enzyme use has grown, or this version of enzyme-to-rtl counts more calls than the one that wrote the baseline. ' +
      'Telling which takes the commit that wrote it: fetch the whole history, or count again with: enzyme-to-rtl check --update'
    );
  }
  if (growth.length > 0) {
    return `Enzyme use has grown. Write the new code with Testing Library, or allow it with: enzyme-to-rtl check --update`;
  }
  if (recounted.length > 0) {
    const cause = `In ${counted(recounted.length, 'file')} this version counts more calls than the one that wrote the baseline`;
    return `No new Enzyme use: ${left}.${unread} ${cause}; record them with: enzyme-to-rtl check --update`;
  }
  const gain =
    removed > 0 ? ` That is ${removed} fewer than the baseline; keep it so with: enzyme-to-rtl check --update` : '';
  return `No new Enzyme use: ${left}.${unread}${gain}`;
}

export async function check(paths: readonly string[], { annotations, ...options }: CheckFlags): Promise<number> {
  tuneCompiler();
  const result = await withProgress((onProgress) => checkProject({ ...options, paths, onProgress }));
  const { paint, write } = terminalOn(process.stdout);
  printProblems(result.failures);
  for (const entry of result.growth) {
    write(`${paint.red(printable(`${entry.places[0]?.path} has ${describeGrowth(entry)}:`))}\n`);
    for (const { path, line, column } of entry.places) write(`  ${printable(path)}:${line}:${column}\n`);
  }
  const base = repositoryBase();
  if (annotations) for (const annotation of annotationsOf(result)) write(annotationLine(annotation, base));
  write(`${verdictOf(result, options.update ?? false)}\n`);
  return result.growth.length + result.failures.length > 0 ? 1 : 0;
}
