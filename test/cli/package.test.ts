import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryProject, writeFiles } from '../project/temporary-project.js';
import { checkout, mixedTest, plainEnvironment, read, repository, run, simpleTest, tree } from './command.js';

const jscodeshift = join(checkout, 'node_modules/jscodeshift/bin/jscodeshift.js');

function node(cwd: string, ...words: string[]): string {
  return execFileSync(process.execPath, words, { cwd, encoding: 'utf8', env: plainEnvironment });
}

/** Unpacks the package's tarball into a folder, beside its declared dependencies and nothing else. */
function installed(): string {
  const home = temporaryProject({ 'package.json': { type: 'module' } });
  const own = join(home, 'node_modules/enzyme-to-rtl');
  const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  // A copy without scripts is packed, since `prepare` would build again while other tests run.
  const source = temporaryProject({ 'package.json': { ...manifest, scripts: {} } });
  execFileSync('cp', ['-R', ...manifest.files, source], { cwd: checkout });
  const tarball = execFileSync('npm', ['pack', '--silent'], { cwd: source, encoding: 'utf8' }).trim();
  mkdirSync(own, { recursive: true });
  execFileSync('tar', ['-xzf', join(source, tarball), '-C', own, '--strip-components=1']);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(home, 'node_modules', name)), { recursive: true });
    symlinkSync(join(checkout, 'node_modules', name), join(home, 'node_modules', name));
  }
  return home;
}

it('converts from its tarball, as a command and as a typed API', () => {
  const home = installed();
  const root = repository({ 'src/a.test.js': mixedTest, '.prettierrc': {} });
  writeFiles(home, {
    'use.ts': `import { convertProject, convertSource, renderReport, type Report } from 'enzyme-to-rtl';
      const cwd = ${JSON.stringify(root)};
      const { output, tests } = await convertSource(${JSON.stringify(mixedTest)}, { cwd, path: 'src/a.test.js' });
      const report: Report = (await convertProject({ cwd, dryRun: true })).report;
      console.log(JSON.stringify({ output, left: tests.filter((test) => test.findings.length > 0).length, markdown: renderReport(report, 'markdown') }));`,
  });
  const types = ['--types', 'node', '--typeRoots', join(checkout, 'node_modules/@types')];
  node(home, join(checkout, 'node_modules/typescript/bin/tsc'), '--strict', '--module', 'nodenext', ...types, 'use.ts');
  const used = JSON.parse(node(home, 'use.js'));
  const command = join(home, 'node_modules/enzyme-to-rtl/bin/enzyme-to-rtl.js');
  node(root, command, '--jobs', '2', '--diff', '--report', 'a.html', '--report', 'a.json');
  expect(node(root, command, 'merge', 'a.json')).toContain('Converted 1 of 2');
  expect(used).toEqual({
    output: read(root, 'src/a.test.js'),
    left: 1,
    markdown: expect.stringContaining('Would convert 1 of 2'),
  });
});

it('gives the same files through jscodeshift as through the command', () => {
  const files = { 'src/a.test.js': mixedTest, 'src/b.test.js': `\ufeff${simpleTest}` };
  const [root, expected] = [repository(files), repository(files)];
  const words = [jscodeshift, '-t', join(checkout, 'dist/transform.cjs'), '--split', '--query-style=selector', 'src'];
  const before = tree(root);
  expect(node(root, ...words, '--dry')).toContain('2 ok');
  expect(tree(root)).toEqual(before);
  expect(node(root, ...words)).toContain('src/a.enzyme.test.js:');
  run(expected, ['--no-report', '--split', '--query-style=selector']);
  expect(tree(root)).toEqual(tree(expected));
});
