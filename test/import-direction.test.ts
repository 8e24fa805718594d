import { Linter } from 'eslint';
import { join } from 'node:path';
import typescript from 'typescript-eslint';
import { expect, it } from 'vitest';
import { importDirection } from '../scripts/import-direction.js';
import { temporaryProject } from './project/temporary-project.js';

it.each([
  ["import { a } from '../syntax/a.js';", []],
  ["import type { A } from '../run/a.js';", ['"emit" is below "run", and may not import it.']],
  ["await import('../extra/a.js');", [expect.stringContaining('Give "extra" a place')]],
  [
    "export * from './b.js';",
    [`This import closes a circle: ${['b', 'a'].map((name) => join('emit', `${name}.ts`)).join(' > ')}.`],
  ],
])('judges %s', (text, expected) => {
  const cwd = temporaryProject({ 'emit/b.ts': "import type { A } from './a.js';" });
  const config: Linter.Config = {
    files: ['**/*.ts'],
    languageOptions: { parser: typescript.parser },
    plugins: { local: { rules: { direction: importDirection(cwd) } } },
    rules: { 'local/direction': 'error' },
  };
  const messages = new Linter({ cwd }).verify(text, config, join(cwd, 'emit/a.ts'));
  expect(messages.map(({ message }) => message)).toEqual(expected);
});
