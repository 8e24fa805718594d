import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { withJointReplay } from '../../src/verify/mutants/replay-text.js';
import { temporaryProject } from '../project/temporary-project.js';

const require = createRequire(import.meta.url);
const probe = (name: string): string => require.resolve(`../../dist/verify/probe/${name}.cjs`);

describe('two forms of a file in one text', () => {
  const mock = "jest.mock('./api', () => mockApi);\nconst mockApi = {};\n";
  const old = `import React from 'react';\nimport { mount, render } from 'enzyme';\n${mock}it('a', () => {});`;
  const joint = (head: string): string | undefined =>
    withJointReplay({ path: 'a.test.jsx', text: old }, `${head}it('a', () => {});`);

  it('has each import and each mock once', () => {
    const text = joint(`import React, { createRef } from "react";\nimport { screen } from 'library';\n${mock}`);
    expect(
      text?.match(/^;?(import|jest|const).*/gm)?.map((line) => /React|mount|mockApi|createRef|screen/.exec(line)?.[0]),
    ).toEqual(['React', 'mount', 'mockApi', 'mockApi', 'createRef', 'screen']);
  });

  it('gives each form its own import of a name that both have', () => {
    expect(joint(`import { render } from 'library';\n${mock}`)).toMatch(
      /import \{ render as (\S+) \} from "library"[^]*function[^]*function .*\nconst render = \1;/,
    );
  });

  it('is refused where a default import or a mock would change', () => {
    expect(joint(`import React from 'preact/compat';\n${mock}`)).toBeUndefined();
    expect(joint(`${mock}jest.mock('./Map');\n`)).toBeUndefined();
    expect(joint('')).toBeUndefined();
  });
});

it.each([
  ['is %s and %s', 'is blue and 2', [['blue', 2]]],
  [
    'is %s',
    'is red',
    [
      ['red', 1],
      ['red', 2],
    ],
  ],
  [
    'is %s, row %#',
    'is red, row 1',
    [
      ['red', 1],
      ['red', 2],
      ['blue', 2],
    ],
  ],
])('declares of the table "%s" only the rows that may be "%s"', (title, test, expected) => {
  const { declareRound, interceptedAll } = require(probe('declarers'));
  let declared: unknown;
  const given = interceptedAll({ it: Object.assign(() => {}, { each: (rows: unknown) => () => (declared = rows) }) });
  const round = { tests: [test], size: 0, bodies: [], declare: (body: () => void) => body() };
  declareRound(round, () =>
    given.it.each([
      ['red', 1],
      ['red', 2],
      ['blue', 2],
    ])(title, () => {}),
  );
  expect(declared).toEqual(expected);
});

it('reads an installed module once, and any other file each time', () => {
  const names = ['node_modules/a/index.js', 'node_modules/.cache/a.js', 'src/a.js'];
  const script = `for (const name of ${JSON.stringify(names)}) {
    fs.readFileSync(name, 'utf8');
    fs.writeFileSync(name, 'new');
    console.log(fs.readFileSync(name, 'utf8'));
  }`;
  const cwd = temporaryProject(Object.fromEntries(names.map((name) => [name, 'old'])));
  const output = execFileSync(process.execPath, ['--require', probe('installed-files'), '--eval', script], { cwd });
  expect(String(output)).toBe('old\nnew\nnew\n');
});

it('shows progress while it declares the rounds of a file, before any test starts', () => {
  const plan = { series: [{ test: 'a', earlier: [], switches: [1, 2, 3] }], repeats: 'none', ranges: [] };
  const folder = temporaryProject({ 'settings.json': { isReplay: true }, 'key.json': plan });
  cpSync(dirname(probe('replay')), folder, { recursive: true });
  const ignore = () => {};
  const api = { describe: (_, body) => body(), it: ignore, beforeAll: ignore, afterAll: ignore, beforeEach: ignore };
  vi.stubEnv('DEBUG_PRINT_LIMIT', undefined);

  require(join(folder, 'replay.cjs'))(() => ({ api })).replay('key', {}, ignore);

  vi.unstubAllEnvs();
  expect(readFileSync(join(folder, 'events.jsonl'), 'utf8')).toBe('{"is":"declaring"}\n'.repeat(3));
});

it('unmounts what each file leaves where all files share the classes of the DOM, as before jsdom 16', () => {
  class Element {}
  vi.stubGlobal('Element', Element);
  const unmounts = [vi.fn(), vi.fn()];

  for (const unmount of unmounts) {
    delete require.cache[probe('recording/leftovers')];
    const clearUp = require(probe('recording/leftovers'))();
    new Element()._reactRootContainer = { unmount };
    clearUp();
  }

  vi.unstubAllGlobals();
  expect(unmounts.map(({ mock }) => mock.calls.length)).toEqual([1, 1]);
});
