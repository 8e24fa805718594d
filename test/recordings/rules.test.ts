// What each rung of the ladder makes of one small file, from a stored recording. No test runner is started.
// `npm run fixtures:update` rewrites the expected files. `npm run recordings:update` first records the file again,
// which is needed after a change to it, to the recorder, or to what the recorder is asked to watch.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import type { RecordingPlan } from '../../src/evidence/evidence.js';
import { defaultOptions, type FileConversion } from '../../src/model/conversion.js';
import { ladder, safeRung } from '../../src/model/ladder.js';
import { Project } from '../../src/project/project.js';
import { openFile } from '../../src/run/convert-one.js';
import { readCandidate } from '../../src/run/visit.js';
import { verifyFiles } from '../../src/verify/index.js';
import * as recording from '../../src/verify/recording/recording.js';
import { projectWith } from '../verify/projects.js';

const here = (name: string): string => join(import.meta.dirname, name);
const textOf = (name: string): string => readFileSync(here(name), 'utf8');
const [storedLines, storedPlan] = ['stored/recording.jsonl', 'stored/plan.json'];

function input() {
  const files = Object.fromEntries(['Cart.jsx', 'Cart.test.jsx'].map((name) => [`src/${name}`, textOf(name)]));
  return readCandidate(join(projectWith('jest', files), 'src/Cart.test.jsx'), new Project())!;
}

/** The conversion with every test on one rung, or from the source alone. */
function convertAt(rung?: number): Promise<FileConversion> {
  const { path, original, environment } = input();
  const opened = openFile({ path, text: original.text }, environment, defaultOptions);
  if (rung === undefined) return opened.convert();
  const plan = JSON.parse(textOf(storedPlan)) as RecordingPlan;
  return opened.convert({
    evidence: recording.readEvidence(here(storedLines), plan),
    standings: new Map(plan.tests.map(({ index }) => [index, rung])),
  });
}

const testNamed = ({ tests }: FileConversion, name: string) => tests.find((test) => test.name === name)!;

it.runIf(process.env.MODE === 'record')('records the file again', async () => {
  const { readEvidence } = recording;
  const reading = vi.spyOn(recording, 'readEvidence').mockImplementation((path, plan) => {
    writeFileSync(here(storedLines), readFileSync(path));
    writeFileSync(here(storedPlan), `${JSON.stringify(plan)}\n`);
    return readEvidence(path, plan);
  });
  await verifyFiles([input()], { file: defaultOptions, engine: { open: openFile }, judges: [] });
  expect(reading).toHaveBeenCalledOnce();
  reading.mockRestore();
});

it('has a recording of what the recorder watches; if not, run `npm run recordings:update`', () => {
  const { path, original, environment } = input();
  const { plan } = openFile({ path, text: original.text }, environment, defaultOptions);
  expect(JSON.parse(JSON.stringify(plan))).toEqual(JSON.parse(textOf(storedPlan)));
});

it('converts from the source alone', async () => {
  await expect((await convertAt()).output).toMatchFileSnapshot('expected/source.jsx');
});

describe.each(ladder.map((liberties, rung) => ({ ...liberties, rung })))('on rung $rung', (liberties) => {
  it('converts as expected', async () => {
    await expect((await convertAt(liberties.rung)).output).toMatchFileSnapshot(`expected/rung-${liberties.rung}.jsx`);
  });

  it('takes the liberties of that rung, and no others', async () => {
    const conversion = await convertAt(liberties.rung);
    const { output, tests } = conversion;
    expect(tests.filter(({ outcome }) => outcome === 'left')).toEqual([]);
    expect({
      guesses: output.includes('data-testid'),
      bold: testNamed(conversion, 'passes the amount on').isPlain,
      userEvent: output.includes('userEvent'),
      queries: output.includes('ByRole('),
    }).toEqual({
      guesses: liberties.guesses,
      bold: liberties.bold,
      userEvent: liberties.userEvent,
      queries: liberties.queries,
    });
  });
});

describe('a recording', () => {
  it('adds to what the source shows, so a handler that ignores its event is still reached by a click', async () => {
    for (const conversion of [await convertAt(), await convertAt(0), await convertAt(safeRung)]) {
      const { after } = testNamed(conversion, 'saves');
      expect(after).toContain('.click(');
      expect(after).not.toContain('callProp');
    }
  });

  it.each([0, safeRung])('has no portal for a text that reads so, on rung %i', async (rung) => {
    const conversion = await convertAt(rung);
    const { after } = testNamed(conversion, 'has no warning in the portal shop');
    expect(after.replace('portal', 'corner').replace('Portal', 'Corner')).toBe(
      testNamed(conversion, 'has no warning in the corner shop').after,
    );
  });
});
