import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convertProject } from '../../src/index.js';
import { convertedTestsOf } from '../../src/report.js';
import { assurance } from '../../src/reporters/wording.js';
import { testsInJunit, testsInTap } from '../../src/verify/unjudged/results.js';
import { untagged, withTaggedTitles } from '../../src/verify/unjudged/titles.js';
import { projectWith, treeOf } from './projects.js';

const brief = (tests) => tests.map(({ name, status, assertions }) => [name, status, assertions].join(' ').trim());

describe('results', () => {
  it('reads a test from each line of TAP, and the error below it', () => {
    const tap =
      'building…\n1..3\nok 1 a first\n# a log\nnot ok 2 a second\n  Error: no\n    at x\nok 3 a third # SKIP -\n';
    const tests = testsInTap(tap, () => false);
    expect(brief(tests)).toEqual(['a first passed', 'a second failed', 'a third skipped']);
    expect(tests[1].error).toMatch(/^Error: no/);
  });

  it("counts the assertions below each of tape's titles", () => {
    const tap = `TAP version 13\n# one\nok 1 equal\nok 2 equal\n# two\nnot ok 3 same\n  ---\n    expected: 1\n    actual: 2\n  ...\nok 4 x\n\n1..4\n# tests 4\n# pass  3\n`;
    const tests = testsInTap(tap, () => true);
    expect(brief(tests)).toEqual(['one passed 2', 'two failed 2']);
    expect(tests[1].error).toBe('same: expected 1, and got 2');
  });

  it('reads JUnit XML among other output', () => {
    const xml = `done\n<testsuites><testsuite><testcase classname="Cart" name="adds &amp; sums"/>
      <testcase classname="Cart" name="Cart clears"><failure message="no">stack</failure></testcase>
      <testcase classname="Cart" name="waits"><skipped/></testcase></testsuite></testsuites>`;
    expect(brief(testsInJunit(xml))).toEqual(['Cart adds & sums passed', 'Cart clears failed', 'Cart waits skipped']);
    expect(testsInJunit('<testsuite><a></testsuite>')).toEqual([]);
  });

  it('finds the file and the test of a result again, whatever its title is made of', () => {
    const text = withTaggedTitles({ path: 'a.js', text: "it('a', f); it(`b${1}`, f); it(0 || 'c', f);" }, 7);
    const names = [];
    new Function('it', 'f', text)((name) => names.push(untagged({ name, status: 'passed' })));
    expect(names.map(({ name, file, index }) => [name, file, index])).toEqual([
      ['a', 7, 0],
      ['b1', 7, 1],
      ['c', 7, 2],
    ]);
  });
});

describe('tape', () => {
  it('keeps what passes, rolls back the test that does not, and says that none was judged', async () => {
    const root = projectWith('mocha', {
      'package.json': { scripts: { test: "tape -r ./ends.cjs -r ./setup.cjs 'src/*.test.jsx' | tap-spec" } },
      '.mocharc.json': {},
      // React's scheduler would keep a channel open, and tape ends only with the process.
      'ends.cjs': 'delete globalThis.MessageChannel;',
      'src/Counter.test.jsx': `import test from 'tape';
import React from 'react';
import { mount } from 'enzyme';
import { Counter } from './Counter';

const isInPage = () => globalThis['docu' + 'ment'].body.childElementCount > 0;

test('throws once it is in the page', (t) => {
  const wrapper = mount(<Counter />);
  if (isInPage()) throw new Error('attached');
  t.equal(wrapper.find('b').text(), 'Count: 0');
  t.end();
});

test('counts', (t) => {
  const wrapper = mount(<Counter />);
  wrapper.find('button').simulate('click');
  t.equal(wrapper.find('b').text(), 'Count: 1');
  t.end();
});

test('starts again', (t) => {
  t.equal(mount(<Counter />).find('button').length, 1);
  t.end();
});
`,
    });
    const before = treeOf(root);
    const { report } = await convertProject({ cwd: root, verify: true, force: true });
    expect(report.files[0].tests.map(({ name, verdict, findings }) => [name, verdict ?? findings[0].why])).toEqual([
      ['throws once it is in the page', 'Error: attached'],
      ['counts', 'verified'],
      ['starts again', 'verified'],
    ]);
    expect(convertedTestsOf(report.files).map(({ doubts }) => doubts)).toEqual([['not-judged'], ['not-judged']]);
    expect(assurance(report)).toBe('Run, but not judged: 2 of 2 converted tests ran before and after, and passed.');
    const text = readFileSync(join(root, 'src/Counter.test.jsx'), 'utf8');
    expect(text).not.toMatch(/afterEach|screen|enzyme-to-rtl \d/);
    expect(treeOf(root)).toEqual({ ...before, 'src/Counter.test.jsx': text });
  });
});
