import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { configName, configRules, loadConfig, withConfig } from '../../src/run/config.js';
import { temporaryProject } from '../project/temporary-project.js';

it('finds the nearest config, in its own file or in package.json', () => {
  const root = temporaryProject({
    [configName]: { version: 1, queryStyle: 'text' },
    'a/index.js': '',
    'b/package.json': { 'enzyme-to-rtl': { split: true } },
  });
  expect(loadConfig({ cwd: join(root, 'a') })).toEqual({ folder: root, options: { queryStyle: 'text' } });
  expect(loadConfig({ cwd: join(root, 'b') })?.options).toEqual({ split: true });
  expect(loadConfig({ cwd: root, config: false })).toBeUndefined();
});

it('reads a config that was saved as UTF-16', () => {
  const cwd = temporaryProject({ 'other.json': Buffer.from('\ufeff{\r\n"split": true }', 'utf16le') });
  expect(loadConfig({ cwd, config: 'other.json' })?.options).toEqual({ split: true });
});

it('lets given options win', () => {
  const config = { folder: '.', options: { queryStyle: 'text', split: true } } as const;
  expect(withConfig({ queryStyle: 'selector', split: undefined }, config)).toEqual({
    queryStyle: 'selector',
    split: true,
  });
});

it.each([
  [{ testIDAtribute: 'id' }, 'unknown option "testIDAtribute". Did you mean "testIdAttribute"?'],
  [{ queryStyle: 'css' }, '"queryStyle" must be "role" or "text" or "selector".'],
  [{ ignore: 'old' }, '"ignore" must be a list of strings.'],
  [{ globals: { mount: 'enzyme' } }, '"globals" must be an object such as'],
  [{ version: 2 }, '"version" must be 1.'],
  [[], 'the options must be an object'],
  ['{ "split": true, }', 'it is not valid JSON'],
])('refuses %j', (content, message) => {
  expect(() => loadConfig({ cwd: temporaryProject({ [configName]: content }) })).toThrow(message);
});

it('has every key in the schema and in the docs', () => {
  const read = (path: string): string => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
  const keys = Object.keys(configRules);
  expect(Object.keys(JSON.parse(read('schemas/config.schema.json')).properties)).toEqual(keys);
  expect(keys.filter((key) => !read('docs/configuration.md').includes(`| \`${key}\``))).toEqual([]);
});
