import { addTo } from '../collections/groups.js';
import type { Attempt } from './attempt.js';
import type { Fault } from './baseline.js';
import { errorText } from './runner/error-text.js';
import type { Steps } from './runner/experiment.js';
import { plainName } from './runner/file-run.js';
import type { Trial } from './trial.js';
import { withReplay } from './mutants/replay-text.js';

/** For each of these tests that passes by itself, the earlier tests after each of which it fails. */
export async function* findLeaks(
  attempt: Attempt,
  order: readonly string[],
  victims: readonly string[],
): Steps<Map<string, string[]>> {
  // It runs alone before each, since a test that spoils its own next run, or the process, shows nothing about others.
  const series = victims.flatMap((test) =>
    [[], ...order.slice(0, order.indexOf(test)).flatMap((name) => [[], [name]])].map((earlier) => ({
      test,
      earlier,
      switches: [],
    })),
  );
  const { path, drafts, support } = attempt.experiment();
  const replay = { series, repeats: 'none', ranges: [] } as const;
  const draft = { ...drafts[0], text: withReplay(drafts[0]) };
  const runs = yield [{ phase: 'Looking for leaks', path, drafts: [draft], support, replay }];
  const failures = (runs.get(path)?.replayed ?? []).filter(({ status }) => status === 'failed');
  const failed = new Set(failures.map((line) => line.series));
  const leaks = new Map<string, string[]>();
  for (const [at, { test, earlier }] of series.entries())
    if (failed.has(at) && !failed.has(at - 1)) for (const culprit of earlier) addTo(leaks, test, culprit);
  return leaks;
}

/** So many tests of one file are looked into at a time. A leak that is found clears them all. */
const mostVictims = 3;
const mostChances = 3;

/**
 * Revises the converted tests that have faults. Before one is given up, it is run by itself: where it fails only
 * after another test, that one is to blame. `restored` counts how often each test has had that second chance.
 */
export async function* reviseOrBlame(
  trial: Trial,
  faults: readonly Fault[],
  restored: Map<number, number>,
): Steps<void> {
  const { attempt, baseline } = trial;
  await trial.revise(new Map(faults.toReversed().map(({ index = -1, error }) => [index, error])));
  const headOf = (error: string): string => errorText(error, trial.file.environment.root);
  const order = baseline.passedNames();
  const victims = faults
    .map(({ name = '', index = -1, error }) => ({ name: plainName(name), index, error }))
    .filter(
      ({ name, index }) =>
        trial.isRolledBack(index) && (restored.get(index) ?? 0) < mostChances && order.indexOf(name) > 0,
    )
    // What goes wrong in the file's first test too is no leak.
    .filter(({ error }) => !faults.some((first) => first.position === 0 && headOf(first.error) === headOf(error)))
    // A test that hangs would do so again, and one that passed with fewer assertions did not fail.
    .filter(({ error }) => !/^(The test runner|It made \d|It tried to|It did not run)/.test(error));
  if (victims.length === 0) return;

  const leaks = yield* findLeaks(attempt, order, [...new Set(victims.map(({ name }) => name))].slice(0, mostVictims));
  const blamed = new Map<number, string>();
  let hasCulprit = false;
  for (const { name, index, error } of victims.filter((victim) => leaks.has(victim.name))) {
    const [culprits = [], text] = [leaks.get(name), headOf(error)];
    const converted = culprits
      .flatMap((culprit) => baseline.indexesOf(culprit))
      .filter((other) => attempt.converted.has(other) && other !== index);
    // One that failed itself has moved already.
    const unmoved = converted.filter((other) => !faults.some((fault) => fault.index === other));
    for (const other of unmoved) if (!blamed.has(other)) blamed.set(other, `It made "${name}" fail: ${text}`);
    hasCulprit ||= converted.length > 0;
    await trial.rollBack([index], `It passes by itself, but fails on what "${culprits[0]}" leaves behind: ${text}`);
  }
  await trial.revise(blamed);
  for (const { index } of hasCulprit ? victims : []) {
    restored.set(index, (restored.get(index) ?? 0) + 1);
    await trial.restore(index);
  }
}
