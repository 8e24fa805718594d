import fc from 'fast-check';
import { expect, it } from 'vitest';
import { convertSource } from '../../src/index.js';
import { manifest } from '../cli/command.js';
import { temporaryProject } from '../project/temporary-project.js';

const sharedModule = `exports.conforms = (name) => it(name, () => {});`;

const test = fc
  .constantFrom(`expect(wrapper.text()).toBe('Hi');`, `expect(wrapper.debug()).toContain('Hi');`)
  .map((check) => `it('NAME', () => {\n${check}\n});`);

/** Statements that declare tests in the ways that suites do. `NAME` becomes a text that is unique in the file. */
const { body } = fc.letrec<{ body: string; statement: string }>((tie) => {
  const around = (write: (inner: string, id: string) => string) =>
    fc.tuple(tie('body'), fc.nat()).map(([inner, serial]) => write(inner, `declares${serial}ID`));
  const hook = fc.constantFrom('', '', `beforeEach(() => log('NAME'));\n`);
  return {
    body: fc
      .tuple(hook, fc.array(tie('statement'), { minLength: 1, maxLength: 3 }))
      .map(([first, statements]) => first + statements.map((code, at) => code.replaceAll('ID', `_${at}ID`)).join('\n')),
    statement: fc.oneof(
      { maxDepth: 3 },
      test,
      test,
      fc.constant(`conforms('NAME');`),
      around((inner) => `describe('NAME', () => {\n${inner}\n});`),
      around((inner) => `[1, 2].forEach(() => {\n${inner}\n});`),
      around((inner) => `if (log) {\n${inner}\n}`),
      around((inner, id) => `const ${id} = () => {\n${inner}\n};\n${id}();`),
      around((inner, id) => `function ${id}() {\n${inner}\n}\n[1, 2].forEach(${id});`),
      around((inner, id) => `const ${id} = () => {\n${inner}\n};\ndescribe('NAME', () => {\n${id}();\n});`),
    ),
  };
});

const file = body.map((statements) => {
  let count = 0;
  return `const { createElement } = require('react');
const { mount } = require('enzyme');
const { conforms } = require('./shared');
describe('top', () => {
let wrapper;
beforeEach(() => {
wrapper = mount(createElement('p', null, 'Hi'));
});
${statements.replace(/NAME/g, () => `name ${count++}`)}
});
`;
});

/** Runs a file with stand-ins for all that it imports, and gives each test's full name with what its hooks logged. */
function testsIn(text: string): string[] {
  const anything: unknown = new Proxy(() => {}, { get: () => anything, apply: () => anything });
  const suites = [{ name: '', hooks: [] as (() => void)[] }];
  const runs: (() => string)[] = [];
  let logged: string[] = [];
  const declare = (name: string, work: () => void): void => {
    const around = [...suites];
    runs.push(() => {
      logged = [];
      for (const step of [...around.flatMap(({ hooks }) => hooks), work]) step();
      return `${[...around.map((suite) => suite.name), name].join(' > ')} after ${logged.join(', ')}`;
    });
  };
  const globals = {
    require: (module: string) =>
      module === './shared' ? { conforms: (name: string) => declare(name, () => {}) } : anything,
    expect: anything,
    log: (entry: string) => logged.push(entry),
    it: declare,
    beforeEach: (hook: () => void) => suites.at(-1)!.hooks.push(hook),
    describe: (name: string, work: () => void) => {
      suites.push({ name, hooks: [] });
      work();
      suites.pop();
    },
  };
  new Function(...Object.keys(globals), `'use strict';${text}`)(...Object.values(globals));
  return runs.map((run) => run()).sort();
}

it.each([false, true])('runs each test as often as before and after the same hooks, with split %s', async (split) => {
  const cwd = temporaryProject({ 'package.json': manifest, 'shared.js': sharedModule });
  let divided = 0;
  const files = split ? file.map((text) => text.replace(/^conforms\(.*/gm, '')) : file;
  const property = fc.asyncProperty(files, async (input) => {
    const result = await convertSource(input, { cwd, split });
    if (result.split || result.output.split("describe('top'").length > 2) divided++;
    expect([...testsIn(result.output), ...testsIn(result.split?.text ?? '')].sort()).toEqual(testsIn(input));
  });
  await fc.assert(property, { seed: 16, numRuns: 200 });
  expect(divided).toBeGreaterThan(50);
});
