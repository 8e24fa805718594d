import { UsageError } from '../failure.js';
import { readDecoded } from '../io/read.js';
import { writeChanges, type Change } from '../io/write.js';
import { isFile } from '../project/disk.js';
import type { Run } from './begin.js';
import { boundaries } from './changes.js';
import { requireCommitted } from './files/git.js';
import { importersOf } from './files/importers.js';
import type { ProjectOptions } from './options.js';

/** Whether git could give the file back as it is. */
function isCommitted(path: string, cwd: string): boolean {
  try {
    requireCommitted([path], cwd);
    return true;
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

/**
 * Deletes the Testing Library copies of helper modules, such as `helpers.rtl.js`, that an earlier run wrote and that
 * nothing imports once `changes` are made. A shard does not, as another may just have given one an importer.
 */
export async function removeUnusedHelperCopies(
  paths: readonly string[],
  changes: readonly Change[],
  { cwd, options, project }: Run<ProjectOptions>,
): Promise<Change[]> {
  const helperCopies = paths.filter((path) => {
    const original = path.replace(/\.(?:rtl|tracked|nodes)(?=\.\w+$)/, '');
    return (
      !options.shard && original !== path && isFile(original) && project.environmentOf(path).reachesEnzyme(original)
    );
  });
  if (helperCopies.length === 0) return [];
  const changed = new Map(changes.map(({ path, text }) => [path, text]));
  const removals = [...(await importersOf(helperCopies, project, cwd, changed))]
    .filter(([path, importers]) => importers.size === 0 && !changed.has(path) && isCommitted(path, cwd))
    .map(([path]) => ({ path, original: readDecoded(path), text: undefined }));
  if (!options.dryRun) for (const removal of removals) writeChanges([removal], boundaries(cwd)(removal.path));
  return removals;
}
