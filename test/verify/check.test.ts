import { afterEach, describe, expect, it, vi } from 'vitest';
import { projectWith, runnerNames, treeOf, type RunnerName } from './projects.js';
import { filesOf, summaryOf, verifyScripts, type Script, type ScriptedTest } from './scripted-engine.js';

const equals = (runner: RunnerName): string => (runner === 'mocha' ? 'to.equal' : 'toBe');

function tests(runner: RunnerName): Record<'good' | 'wrong' | 'onEnzyme', string> & { holds: ScriptedTest } {
  const onEnzyme = `expect(«mount(<Counter />)».text()).${equals(runner)}('Count: 0More');`;
  const good = `expect(render(<Counter />).container.textContent).${equals(runner)}('Count: 0More');`;
  const wrong = "render(<Counter />);\n  screen.getByRole('link');";
  return { onEnzyme, good, wrong, holds: { name: 'holds', enzyme: onEnzyme, forms: [good] } };
}

afterEach(() => vi.unstubAllEnvs());

describe.each(runnerNames)('under %s', (runner) => {
  const { onEnzyme, good, wrong, holds } = tests(runner);

  it('keeps what holds, steps down and rolls back what does not, and changes no file', async () => {
    const asserting = `assert.equal(1, 1);\n  ok(true);\n  `;
    const scripts: Record<string, Script> = {
      'src/[a] $(b).test.jsx': { tests: [holds] },
      'src/b.test.jsx': {
        head: "import assert, { ok } from 'assert';\n",
        tests: [
          holds,
          { name: 'steps down', enzyme: onEnzyme, forms: [wrong, wrong, wrong, good] },
          { name: 'never holds', enzyme: onEnzyme, forms: [wrong] },
          { name: 'expects less', enzyme: `${onEnzyme}\n  ${onEnzyme}`, forms: [good] },
          { name: 'asserts less', enzyme: asserting + onEnzyme, forms: [`assert.equal(1, 1);\n  ${good}`] },
          { name: 'was red', enzyme: "«mount(<Counter />)».find('a').text();", forms: [good] },
          { name: 'was skipped', call: 'it.skip', enzyme: onEnzyme, forms: [good] },
          { name: 'row %s', call: 'for (const row of [1, 2]) it', enzyme: onEnzyme, forms: [good] },
          { name: 'is left', enzyme: onEnzyme },
        ],
      },
    };
    const root = projectWith(runner, filesOf(scripts));
    const before = treeOf(root);

    const { verified, runs, verification } = await verifyScripts(root, scripts);

    expect(verified.map(summaryOf)).toEqual([
      { holds: 'idiomatic, verified' },
      {
        holds: 'idiomatic, verified',
        'steps down': 'literal, verified',
        'never holds': expect.stringMatching(/^left, rolled-back: .*Unable to find .* role "link"$/),
        'expects less': 'left, rolled-back: It made 1 assertion where it had made 2.',
        'asserts less': 'left, rolled-back: It made 2 assertions where it had made 3.',
        'was red': expect.stringMatching(/^left, failed-before, failed-before: .*meant to be run on 1 node/),
        'was skipped': 'literal, skipped',
        'row %s': 'idiomatic, verified',
        'is left': 'left',
      },
    ]);
    expect(verified[1]?.cases).toEqual(new Map([[7, 2]]));
    expect(verification).toBe('full');
    expect(runs).toEqual([2, 2, runner === 'mocha' ? 2 : 1]);
    expect(treeOf(root)).toEqual(before);
  });

  it('finds the converted test that makes another fail', async () => {
    const victim = { name: 'victim', enzyme: `if (globalThis.spoiled) throw new Error('spoiled');\n  ${onEnzyme}` };
    const spoiler = { name: 'spoiler', enzyme: onEnzyme, forms: [`globalThis.spoiled = true;\n  ${good}`] };
    const scripts = { 'src/a.test.jsx': { tests: [holds, spoiler, { ...holds, name: 'bystander' }, victim] } };

    const { verified } = await verifyScripts(projectWith(runner, filesOf(scripts)), scripts);

    expect(summaryOf(verified[0]!)).toEqual({
      holds: 'idiomatic, verified',
      spoiler: 'left, rolled-back: It made "victim" fail: Error: spoiled',
      bystander: 'idiomatic, verified',
      victim: 'left',
    });
  });

  it('checks a conversion from source where Enzyme is gone', async () => {
    const enzymeHead = "import { mount } from 'enzyme-that-is-gone';\n";
    const scripts = {
      'src/a.test.jsx': {
        enzymeHead,
        tests: [holds, { name: 'steps down', enzyme: onEnzyme, forms: [wrong, wrong, wrong, wrong, good] }],
      },
      'src/b.test.jsx': { enzymeHead, tests: [holds, { name: 'is left', enzyme: onEnzyme }] },
    };

    const { verified, verification, given, notices } = await verifyScripts(
      projectWith(runner, filesOf(scripts)),
      scripts,
    );

    expect(verified.map(summaryOf)).toEqual([
      { holds: 'literal, verified', 'steps down': 'literal, verified' },
      { holds: 'literal, unverified', 'is left': 'left' },
    ]);
    expect(verification).toBe('no-baseline');
    expect([...given.values()].map((one) => one?.evidence)).toEqual([undefined, undefined]);
    expect(notices).toEqual([expect.stringContaining('--split')]);
  });
});

it('rolls back a test that never returns, and still checks the other files', async () => {
  vi.stubEnv('ENZYME_TO_RTL_HANG_SECONDS', '30');
  const forever = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);';
  // Most of the time is spent waiting, so the runners share it.
  const summaries = runnerNames.map(async (runner) => {
    const { onEnzyme, holds } = tests(runner);
    const scripts = {
      'src/a.test.jsx': { tests: [holds, { name: 'hangs', enzyme: onEnzyme, forms: [forever] }] },
      'src/b.test.jsx': { tests: [holds] },
    };
    return (await verifyScripts(projectWith(runner, filesOf(scripts)), scripts)).verified.map(summaryOf);
  });

  for (const summary of await Promise.all(summaries)) {
    expect(summary).toEqual([
      { holds: 'idiomatic, verified', hangs: 'left, rolled-back: The test runner showed no progress for 30 seconds' },
      { holds: 'idiomatic, verified' },
    ]);
  }
});

it('does not blame the conversion for a flaky test', async () => {
  const { onEnzyme, holds } = tests('jest');
  const once = "require('fs').writeFileSync(`${__dirname}/ran`, '', { flag: 'wx' });";
  const scripts = { 'src/a.test.jsx': { tests: [holds, { name: 'passes once', enzyme: `${once}\n  ${onEnzyme}` }] } };

  const { verified } = await verifyScripts(projectWith('jest', filesOf(scripts)), scripts);

  expect(summaryOf(verified[0]!)).toEqual({ holds: 'idiomatic, verified', 'passes once': 'left' });
});

it('rolls back only the test that keeps its file from loading', async () => {
  const { onEnzyme, good, holds } = tests('jest');
  const breaking = { name: 'breaks', enzyme: onEnzyme, forms: [`${good}\n});\nmissing(() => {`] };
  const scripts = { 'src/a.test.jsx': { tests: [holds, breaking, { ...holds, name: 'last' }] } };

  const { verified } = await verifyScripts(projectWith('jest', filesOf(scripts)), scripts);

  expect(summaryOf(verified[0]!)).toEqual({
    holds: 'idiomatic, verified',
    breaks: expect.stringMatching(/^left, rolled-back: It made a.test.jsx fail: .*missing is not defined$/),
    last: 'idiomatic, verified',
  });
});

it('protects the files that were not chosen under Mocha, where all share a process', async () => {
  const { onEnzyme, good, holds } = tests('mocha');
  const spoiler = { name: 'spoiler', enzyme: onEnzyme, forms: [`globalThis.spoiled = true;\n  ${good}`] };
  const scripts = { 'src/a.test.jsx': { tests: [spoiler, holds] } };
  const other = { 'src/z.test.jsx': "it('other', () => { expect(globalThis.spoiled).to.equal(undefined); });\n" };

  const { verified } = await verifyScripts(projectWith('mocha', { ...filesOf(scripts), ...other }), scripts);

  expect(summaryOf(verified[0]!)).toEqual({
    spoiler: expect.stringContaining('left, rolled-back: It made "other" fail'),
    holds: 'idiomatic, verified',
  });
});

it('holds a test to its last try where Mocha retries it', async () => {
  const { onEnzyme, wrong, good } = tests('mocha');
  const firstTry = "if (!globalThis.tried) throw new Error(globalThis.tried = 'once');";
  const retried = { name: 'retried', enzyme: `${firstTry}\n  ${onEnzyme}`, forms: [wrong, `${firstTry}\n  ${good}`] };
  const scripts = { 'src/a.test.jsx': { tests: [retried] } };

  const { verified } = await verifyScripts(projectWith('mocha', filesOf(scripts)), scripts, 'mocha --retries 1');

  expect(summaryOf(verified[0]!)).toEqual({ retried: 'literal, verified' });
});

describe('a promise that is rejected once the tests are over, which ends Jest', () => {
  const { onEnzyme, good, holds } = tests('jest');
  // The environment closes its window after the last test.
  const stray = "window.close = () => { Promise.reject(new Error('stray')); };";

  it('is forgiven where the tests did so on Enzyme', async () => {
    const test = { name: 'strays', enzyme: `${stray}\n  ${onEnzyme}`, forms: [`${stray}\n  ${good}`] };
    const scripts = { 'src/a.test.jsx': { tests: [test] } };
    const { verified } = await verifyScripts(projectWith('jest', filesOf(scripts)), scripts);
    expect(summaryOf(verified[0]!)).toEqual({ strays: 'idiomatic, verified' });
  });

  it('rolls back the converted test that makes it', async () => {
    const test = { name: 'strays', enzyme: onEnzyme, forms: [`${stray}\n  ${good}`] };
    const scripts = { 'src/a.test.jsx': { tests: [test, holds] } };
    const { verified } = await verifyScripts(projectWith('jest', filesOf(scripts)), scripts);
    expect(summaryOf(verified[0]!)).toEqual({
      strays: expect.stringMatching(/^left, rolled-back: .*Error: stray/),
      holds: 'idiomatic, verified',
    });
  });
});

it('holds a test to each of the projects that run it', async () => {
  const { onEnzyme, good, holds } = tests('jest');
  const picky = {
    name: 'picky',
    enzyme: onEnzyme,
    forms: [`if (flavour === 'a') throw new Error('not a');\n  ${good}`],
  };
  const scripts = { 'src/a.test.jsx': { tests: [holds, picky] } };
  const shared = { testEnvironment: 'jsdom', setupFiles: ['./setup.cjs'] };
  const projects = ['a', 'b'].map((flavour) => ({ ...shared, displayName: flavour, globals: { flavour } }));
  const root = projectWith('jest', { ...filesOf(scripts), 'package.json': { jest: { projects } } });

  const { verified } = await verifyScripts(root, scripts);

  expect(summaryOf(verified[0]!)).toEqual({ holds: 'idiomatic, verified', picky: 'left, rolled-back: Error: not a' });
});

it('blames a leak on the converted test that leaks, and converts the one that it made fail', async () => {
  const { onEnzyme, good, holds } = tests('vitest');
  const guard = "if (globalThis.spoiled) throw new Error('spoiled');\n  ";
  const victim = { name: 'victim', enzyme: guard + onEnzyme, forms: [guard + good] };
  const spoiler = { name: 'spoiler', enzyme: onEnzyme, forms: [`globalThis.spoiled = true;\n  ${good}`] };
  const scripts = { 'src/a.test.jsx': { tests: [holds, spoiler, victim] } };

  const { verified } = await verifyScripts(projectWith('vitest', filesOf(scripts)), scripts);

  expect(summaryOf(verified[0]!)).toEqual({
    holds: 'idiomatic, verified',
    spoiler: 'left, rolled-back: It made "victim" fail: Error: spoiled',
    victim: 'idiomatic, verified',
  });
});

it.each([
  ['converted', true],
  ['left', false],
])('finds in one run all the tests that leak into one that is %s', async (_, converts) => {
  const { onEnzyme, good, holds } = tests('vitest');
  const head = 'let leaks = 0;\n';
  const guard = "if (leaks > 0) throw new Error('spoiled');\n  ";
  const victim = { name: 'victim', enzyme: guard + onEnzyme, forms: converts ? [guard + good] : undefined };
  const spoilers = [1, 2, 3, 4, 5].map((at) => ({
    name: `leaks ${at}`,
    enzyme: onEnzyme,
    forms: [`leaks++;\n  ${good}`, good],
  }));
  const scripts = { 'src/a.test.jsx': { head, tests: [holds, ...spoilers, victim] } };

  const { verified, runs } = await verifyScripts(projectWith('vitest', filesOf(scripts)), scripts);

  expect(summaryOf(verified[0]!)).toEqual({
    holds: 'idiomatic, verified',
    ...Object.fromEntries(spoilers.map(({ name }) => [name, 'literal, verified'])),
    victim: converts ? 'idiomatic, verified' : 'left',
  });
  expect(runs.length).toBeLessThanOrEqual(5);
});

it('leaves a file that stops loading exactly as it is, and still counts its tests', async () => {
  const head = "require('fs').writeFileSync(`${__dirname}/loaded`, '', { flag: 'wx' });\n";
  const scripts = { 'src/a.test.jsx': { head, tests: [tests('vitest').holds] } };

  const { verified } = await verifyScripts(projectWith('vitest', filesOf(scripts)), scripts);

  expect(verified[0]!.conversion.output).toBe(verified[0]!.original.text);
  expect(summaryOf(verified[0]!).holds).toMatch(
    /^left, rolled-back: a.test.jsx fails at times, also on Enzyme: .*EEXIST/,
  );
});

it('tries a form once, though other bans give it again, under a config that transforms .cjs as an asset', async () => {
  const { onEnzyme, good, wrong } = tests('jest');
  const scripts = {
    'src/a.test.jsx': { tests: [{ name: 'a', enzyme: onEnzyme, forms: [wrong, `${wrong} 1;`, wrong, good] }] },
  };
  const transform = { '\\.jsx$': 'babel-jest', '^(?!.*\\.(jsx?|json)$)(?!.*setup)': './asset.js' };
  const jest = {
    testEnvironment: 'jsdom',
    setupFiles: ['./setup.cjs'],
    transform,
    transformIgnorePatterns: ['node_modules.*\\.js$'],
  };
  const asset = "exports.process = () => ({ code: '' });";
  const root = projectWith('jest', { ...filesOf(scripts), 'package.json': { jest }, 'asset.js': asset });

  const { verified, runs } = await verifyScripts(root, scripts);

  expect(summaryOf(verified[0]!)).toEqual({ a: 'literal, verified' });
  expect(runs).toHaveLength(4);
});
