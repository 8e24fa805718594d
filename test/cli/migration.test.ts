import { expect, it } from 'vitest';
import { manifest, repository, run, simpleTest, tree } from './command.js';

const files = {
  'package.json': { ...manifest, jest: { setupFilesAfterEnv: ['./setup.js'] } },
  'setup.js': "import { configure } from 'enzyme';\n\nconfigure({});\njest.setTimeout(9000);\n",
};

it('shows what setup would install and edit', () => {
  const root = repository(files);
  const before = tree(root);
  const { status, stdout } = run(root, ['setup', '--dry-run']);
  expect(status).toBe(0);
  expect(stdout).toContain("+import '@testing-library/jest-dom';");
  expect(stdout).toContain('Would run: npm install --save-dev @testing-library/dom@8');
  expect(tree(root)).toEqual(before);
});

it('shows what finish would remove', () => {
  const root = repository(files);
  const before = tree(root);
  const { status, stdout } = run(root, ['finish', '--dry-run']);
  expect(status).toBe(0);
  expect(stdout).toContain('-configure({});');
  expect(stdout).toContain('Would run: npm uninstall enzyme');
  expect(tree(root)).toEqual(before);
});

it('does not finish while a test uses Enzyme', () => {
  const root = repository({ ...files, 'src/a.test.js': simpleTest });
  const before = tree(root);
  expect(run(root, ['finish'])).toMatchObject({ status: 1, stdout: expect.stringMatching(/^ {2}src\/a.test.js:\d+ /) });
  expect(tree(root)).toEqual(before);
});
