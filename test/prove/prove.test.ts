import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { FileProof, Proof } from '../../src/prove/proof.js';
import { verdictOf } from '../../src/prove/sections.js';
import { commit, git, run } from '../cli/command.js';
import { writeFiles, type Files } from '../project/temporary-project.js';
import { projectWith, treeOf, type RunnerName } from '../verify/projects.js';

const note = `import React from 'react';

export function Note({ urgent, lines = 1 }) {
  let left = lines;
  while (left > 0) {
    left--;
  }
  if (urgent) {
    return <b>Now</b>;
  }
  return <p title="Note">Later</p>;
}
`;

const head =
  "import React from 'react';\nimport { strictEqual as same } from 'assert';\nimport { Note } from './Note';\n";
const helper = "import { mount } from 'enzyme';\nexport const show = (element) => mount(element);\n";
const flaky = "it('is flaky', () => { show(<Note />); same((globalThis.runs = (globalThis.runs ?? 0) + 1) % 2, 1); });";

const oldTest = `${head}import { show } from './show';
describe('Note', () => {
  let shown;
  beforeEach(() => { shown = show(<Note />); });
  it('has a title', () => { same(shown.find('p').prop('title'), 'Note'); });
  it('says when', () => { same(shown.text(), 'Later'); });
  it('can be urgent', () => { show(<Note urgent />); });
  it('mounts', () => {});
});
${flaky}
`;

const newTest = `${head}import { cleanup, render as show } from '@testing-library/react';
afterEach(() => cleanup());
describe('Note', () => {
  it('has a title', () => { same(show(<Note />).container.firstChild.hasAttribute('title'), true); });
  it('says when it is', () => { same(show(<Note />).container.textContent, 'Later'); });
  it('mounts', () => { throw new Error('broken'); });
  it('was added afterwards and is broken', () => { throw new Error('broken'); });
});
${flaky}
`;

function committed(runner: RunnerName, files: Files): string {
  const root = projectWith(runner, { '.gitignore': 'node_modules\n', 'src/Note.jsx': note, ...files });
  git(root, 'init', '--quiet');
  commit(root);
  return root;
}

const proofOf = (root: string, ...words: string[]): Proof & { status: number | null } => {
  const { stdout, stderr, status } = run(root, ['prove', ...words, '--report', '-']);
  expect(stdout, stderr).not.toBe('');
  return { ...JSON.parse(stdout), status };
};

it.each(['jest', 'mocha'] as const)(
  'under %s, lists the breakages, the coverage and the tests that are lost',
  (runner) => {
    const root = committed(runner, { 'src/Note.test.jsx': oldTest, 'src/show.js': helper });
    writeFiles(root, { 'src/Note.test.jsx': newTest });
    rmSync(join(root, 'src/show.js'));
    const before = treeOf(join(root, 'src'));

    const { files, totals, status } = proofOf(root);

    const [{ breakages, coverage, notes }] = files as [FileProof];
    expect(breakages.filter(({ caughtBy }) => !caughtBy)).toEqual([
      {
        path: 'src/Note.jsx',
        line: 11,
        column: 13,
        change: '`title="Note"` has another value',
        tests: ['Note has a title'],
      },
    ]);
    expect(coverage.map(({ line, branch }) => [line, branch])).toEqual([
      [8, '`urgent` is true'],
      [9, undefined],
    ]);
    expect(notes.map(({ name, problem }) => `${name}: ${problem}`).sort()).toEqual([
      'Note can be urgent: no-counterpart',
      'Note mounts: fails',
      'Note says when: renamed',
      'Note was added afterwards and is broken: unjudged',
      'is flaky: unjudged',
    ]);
    // The two titles, the text, the element and the condition. Skipping `left--` is an endless loop, and no catch.
    expect(totals).toMatchObject({ tests: 5, caught: 5, stillCaught: 4, missed: 1, undecided: 0, lostTests: 2 });
    expect(status).toBe(1);
    expect(treeOf(join(root, 'src'))).toEqual(before);
  },
);

it.each(['jest', 'vitest'] as const)(
  'under %s, replays tables, snapshots, mocks and tests that need an earlier one',
  (runner) => {
    const tests = (show: string, library: string): string => `${head}${library}
${runner === 'vitest' ? "import { describe, expect, it, vi as jest } from 'vitest';" : ''}
const seen = jest.fn();
describe.each([['a'], ['b']])('row %s', () => {
  it('is as it was', () => { expect(${show}).toMatchSnapshot(); });
});
it('looks', () => { seen(${show}); });
it('has seen', () => { expect(seen.mock.calls).toEqual([['Later']]); });
`;
    const join = runner === 'jest' ? ' ' : ' > ';
    const header =
      runner === 'jest'
        ? '// Jest Snapshot v1, https://goo.gl/fbAQLP'
        : '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html';
    const entries = ['a', 'b'].map((row) => `exports[\`row ${row}${join}is as it was 1\`] = \`"Later"\`;\n`);
    const root = committed(runner, {
      ...(runner === 'vitest' && { 'package.json': { scripts: { test: 'vitest --sequence.shuffle.tests' } } }),
      'src/Note.test.jsx': tests('mount(<Note />).text()', "import { mount } from 'enzyme';"),
      'src/__snapshots__/Note.test.jsx.snap': [`${header}\n`, ...entries].join('\n'),
    });
    const constant = "(render(<Note />), 'Later')";
    writeFiles(root, { 'src/Note.test.jsx': tests(constant, "import { render } from '@testing-library/react';") });

    const { files } = proofOf(root);

    expect(files[0]?.notes).toEqual([]);
    expect(files[0]?.breakages.find(({ change }) => change.includes('Later'))?.tests).toEqual([
      'row a is as it was',
      'row b is as it was',
    ]);
  },
);

it('counts an error in a handler as a catch while the test waits, and changes a number alike as text', () => {
  const field = `import React from 'react';
export const Field = ({ onSize }) => <input onBlur={(event) => onSize(parseInt(event.target.value))} />;`;
  const test = (library: string, act: string): string => `import React from 'react';
${library}
import { Field } from './Field';
it('gives its size', async () => {
  const element = <Field onSize={(size) => { if (size !== 3) throw new Error('not 3'); }} />;
  const event = { target: { value: 3 } };
  ${act};
  await new Promise((resolve) => setTimeout(resolve, 20));
});`;
  const root = committed('jest', {
    'src/Field.jsx': field,
    'src/Field.test.jsx': test("import { shallow } from 'enzyme';", "shallow(element).simulate('blur', event)"),
  });
  writeFiles(root, {
    'src/Field.test.jsx': test(
      "import { fireEvent, render } from '@testing-library/react';",
      'fireEvent.blur(render(element).container.firstChild, event)',
    ),
  });
  expect(proofOf(root).totals).toMatchObject({ caught: 2, stillCaught: 2, undecided: 0 });
});

it('lists the tests that pass only once in a process, or that too many breakages spoil it for', () => {
  const ticket = `import React from 'react';
let issued = 0;
export const Ticket = () => <p title="Ticket">{++issued}</p>;
export function Lock() {
  const parts = ['a', 'b', 'c', 'd', 'e', 'f'];
  return <p>{parts.join('')}</p>;
}`;
  const tests = (library: string, text: string): string => `import React from 'react';
${library}
import { Lock, Ticket } from './Ticket';
const textOf = (element) => ${text};
it('is first', () => { expect(textOf(<Ticket />)).toBe('1'); });
it('is second', () => { expect(textOf(<Ticket />)).toBe('2'); });
it('jams', () => {
  globalThis.isJammed ||= textOf(<Lock />) !== 'abcdef';
  expect(globalThis.isJammed).toBe(false);
});`;
  const root = committed('jest', {
    'src/Ticket.jsx': ticket,
    'src/Ticket.test.jsx': tests("import { mount } from 'enzyme';", 'mount(<div>{element}</div>).text()'),
  });
  writeFiles(root, {
    'src/Ticket.test.jsx': tests(
      "import { render } from '@testing-library/react';",
      'render(element).container.textContent',
    ),
  });
  const { files, status } = proofOf(root);
  expect(files[0]?.notes).toEqual([
    { name: '', problem: 'unjudged', detail: 'Its old tests catch no breakage.' },
    { name: 'is first', problem: 'unjudged', detail: expect.stringContaining('It fails when it is run again') },
    { name: 'is second', problem: 'unjudged', detail: expect.stringContaining('It fails when it is run again') },
    { name: 'jams', problem: 'unjudged', detail: expect.stringMatching(/not tried on \d+ breakages/) },
  ]);
  expect(status).toBe(3);
});

it('names each file and test that it could not compare, and compares the others in spite of `randomize`', () => {
  const enzyme = (body: string, imports = ''): string =>
    `${head}import { mount } from 'enzyme';\n${imports}\nit('shows', () => { ${body} });\n`;
  const library = (body: string): string =>
    `${head}import { render } from '@testing-library/react';\nit('shows', () => { ${body} });\n`;
  const later = "expect(mount(<Note />).text()).toBe('Later');";
  const root = committed('jest', {
    'package.json': {
      scripts: { test: 'jest' },
      jest: { testEnvironment: 'jsdom', setupFilesAfterEnv: ['./setup.cjs'], randomize: true },
    },
    'src/Part.jsx': "import React from 'react';\nexport const Part = () => <i />;",
    'src/bad.test.jsx': enzyme(later),
    'src/blind.test.jsx': `${enzyme(later)}it('adds', () => { expect(1 + 1).toBe(2); });`,
    'src/empty.test.jsx': enzyme("expect(mount(<p>a</p>).text()).toBe('a');"),
    'src/unloaded.test.jsx': enzyme(later, "import './Part';"),
    'src/weak.test.jsx': enzyme(later),
  });
  const kept = library("expect(render(<Note />).container.textContent).toBe('Later');");
  writeFiles(root, {
    'src/Part.jsx': "throw new Error('withdrawn');",
    'src/bad.test.jsx': `${kept}}`,
    'src/blind.test.jsx': `${kept}it('adds', () => {});`,
    'src/empty.test.jsx': library('render(<p>a</p>);'),
    'src/unloaded.test.jsx': kept,
    'src/weak.test.jsx': library('render(<Note />);'),
  });

  const proof = proofOf(root);

  expect(proof.files.map(({ notes }) => notes.map(({ name, detail }) => `${name}|${detail}`).join())).toEqual([
    expect.stringMatching(/^\|src\/bad.test.jsx: syntax error/),
    'adds|It catches no breakage, and its new form makes fewer assertions.',
    '|Its old tests run no component that can be broken.',
    expect.stringMatching(/^\|It no longer loads as it was: .*withdrawn/),
    '',
  ]);
  expect(verdictOf(proof)).toMatch(/ Lost: 3 breakages; 3 files and 1 test could not be compared\.$/);
});

it('shows each run only its own tree, where a file mounts one as it is declared', () => {
  const tests = (library: string, show: string, check: string): string => `import React from 'react';
${library}
import { Tip } from './Tip';
const { layer } = require('./layer');
const host = document.body.appendChild(document.createElement('main'));
${show};
it('shows a tip', () => {
  expect(layer.parentNode).toBe(document.body);
  expect(document.querySelectorAll('main')).toHaveLength(1);
  ${check};
});`;
  const root = committed('jest', {
    'src/layer.js': "exports.layer = document.createElement('aside');\ndocument.body.prepend(exports.layer);",
    'src/Tip.jsx': `import React from 'react';\nexport const Tip = () => <p>Save often</p>;`,
    'src/Tip.test.jsx': tests(
      "import { mount } from 'enzyme';",
      'mount(<Tip />, { attachTo: host })',
      "expect(document.body.textContent).toBe('Save often')",
    ),
  });
  writeFiles(root, {
    'src/Tip.test.jsx': tests(
      "import { render } from '@testing-library/react/pure';",
      'render(<Tip />, { container: host })',
      "expect(document.body.textContent).not.toBe('')",
    ),
  });
  const { files, status } = proofOf(root);
  expect(files[0]?.notes).toEqual([]);
  expect(files[0]?.breakages).toMatchObject([{ change: expect.stringContaining('Save often') }]);
  expect(status).toBe(1);
});

it('holds a file to its breakages, a named test to its own, and says what a budget left out', () => {
  const tests = (library: string, text: string, last: string): string => `${head}${library}
describe('Note', () => {
  it('is early', () => { same(${text}, 'Later'); });
  it('is late', () => { ${last}; });
});`;
  const [mounted, rendered] = ['mount(<Note />).text()', 'render(<Note />).container.textContent'];
  const root = committed('jest', {
    'src/Note.test.jsx': tests("import { mount } from 'enzyme';", mounted, `same(${mounted}, 'Later')`),
  });
  writeFiles(root, {
    'src/Note.test.jsx': tests(
      "import { render } from '@testing-library/react';",
      rendered,
      `same(${rendered}.startsWith('Later'), true)`,
    ),
  });
  const reworded = { change: 'the text `Later` is reworded', tests: ['Note is late'] };

  expect(proofOf(root)).toMatchObject({ status: 0, totals: { caught: 3, stillCaught: 3 }, files: [{ breakages: [] }] });
  expect(proofOf(root, '--each-test').files[0]?.breakages).toMatchObject([{ ...reworded, caughtBy: 'Note is early' }]);
  expect(proofOf(root, '--test', 'is late')).toMatchObject({ status: 1, files: [{ tests: 1, breakages: [reworded] }] });
  const cut = proofOf(root, '--budget', '0.005');
  expect([cut.status, verdictOf(cut)]).toEqual([
    3,
    expect.stringMatching(/Not proved: the budget left no time for \d+ breakages/),
  ]);
});
