import { Project } from '../project/project.js';
import { verifyFiles, type VerifyResult } from '../verify/index.js';
import { requireCommitted } from './git.js';
import { fileOptionsOf, overridesOf, type ProjectOptions } from './options.js';
import type { Converted } from './visit.js';

/** Converts again, from what the tests do when they run, the files that were converted from their source. */
export function convertVerified(
  drafts: readonly Converted[],
  cwd: string,
  options: ProjectOptions,
): Promise<VerifyResult> {
  // The writes are checked again in the end, but a refusal should not wait for the tests.
  if (!options.dryRun && !options.force) {
    const changing = drafts.filter(({ original, conversion }) => conversion.output !== original.text);
    requireCommitted(
      changing.map(({ path }) => path),
      cwd,
    );
  }
  const project = new Project(overridesOf(options));
  const candidates = drafts.map(({ path, original }) => ({
    path,
    original,
    environment: project.environmentOf(path),
  }));
  return verifyFiles(candidates, {
    file: fileOptionsOf(options),
    testCommand: options.testCommand,
    onProgress: options.onProgress,
  });
}
