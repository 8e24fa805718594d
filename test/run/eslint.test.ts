import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { environmentOf } from '../../src/project/project.js';
import { createLinters, eslintNotices, fitToEslint } from '../../src/run/eslint/eslint.js';
import { checkout } from '../cli/command.js';
import { temporaryProject } from '../project/temporary-project.js';

const nothing = { tests: [], findings: [], support: [], staleSnapshots: [], snapshotsToRecord: 0, packages: [] };

async function fit(config: string, text: string, output: string): Promise<[string, string[]]> {
  const root = temporaryProject({ 'package.json': { devDependencies: { eslint: '9' } }, 'eslint.config.mjs': config });
  symlinkSync(join(checkout, 'node_modules'), join(root, 'node_modules'));
  const environment = environmentOf(root);
  onTestFinished(() => environment.perRun(createLinters).forEach((linter) => linter.close()));
  const file = { path: join(root, 'a.test.js'), text };
  const fitted = await fitToEslint(file, { ...nothing, output }, environment);
  writeFileSync(join(root, 'added.js'), '');
  return [fitted.output, await eslintNotices([{ ...file, output: fitted.output }], environment, root)];
}

it("fixes the lines that were written and not the user's, and names what has no fix", async () => {
  const config = "export default [{ rules: { 'no-var': 2, 'prefer-const': 2, 'no-console': 2 } }];";
  const old = 'var mine = 1;\nconsole.log(mine);\n';
  expect(await fit(config, old, `${old}var ours = 2;\nconsole.log(ours);\n`)).toEqual([
    `${old}const ours = 2;\nconsole.log(ours);\n`,
    ['The new code breaks the ESLint rule no-console, at a.test.js:4.'],
  ]);
});

it('takes no fix that changes a matcher', async () => {
  const config = `import dom from 'eslint-plugin-jest-dom';
    export default [{ plugins: { dom }, rules: { 'dom/prefer-to-have-text-content': 2, 'no-var': 2 } }];`;
  const check = "expect(sum.textContent).toBe('3 items');\n";
  const [fitted] = await fit(config, '', `var sum = document.body;\n${check}`);
  expect(fitted).toBe(`let sum = document.body;\n${check}`);
});

it('does not name the import of a file that the run has added since', async () => {
  const config = `import { existsSync } from 'node:fs';
    const create = (context) => ({
      ImportDeclaration: (node) => existsSync(node.source.value) || context.report({ node, message: 'missing' }),
    });
    export default [{ plugins: { own: { rules: { resolves: { create } } } }, rules: { 'own/resolves': 2 } }];`;
  const [, notices] = await fit(config, '', "import './added.js';\nimport './missing.js';\n");
  expect(notices).toEqual(['The new code breaks the ESLint rule own/resolves, at a.test.js:2.']);
});

it('keeps the text, and says so, where ESLint does not run', async () => {
  expect(await fit("throw new Error('no config');", '', 'var a;\n')).toEqual([
    'var a;\n',
    ['ESLint could not run (no config), so its fixes were not applied.'],
  ]);
});
