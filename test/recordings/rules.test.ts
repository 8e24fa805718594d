// What each rule writes, and what is written once it is banned, from a stored recording. No test runner is started.
// `npm run fixtures:update` rewrites the expected files. `npm run recordings:update` first records the input again,
// which is needed after a change to it, to the recorder, or to what the recorder is asked to watch.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import type { RecordingPlan } from '../../src/evidence/evidence.js';
import { defaultOptions, type FileConversion } from '../../src/model/conversion.js';
import { judgedRules, ruleIds, type Ban, type RuleId } from '../../src/model/rules.js';
import { Project } from '../../src/project/project.js';
import { openFile } from '../../src/run/convert-one.js';
import { readCandidate } from '../../src/run/visit.js';
import { verifyFiles } from '../../src/verify/index.js';
import * as recording from '../../src/verify/recording/recording.js';
import { projectWith } from '../verify/projects.js';

const here = (name: string): string => join(import.meta.dirname, name);
const textOf = (name: string): string => readFileSync(here(name), 'utf8');
const storedOf = (name: string) => [`stored/${name}.jsonl`, `stored/${name}.plan.json`];
const names = ['Cart', 'Shared'];
const isOfSharing = (rule?: RuleId) => rule === 'own-tree' || rule === 'parted-suite';
const rootMark = '<root>';

function input(tested = 'Cart') {
  const files = Object.fromEntries(readdirSync(here('input')).map((name) => [`src/${name}`, textOf(`input/${name}`)]));
  const root = projectWith('jest', files);
  return { root, ...readCandidate(join(root, `src/${tested}.test.jsx`), new Project())! };
}

/** The conversion from the recording, with the same bans in each test. The rules that need more than that get it. */
function convert(bans: readonly Ban[] = [], rule?: RuleId): Promise<FileConversion> {
  const tested = isOfSharing(rule) ? 'Shared' : 'Cart';
  const [{ root, path, original, environment }, [storedLines, storedPlan]] = [input(tested), storedOf(tested)];
  const stub = rule === 'real-range' && { breaksUserEvent: true, stubsRange: true };
  const options = { ...defaultOptions, preferPlain: rule === 'loss' };
  const opened = openFile({ path, text: original.text }, { ...environment, ...stub }, options);
  const plan = JSON.parse(textOf(storedPlan)) as RecordingPlan;
  const lines = join(root, 'recording.jsonl');
  writeFileSync(lines, textOf(storedLines).replaceAll(rootMark, root));
  return opened.convert({
    evidence: recording.readEvidence(lines, plan),
    bans: new Map(plan.tests.map(({ index }) => [index, new Set(bans)])),
  });
}

/** A test's title names the rules that it shows. */
const testOf = ({ tests }: FileConversion, title: string) =>
  tests.find(({ name }) => name.split(', ').includes(title))!;

it.runIf(process.env.npm_lifecycle_event === 'recordings:update').each(names)('records %s again', async (name) => {
  const { readEvidence } = recording;
  const [file, [storedLines, storedPlan]] = [input(name), storedOf(name)];
  const reading = vi.spyOn(recording, 'readEvidence').mockImplementation((path, plan) => {
    writeFileSync(here(storedLines), readFileSync(path, 'utf8').replaceAll(file.root, rootMark));
    writeFileSync(here(storedPlan), `${JSON.stringify(plan)}\n`);
    return readEvidence(path, plan);
  });
  await verifyFiles([file], { file: defaultOptions, engine: { open: openFile }, judges: [] });
  expect(reading).toHaveBeenCalled();
  reading.mockRestore();
});

it.each(names)('has recorded what the recorder watches in %s; if not, run `npm run recordings:update`', (name) => {
  const [{ path, original, environment }, [, storedPlan]] = [input(name), storedOf(name)];
  const { plan } = openFile({ path, text: original.text }, environment, defaultOptions);
  expect(JSON.parse(JSON.stringify(plan))).toEqual(JSON.parse(textOf(storedPlan)));
});

describe('the whole file', () => {
  it('converts from the source alone', async () => {
    const { path, original, environment } = input();
    const { output } = await openFile({ path, text: original.text }, environment, defaultOptions).convert();
    await expect(output).toMatchFileSnapshot('expected/source.jsx');
  });

  it.each([
    ['recorded', []],
    ['unjudged', judgedRules],
  ])('converts as %s', async (name, bans) => {
    await expect((await convert(bans)).output).toMatchFileSnapshot(`expected/${name}.jsx`);
  });
});

/** The rules that come first, and so have to be banned before a rule has a say. */
const earlier: Partial<Record<RuleId, RuleId[]>> = { 'flat-render': ['real-render'], effects: ['real-render'] };

it.each(ruleIds)('has a test that the rule %s writes, and that is written otherwise without it', async (rule) => {
  const bans = earlier[rule] ?? [];
  const [allowed, banned] = [await convert(bans, rule), await convert([...bans, rule], rule)];
  const isOfFile = isOfSharing(rule);
  const [before, after] = [allowed, banned].map((each) =>
    isOfFile ? each.output : (testOf(each, rule)?.after ?? each.output.match(/import.*shared.*/)![0]),
  );
  expect(after).not.toBe(before);
  await expect(`${before}\n\n// With \`${rule}\` banned:\n${after}\n`).toMatchFileSnapshot(`expected/${rule}.jsx`);
});

it('bans a rule at one step, and leaves it to the next', async () => {
  const title = 'has two buttons';
  const conversion = await convert();
  const uses = conversion.ruleUses!.get(testOf(conversion, title).index)!.filter(({ rule }) => rule === 'query');
  const { after } = testOf(await convert([uses[0]!.ban]), title);
  expect(after).toMatchInlineSnapshot(`
    "it('has two buttons', () => {
      const { container } = render(<Cart amount={3} />);
      expect(container.querySelector('h2')).toBeInTheDocument();
      expect(within(container).getAllByRole('button', { hidden: true })).toHaveLength(2);
    })"
  `);
});

it.each([[[]], [judgedRules]])('has no portal for a text that reads so', async (bans) => {
  const conversion = await convert(bans);
  const { after } = testOf(conversion, 'has no warning in the portal shop');
  expect(after.replace('portal', 'corner').replace('Portal', 'Corner')).toBe(
    testOf(conversion, 'has no warning in the corner shop').after,
  );
});
