import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { helperFileText } from '../convert/helper-file.js';
import { UsageError } from '../failure.js';
import { portablePath } from '../io/paths.js';
import { readDecoded } from '../io/read.js';
import type { Change } from '../io/write.js';
import { readIfPossible } from '../project/disk.js';
import type { Project } from '../project/project.js';
import { beginRun } from '../run/begin.js';
import { discover } from '../run/files/discover.js';
import { isOutdated } from '../run/helper-format.js';
import { createPrettierConfigs } from '../run/prettier/config.js';
import { format } from '../run/prettier/fit.js';
import { normalised, ownLayout, releasedTextOf } from './helper-digests.js';
import { checkChanges, makeChanges, resultOf, type StepOptions, type StepResult } from './step.js';

export interface UpdateResult extends StepResult {
  /** Where an edit and the new version change the same lines. Both are in the file, between conflict markers. */
  readonly conflicts: readonly { readonly path: string; readonly line: number }[];
}

/** A three-way merge by git, of the texts under these labels: the user's, the base and the new one. */
function merge(texts: Readonly<Record<string, string>>): string {
  const cwd = mkdtempSync(join(tmpdir(), 'enzyme-to-rtl-merge-'));
  try {
    for (const [name, text] of Object.entries(texts)) writeFileSync(join(cwd, name), text);
    const words = ['-c', 'merge.conflictStyle=merge', 'merge-file', '--stdout', ...Object.keys(texts)];
    const { status, stdout, stderr, error } = spawnSync('git', words, { cwd, encoding: 'utf8' });
    // The status counts the conflicts.
    if (status !== null && status < 128) return stdout;
    throw new UsageError(`git could not merge the helper file (${error?.message ?? stderr.trim()}).`);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** All three versions are laid out alike first, so that formatting counts as no edit. */
async function updated(path: string, present: string, project: Project): Promise<string> {
  const current = helperFileText(path);
  const [yours, next] = [await normalised(path, present), await normalised(path, current)];
  const earlier = releasedTextOf(path, yours, next);
  const merged = yours === earlier ? current : merge({ yours, earlier, new: next });
  const options = (await project.perRun(createPrettierConfigs).optionsFor(path)) ?? ownLayout;
  // A text with conflict markers cannot be formatted.
  const text = (await format({ path, text: merged }, options)) ?? merged;
  return present.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}

/**
 * Brings the helper files at and below the package around `cwd` up to date, each in its place and with the edits that
 * were made to it. Throws a `UsageError`, before any change, where that cannot be done.
 */
export async function updateHelpers(options: StepOptions = {}): Promise<UpdateResult> {
  const { cwd, project } = beginRun(options);
  const { root } = project.environmentOf(cwd);
  const outdated = (await discover({ cwd: root })).filter(
    (path) => /\.[jt]s$/.test(path) && isOutdated(readIfPossible(path) ?? ''),
  );
  const changes: Change[] = [];
  for (const path of outdated) {
    const original = readDecoded(path);
    changes.push({ path, original, text: await updated(path, original.text, project) });
  }
  checkChanges(changes, root, cwd, options);
  if (!options.dryRun) makeChanges(changes, root);
  const conflicts = changes.flatMap(({ path, text = '' }) =>
    text
      .split('\n')
      .flatMap((line, index) =>
        line.startsWith('<<<<<<< yours') ? { path: portablePath(cwd, path), line: index + 1 } : [],
      ),
  );
  return { ...resultOf(changes, [], [], cwd), conflicts };
}
