import { dirname, join, resolve } from 'node:path';
import { findEnzymeUses, type SourceFile } from '../../convert/index.js';
import { portablePath } from '../../io/paths.js';
import { readText } from '../../io/read.js';
import type { EnzymeUse, Place } from '../../model/conversion.js';
import { foldersInRepository, isFile, isFolder } from '../../project/disk.js';
import type { EnvironmentOverrides } from '../../project/environment.js';
import { mayUseEnzyme } from '../../project/may-use-enzyme.js';
import type { Project } from '../../project/project.js';
import { findUnfollowed } from '../../project/unfollowed.js';
import type { FileFailure } from '../../report.js';
import { textsAtBaseline, type EarlierText } from './baseline-history.js';
import { baselineName, buildDigest, readBaseline, writeBaseline, type Baseline, type UseCounts } from './baseline.js';
import { beginRun } from '../begin.js';
import { discover, unsplit } from '../files/discover.js';
import { describeFailure, readRequired, UsageError } from '../../failure.js';
import { withinLimits } from '../files/limits.js';
import { withModuleBudget } from '../module-budget.js';
import type { ProjectOptions, Selection } from '../options.js';

export interface CheckOptions extends Selection, EnvironmentOverrides, Pick<ProjectOptions, 'onProgress'> {
  /** By default the nearest `enzyme-to-rtl-baseline.json` at or above `cwd`. */
  readonly baseline?: string;
  /** Write the baseline instead of comparing with it. */
  readonly update?: boolean;
}

/** A function or method of Enzyme that a file calls more often than the baseline allows. */
export interface Growth {
  readonly api: string;
  readonly allowed: number;
  /** All of the file's calls, since counts do not tell which are the new ones. */
  readonly places: readonly (Place & { readonly path: string })[];
}

export interface CheckResult {
  /** The baseline's path from `cwd`. */
  readonly baseline: string;
  /** The checked files that call Enzyme, and their calls. */
  readonly files: number;
  readonly uses: number;
  /** How many calls the baseline allows that are no longer made. */
  readonly removed: number;
  readonly growth: readonly Growth[];
  /** The files that are over the baseline only because another version counted it. They are no growth. */
  readonly recounted: readonly string[];
  /** Another version counted the baseline, and git cannot show whether that is the cause of the growth. */
  readonly isInDoubt: boolean;
  readonly failures: readonly FileFailure[];
}

type PlacedUse = EnzymeUse & { readonly path: string };

function usesIn(file: SourceFile, project: Project): EnzymeUse[] {
  const environment = project.environmentIn(dirname(file.path));
  if (!mayUseEnzyme(file.path, file.text, environment)) return [];
  return withinLimits(file, () => {
    const uses = findEnzymeUses(file, withModuleBudget(environment));
    const lines = new Set(uses.map(({ line }) => line));
    return [...uses, ...findUnfollowed(file, environment, uses.length > 0).filter(({ line }) => !lines.has(line))];
  });
}

function countsOf(uses: readonly EnzymeUse[]): UseCounts {
  const counts = new Map<string, number>();
  for (const { api } of uses) counts.set(api, (counts.get(api) ?? 0) + 1);
  return counts;
}

function growthOf(uses: readonly PlacedUse[], ...allowances: (UseCounts | undefined)[]): Growth[] {
  return [...countsOf(uses)].flatMap(([api, count]) => {
    const allowed = Math.max(...allowances.map((counts) => counts?.get(api) ?? 0));
    const places = uses.filter((use) => use.api === api).map(({ path, line, column }) => ({ path, line, column }));
    return count > allowed ? [{ api, allowed, places }] : [];
  });
}

/** Today's counts for these files as they were when the baseline was written. Undefined where they cannot be had. */
function recount(paths: readonly string[], earlierText: EarlierText, project: Project): UseCounts | undefined {
  try {
    return countsOf(paths.flatMap((path) => usesIn({ path, text: earlierText(path) ?? '' }, project)));
  } catch {
    return undefined;
  }
}

function loadBaseline(path: string, name: string, { update, paths = [], shard }: CheckOptions): Baseline {
  if (isFolder(path)) throw new UsageError(`--baseline ${name}: it is a folder.`);
  if (!isFile(path)) {
    if (update) return { files: new Map() };
    throw new UsageError(`There is no baseline at ${name}. Make one with: enzyme-to-rtl check --update`);
  }
  try {
    return readRequired(name, () => readBaseline(path));
  } catch (error) {
    // An update of everything is how a merge conflict in the baseline is settled. Any other file is not ours to replace.
    if (update && paths.length === 0 && !shard && /conflict markers/.test((error as Error).message))
      return { files: new Map() };
    throw error;
  }
}

/** Compares each file's use of Enzyme with the baseline, or writes the baseline. Throws a `UsageError` without one. */
export async function checkProject(given: CheckOptions = {}): Promise<CheckResult> {
  const { cwd, config, project } = beginRun(given);
  const nearest = foldersInRepository(cwd)
    .map((folder) => join(folder, baselineName))
    .find(isFile);
  const file = resolve(cwd, given.baseline ?? nearest ?? baselineName);
  const { files: baseline, countedBy } = loadBaseline(file, portablePath(cwd, file), given);

  // Leftovers that were split off count with the file that they came from.
  const keyOf = (path: string): string => unsplit(portablePath(dirname(file), path));
  const paths = await discover({ ...given, cwd }, config);
  const found = new Map<string, PlacedUse[]>();
  const failures: FileFailure[] = [];
  paths.forEach((path, done) => {
    given.onProgress?.({ phase: 'Checking', done, total: paths.length });
    const name = portablePath(cwd, path);
    try {
      const uses = usesIn({ path, text: readText(path) }, project).map((use) => ({ ...use, path: name }));
      found.set(keyOf(path), [...(found.get(keyOf(path)) ?? []), ...uses]);
    } catch (error) {
      failures.push({ path: name, ...describeFailure(error) });
    }
  });
  for (const { path } of failures) found.delete(keyOf(resolve(cwd, path)));

  const current = new Map([...found].map(([key, uses]) => [key, countsOf(uses)]));
  const pathsOf = (key: string): string[] =>
    [key, key.replace(/(\.(test|spec))?\.\w+$/, '.enzyme$&')].map((name) => resolve(dirname(file), name));
  const exists = (key: string): boolean => pathsOf(key).some(isFile);
  const next = new Map(
    [...[...baseline].filter(([key]) => exists(key)), ...current].filter(([key]) => current.get(key)?.size !== 0),
  );
  const build = buildDigest();
  const isAllCounted = baseline.size === 0 || ((given.paths ?? []).length === 0 && !given.shard && !given.ignore);
  if (given.update) writeBaseline(file, { files: next, countedBy: isAllCounted ? build : countedBy });

  const over = given.update ? [] : [...found].filter(([key, uses]) => growthOf(uses, baseline.get(key)).length > 0);
  const isForeign = over.length > 0 && countedBy !== build;
  const earlierText = isForeign ? textsAtBaseline(file) : undefined;
  const judged = over.map(([key, uses]) => {
    const earlier = earlierText && recount(pathsOf(key), earlierText, project);
    return { key, earlier, growth: growthOf(uses, baseline.get(key), earlier) };
  });
  const removed = [...baseline].flatMap(([key, counts]) =>
    [...counts].map(([api, count]) => Math.max(0, count - (next.get(key)?.get(api) ?? 0))),
  );
  return {
    baseline: portablePath(cwd, file),
    files: [...found.values()].filter((uses) => uses.length > 0).length,
    uses: [...found.values()].flat().length,
    removed: removed.reduce((sum, count) => sum + count, 0),
    growth: judged.flatMap(({ growth }) => growth),
    recounted: judged.flatMap(({ key, growth }) =>
      growth.length === 0 ? portablePath(cwd, resolve(dirname(file), key)) : [],
    ),
    isInDoubt: isForeign && judged.some(({ earlier }) => !earlier),
    failures,
  };
}
