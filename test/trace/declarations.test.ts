import { describe, expect, it } from 'vitest';
import { Source } from '../../src/syntax/source.js';
import { runsOf } from '../../src/trace/suites.js';
import { imports, looksOf, lostIn, traceOf } from './tracing.js';

const testsIn = (text: string): number =>
  [...new Source('a.test.js', text).blocks.values()].filter(({ kind }) => kind === 'test').length;

describe('a call of another function', () => {
  it.each([
    "import each from 'a-package'; each('t', (row) => {}, rows);",
    "import { it as spec } from 'vitest'; describe('s', () => { spec.only(`t`, () => {}); });",
    "import * as kit from './kit'; kit.themed(() => { expect(1).toBe(1); });",
    "const maybe = ready ? it : it.skip; maybe('t', () => {});",
    "const itIf = (on) => (on ? it : it.skip); itIf(ready)('t', () => {});",
    'names.forEach((name) => scenario(name, () => assert(name)));',
    "group('s', () => { it('t', () => {}); });",
    "const check = (title, body) => it(title, body); check('t', () => {});",
  ])('is one test: %s', (text) => expect(testsIn(text)).toBe(1));

  it.each([
    "jest.mock('./a', () => ({}));",
    "server.get('/a', () => {});",
    'rows.forEach((row) => { expect(row).toBe(1); });',
    "beforeEach(() => { listen('a', () => {}); });",
    "function setUp() { listen('a', () => {}); }",
  ])('is none: %s', (text) => expect(testsIn(text)).toBe(0));
});

it('runs each case of jest-in-case, under its name', () => {
  const trace = traceOf(`${imports}import cases from 'jest-in-case';
    cases('keyed', ({ name }) => { mount(<Tag name={name} />); }, { one: {}, two: {} });
    cases('listed', ({ label }) => { mount(<Tag name={label} />); }, [{ label: 'x' }, { name: 'last', label: 'y' }]);`);
  expect(runsOf(trace.file).map(({ title }) => title)).toEqual([
    'keyed one',
    'keyed two',
    'listed case: 1',
    'listed last',
  ]);
  expect(looksOf(trace)).toEqual(['one', 'two', 'x', 'y'].map((name) => `mount Tag(b(${name}))`));
});

it("follows another module's function to the tests that it declares", () => {
  const kit = `export const inThemes = (title, body) =>
    describe(title, () => ['dark', 'light'].forEach((theme) => it(theme, () => body(theme))));`;
  const trace = traceOf(
    `${imports}import { inThemes } from './kit'; inThemes('tag', (theme) => { mount(<Tag name={theme} />); });`,
    { 'kit.js': kit },
  );
  expect(runsOf(trace.file).map(({ title, test, mayNotWait }) => [title, test.index, mayNotWait])).toEqual([
    ['dark', 0, true],
    ['light', 0, true],
  ]);
  expect(looksOf(trace)).toEqual(['mount Tag(b(dark))', 'mount Tag(b(light))']);
});

it('counts a test whose wrapper another module makes', () => {
  const kit = `import { mount } from 'enzyme';
    export const itMounted = (title, body) => it(title, () => body(mount(<i />)));`;
  const trace = traceOf(`import { itMounted } from './kit'; itMounted('t', () => {});`, { 'kit.jsx': kit });
  expect(lostIn(trace)).toEqual([["itMounted('t', () =>", ['t']]]);
});

it('finds the tests of a function that is kept for later', () => {
  const trace = traceOf(
    `${imports}import { later } from './kit'; later(() => { it('t', () => { mount(<i />); }); });`,
    {
      'kit.js': 'export const later = (body) => queue.add({ body });',
    },
  );
  expect(runsOf(trace.file).map(({ title }) => title)).toEqual(['t']);
});

it('runs the hooks that another module adds', () => {
  const trace = traceOf(`${imports}import { stopTime } from './kit'; stopTime(); it('t', () => { mount(<i />); });`, {
    'kit.js': 'export const stopTime = () => beforeEach(() => jest.useFakeTimers());',
  });
  expect([...trace.visits.values()].flat().map(({ fakeTimers }) => fakeTimers)).toEqual([true]);
});
