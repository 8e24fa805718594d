import { describeFailure, UsageError } from '../failure.js';
import type { Project } from '../project/project.js';
import { judgeMutants } from '../prove/judge.js';
import { judgeElsewhere } from '../verify/judges/elsewhere.js';
import { judgePace } from '../verify/judges/pace.js';
import { judgeParity } from '../verify/judges/parity.js';
import { verifyFiles, type Engine, type InputFile, type Verified, type VerifyResult } from '../verify/index.js';
import { openFile } from './convert-one.js';
import { requireCommitted } from './files/git.js';
import { fileOptionsOf, type FileOptions, type ProjectOptions } from './options.js';
import { visitAll } from './pool.js';
import { readCandidate, type Failed } from './visit.js';
import { judgeLateTimers } from '../verify/judges/late-timers.js';

const engine: Engine<FileOptions> = { open: openFile };

/** The writes are checked again in the end, but a refusal should not wait for the tests. */
async function refuseEarly(
  paths: readonly string[],
  cwd: string,
  options: ProjectOptions,
  project: Project,
): Promise<void> {
  try {
    requireCommitted(paths, cwd);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    // Uncommitted work is in the way only in a file that would change.
    const drafts = await visitAll(paths, project, { ...fileOptionsOf(options), prettier: false }, options);
    const changing = drafts.filter((draft) => 'conversion' in draft && draft.conversion.output !== draft.original.text);
    requireCommitted(
      changing.map(({ path }) => path),
      cwd,
    );
  }
}

/** Converts files from what their tests do when they run. */
export async function convertVerified(
  paths: readonly string[],
  cwd: string,
  options: ProjectOptions,
  project: Project,
  onSettled: (file: Verified) => void,
): Promise<VerifyResult> {
  const failed: Failed[] = [];
  const inputs = paths.flatMap((path): InputFile | [] => {
    try {
      return readCandidate(path, project) ?? [];
    } catch (error) {
      failed.push({ path, failure: describeFailure(error) });
      return [];
    }
  });
  if (!options.dryRun && !options.force)
    await refuseEarly(
      inputs.map(({ path }) => path),
      cwd,
      options,
      project,
    );
  const judges = options.prove ? [judgePace, judgeMutants, judgeParity, judgeElsewhere, judgeLateTimers] : undefined;
  const { testCommand, onProgress } = options;
  const result = await verifyFiles(inputs, {
    engine,
    file: fileOptionsOf(options),
    judges,
    handsOver: options.tasks !== undefined,
    testCommand,
    onProgress,
    onSettled,
  });
  return { ...result, files: [...result.files, ...failed] };
}
