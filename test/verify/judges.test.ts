import { expect, it } from 'vitest';
import { judgeMutants } from '../../src/prove/judge.js';
import { judgeElsewhere } from '../../src/verify/judges/elsewhere.js';
import { judgeLateTimers } from '../../src/verify/judges/late-timers.js';
import { defaultJudges } from '../../src/verify/judges/panel.js';
import { projectWith, runnerNames, treeOf } from './projects.js';
import { filesOf, summaryOf, verifyScripts, type Script } from './scripted-engine.js';

const panel = `import React from 'react';

export const Badge = ({ count }) => <i>{count}</i>;

export function Panel({ admin, onPick }) {
  const pick = (name) => onPick(name);
  return (
    <div className="panel">
      <Badge count={5} />
      <span>5</span>
      <Choice onChoose={pick} />
      {admin && <button aria-hidden="true">Delete</button>}
    </div>
  );
}

const Choice = ({ onChoose }) => <a onClick={() => onChoose('first')}>First</a>;
`;

const head = "import { strictEqual as same } from 'assert';\nimport { Badge, Panel } from './Panel';\n";
const query = (selector: string): string => `render(<Panel />).container.querySelector('${selector}')`;

it.each(runnerNames)('under %s, moves down the tests that pass and check less', async (runner) => {
  const tests: Script['tests'] = [
    {
      name: 'absence',
      enzyme: "same(«mount(<Panel />)».find('button').length, 0);",
      forms: ["render(<Panel />);\n  same(screen.queryByRole('button'), null);", `same(${query('button')}, null);`],
    },
    {
      name: 'prop',
      enzyme: "same(«shallow(<Panel />)».find(Badge).prop('count'), 5);",
      forms: [`same(${query('span')}.textContent, '5');`],
    },
    {
      name: 'found by a class',
      enzyme: "same(«mount(<Panel />)».find('.panel span').text(), '5');",
      forms: [`same(${query('span')}.textContent, '5');`],
    },
    {
      name: 'argument',
      enzyme: "«shallow(<Panel onPick={() => {}} />)».find('Choice').prop('onChoose')('second');",
      forms: [
        "let picks = 0;\n  render(<Panel onPick={() => picks++} />);\n  fireEvent.click(screen.getByText('First'));\n  same(picks, 1);",
      ],
    },
  ];
  const scripts = { 'src/a.test.jsx': { head, tests } };
  const root = projectWith(runner, { ...filesOf(scripts), 'src/Panel.jsx': panel });
  const before = treeOf(root);

  const { verified, notices } = await verifyScripts(root, scripts, undefined, defaultJudges);

  expect(summaryOf(verified[0]!)).toEqual({
    absence: 'literal, verified',
    prop: 'left, rolled-back: It checked less than the Enzyme test.\nIt still passed when `count={5}` is removed at src/Panel.jsx:9.',
    'found by a class': 'idiomatic, verified',
    argument:
      'left, rolled-back: It did not call a handler as the Enzyme test did.\nThe handler is at src/Panel.jsx:6.',
  });
  expect(notices).toEqual([]);
  expect(treeOf(root)).toEqual(before);
});

it('takes no failure of the set-up for a catch, since React gives each warning only once', async () => {
  const enzyme = "same(«mount(<Panel />)».find(Badge).prop('tone'), undefined);";
  const forms = ["same(render(<Panel />).container.querySelectorAll('i').length, 1);\n  warnings.length = 0;"];
  const scripts = {
    'src/a.test.jsx': { head: `${head}import { warnings } from './strict';\n`, tests: [{ name: 'a', enzyme, forms }] },
  };
  const root = projectWith('jest', {
    ...filesOf(scripts),
    'src/strict.js': `export const warnings = [];
afterEach(() => {
  if (warnings.splice(0).length > 0) throw new Error('Something was logged');
});`,
    'src/Panel.jsx': `import React from 'react';
import { warnings } from './strict';
export const Badge = ({ count }) => <i>{count ?? warnings.push('No count')}</i>;
export const Panel = () => <p><Badge count={5} /></p>;`,
  });

  const { verified } = await verifyScripts(root, scripts, undefined, defaultJudges);

  expect(summaryOf(verified[0]!)).toEqual({ a: 'idiomatic, verified' });
});

it('judges both forms in one process, each with its own snapshots', async () => {
  const enzyme = 'expect(«mount(<Badge count={5} />)».html()).toMatchSnapshot();';
  const forms = ['expect(render(<Badge count={5} />).container.firstChild).toMatchSnapshot();'];
  const scripts = { 'src/a.test.jsx': { head, tests: [{ name: 'a', enzyme, forms }] } };
  const root = projectWith('jest', {
    ...filesOf(scripts),
    'src/Panel.jsx': panel,
    'src/__snapshots__/a.test.jsx.snap':
      '// Jest Snapshot v1, https://goo.gl/fbAQLP\n\nexports[`a 1`] = `"<i>5</i>"`;\n',
  });
  const { verified, replays } = await verifyScripts(root, scripts, undefined, defaultJudges);
  expect([summaryOf(verified[0]!).a, replays]).toEqual(['idiomatic, verified', 1]);
});

it('does not hold it against a test that its old form used up a warning', async () => {
  const note = `import React from 'react';
let hasWarned = false;
export function Note({ title }) {
  if (!title && !hasWarned) {
    hasWarned = true;
    console.warn('A note needs a title.');
  }
  return null;
}`;
  const tests = [{ name: 'a', enzyme: '«mount(<Note title="A" />)»;', forms: ['render(<Note title="A" />);'] }];
  const head = `import { Note } from './Note';
let warn;
beforeEach(() => { warn = jest.spyOn(console, 'warn').mockImplementation(() => {}); });
afterEach(() => { expect(warn).not.toHaveBeenCalled(); });
`;
  const scripts = { 'src/a.test.jsx': { head, tests } };
  const root = projectWith('jest', { ...filesOf(scripts), 'src/Note.jsx': note });
  const { verified } = await verifyScripts(root, scripts, undefined, defaultJudges);
  expect(summaryOf(verified[0]!).a).toBe('idiomatic, verified');
});

it('tries the branches that only the old form takes, however far down the list, and takes no crash of `shallow` for a catch', async () => {
  const conditions = Array.from({ length: 8 }, (_, at) => `  if (click === ${at}) return null;\n`).join('');
  const link = `import React from 'react';
export function Link({ click }) {
${conditions}  return <a onClick={(e) => click(e ? 1 : 2)} />;
}`;
  const test = {
    name: 'a',
    enzyme: "let got;\n  «shallow(<Link click={(n) => (got = n)} />)».simulate('click');\n  expect(got).toBe(2);",
    forms: [
      'let got;\n  fireEvent.click(render(<Link click={(n) => (got = n)} />).container.firstChild);\n  expect(got).toBeDefined();',
    ],
  };
  const crash = {
    name: 'crash',
    enzyme: '«shallow(<Focus />)»;',
    forms: ['render(<Focus />);'],
  };
  const focus = `export class Focus extends React.Component {
  componentDidMount() { if (this.node) this.node.focus(); }
  render() { return <b ref={(node) => (this.node = node)} />; }
}`;
  const scripts = { 'src/a.test.jsx': { head: "import { Focus, Link } from './Link';\n", tests: [test, crash] } };
  const root = projectWith('vitest', { ...filesOf(scripts), 'src/Link.jsx': `${link}\n${focus}` });
  const { verified } = await verifyScripts(root, scripts, undefined, defaultJudges);
  expect(summaryOf(verified[0]!).a).toMatch(/^left, rolled-back: .*\n.*`e` is always true/);
  expect(summaryOf(verified[0]!).crash).toBe('idiomatic, verified');
});

it('under Mocha, compiles a broken component once for all runs', async () => {
  const enzyme = "same(«mount(<Panel />)».find('button').length, 0);";
  const forms = ["render(<Panel />);\n  same(screen.queryByRole('button'), null);"];
  const scripts = { 'src/a.test.jsx': { head, tests: [{ name: 'a', enzyme, forms }] } };
  const root = projectWith('mocha', {
    ...filesOf(scripts),
    'src/Panel.jsx': panel,
    'src/.babelrc': { plugins: ['../count.cjs'] },
    'count.cjs': `module.exports = () => ({ pre({ code }) {
      if (code.includes('$mOn') && code.includes('Badge')) require('fs').appendFileSync('count.txt', 'x');
    } });`,
  });
  const { replays } = await verifyScripts(root, scripts, undefined, defaultJudges);
  expect([replays > 1, treeOf(root)['count.txt']]).toEqual([true, 'x']);
});

it('holds a test to every mutant under --prove, also one that it does not name', async () => {
  const enzyme = "same(«mount(<Panel />)».getDOMNode().innerHTML.includes('<i>5'), true);";
  const scripts = {
    'src/a.test.jsx': { head, tests: [{ name: 'a', enzyme, forms: [`same(${query('i')}.tagName, 'I');`] }] },
  };
  const root = projectWith('vitest', { ...filesOf(scripts), 'src/Panel.jsx': panel });
  const { verified } = await verifyScripts(root, scripts, undefined, [judgeMutants]);
  expect(summaryOf(verified[0]!).a).toMatch(/^left, rolled-back: .*\n.*`\{count\}` is removed at src\/Panel.jsx:3/);
});

it('moves down a test that depends on the zone, the locale or the date, unless the old one does too', async () => {
  const clock = `import React from 'react';
const started = new Date();
export const Clock = () => <p><b>{new Date(Date.UTC(2020, 0, 5, 11)).getDate()}</b><i>{(1234.5).toLocaleString()}</i><u>{started.getDay()}</u></p>;`;
  const shows = (tag: string, text: string): string =>
    `same(render(<Clock />).container.querySelector('${tag}').textContent, '${text}');`;
  const [day, sum] = [String(new Date(Date.UTC(2020, 0, 5, 11)).getDate()), (1234.5).toLocaleString()];
  const enzyme = 'same(«mount(<Clock />)».exists(), true);';
  const steady = 'same(render(<Clock />).container.isConnected, true);';
  const tests = [
    { name: 'zone', enzyme, forms: [shows('b', day), steady] },
    { name: 'locale', enzyme, forms: [shows('i', sum), steady] },
    { name: 'date', enzyme, forms: [shows('u', String(new Date().getDay())), steady] },
    { name: 'as before', enzyme: `same(«mount(<Clock />)».find('i').text(), '${sum}');`, forms: [shows('i', sum)] },
  ];
  const head = "import { strictEqual as same } from 'assert';\nimport { Clock } from './Clock';\n";
  const scripts = { 'src/a.test.jsx': { head, tests } };
  const root = projectWith('jest', { ...filesOf(scripts), 'src/Clock.jsx': clock });

  const { verified } = await verifyScripts(root, scripts, undefined, [judgeElsewhere]);

  const moved = 'literal, verified';
  expect(summaryOf(verified[0]!)).toEqual({
    zone: moved,
    locale: moved,
    date: moved,
    'as before': 'idiomatic, verified',
  });
});

it('moves down a test that leaves a timer which makes a later test fail', async () => {
  const head = `import { strictEqual as same } from 'assert';
import { Panel } from './Panel';
let warnings = 0;
beforeEach(() => same(Math.sign(warnings--), 0));
afterEach(() => void (warnings = Math.max(0, warnings)));
`;
  const enzyme = 'same(«mount(<Panel />)».exists(), true);';
  const steady = 'same(render(<Panel />).container.isConnected, true);';
  const tests = [
    { name: 'harmless', enzyme, forms: [`setTimeout(() => {}, 600); ${steady}`] },
    { name: 'quiet', enzyme, forms: [steady] },
    { name: 'leaks', enzyme, forms: [`setTimeout(() => (warnings = 1), 600); ${steady}`, steady] },
    { name: 'victim', enzyme, forms: [steady] },
  ];
  const scripts = { 'src/a.test.jsx': { head, tests } };
  const root = projectWith('jest', { ...filesOf(scripts), 'src/Panel.jsx': panel });

  const { verified } = await verifyScripts(root, scripts, undefined, [judgeLateTimers]);

  const held = 'idiomatic, verified';
  expect(summaryOf(verified[0]!)).toEqual({ harmless: held, quiet: held, leaks: 'literal, verified', victim: held });
});

it('forgives a test with an accepted loss the breakages that leave its page as it is, and no others', async () => {
  const card = `import React from 'react';
const Title = ({ text }) => <h2>{text}</h2>;
export const Card = () => <div><Title text="Sales" level={2} /></div>;`;
  const reading = (prop: string, value: string): string =>
    `same(«mount(<Card />).find('Title')».prop('${prop}'), ${value});`;
  const traded = "same(render(<Card />).container.querySelector('h2').isConnected, true);";
  const full = "same(render(<Card />).container.querySelector('h2').textContent, 'Sales');";
  const tests = [
    { name: 'unseen', enzyme: reading('level', '2'), forms: [traded], isTraded: true },
    { name: 'shown', enzyme: reading('text', "'Sales'"), forms: [traded, full], isTraded: true },
  ];
  const head = "import { strictEqual as same } from 'assert';\nimport { Card } from './Card';\n";
  const scripts = { 'src/a.test.jsx': { head, tests } };
  const root = projectWith('jest', { ...filesOf(scripts), 'src/Card.jsx': card });

  const { verified } = await verifyScripts(root, scripts, undefined, defaultJudges);

  expect(summaryOf(verified[0]!)).toEqual({ unseen: 'idiomatic, verified', shown: 'literal, verified' });
});

it('judges a test whose snapshot holds an id that a library counts up', async () => {
  const field = `import React from 'react';
let count = 0;
export const Field = () => <p id={'field-' + React.useMemo(() => ++count, [])} title="Name"><b>Ada</b></p>;`;
  const snapshot = (selector: string): string =>
    `expect(render(<Field />).container.querySelector('${selector}')).toMatchSnapshot();`;
  const enzyme = 'expect(«mount(<Field />)».getDOMNode()).toMatchSnapshot();';
  const head = "import { Field } from './Field';\n";
  const scripts = { 'src/a.test.jsx': { head, tests: [{ name: 'a', enzyme, forms: [snapshot('b'), snapshot('p')] }] } };
  const stored = 'exports[`a 1`] = `\n<p\n  id="field-1"\n  title="Name"\n>\n  <b>\n    Ada\n  </b>\n</p>\n`;\n';
  const root = projectWith('jest', {
    ...filesOf(scripts),
    'src/Field.jsx': field,
    'src/__snapshots__/a.test.jsx.snap': `// Jest Snapshot v1, https://goo.gl/fbAQLP\n\n${stored}`,
  });

  const { verified, notices } = await verifyScripts(root, scripts, undefined, defaultJudges);

  expect(notices).toEqual([]);
  expect(summaryOf(verified[0]!)).toEqual({ a: 'literal, verified' });
});
