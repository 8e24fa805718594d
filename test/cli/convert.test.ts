import { appendFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { buildProgram } from '../../src/cli/main.js';
import { writeFiles } from '../project/temporary-project.js';
import {
  checkout,
  commit,
  component,
  git,
  manifest,
  mixedTest,
  read,
  reportOf,
  repository,
  run,
  simpleTest,
  tree,
} from './command.js';

const name = 'src/Greeting.test.js';

describe('a run', () => {
  it('converts, writes the report, and says what to do next', () => {
    const root = repository({ [name]: simpleTest });
    const { status, stdout, stderr } = run(root);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(read(root, name)).toContain('@testing-library/react');
    expect(read(root, name)).not.toContain('enzyme');
    expect(read(root, 'enzyme-to-rtl-report.md')).toContain('Converted 1 of 1 Enzyme test');
    expect(stdout).toContain('The result has not been run yet.');
    expect(stdout).toMatch(/npm install --save-dev @testing-library\/dom@8 .*@testing-library\/react@12/);
  });

  it('changes no source file the second time', () => {
    const root = repository({ [name]: mixedTest });
    expect(reportOf(root).changed).toEqual([name]);
    expect(reportOf(root)).toMatchObject({ changed: [], totals: { tests: 1, left: 1 } });
  });

  it('gives the lines of findings as they are in the files after the run', () => {
    const root = repository({ [name]: mixedTest });
    const [dry, real, again] = [['--dry-run'], [], []].map((flags) => reportOf(root, ...flags).files[0]?.tests.at(-1));
    expect(mixedTest.split('\n')[(dry?.findings[0]?.line ?? 0) - 1]).toContain('audit(wrapper)');
    expect(real?.findings).toEqual(again?.findings);
    expect(real?.line).toBe(again?.line);
  });

  it('fails on leftovers only with --strict', () => {
    const root = repository({ [name]: mixedTest, 'src/Other.test.js': simpleTest });
    expect(run(root, ['--dry-run']).status).toBe(0);
    expect(run(root, ['--dry-run', '--strict']).status).toBe(1);
    expect(run(root, ['--dry-run', '--strict', '--ignore', 'Greeting.test.js']).status).toBe(0);
  });

  it('removes stale snapshots, and names the command that records new ones', () => {
    const snapshots = 'src/__snapshots__/Greeting.test.js.snap';
    const header = '// Jest Snapshot v1, https://goo.gl/fbAQLP\n';
    const other = '\nexports[`counts 1`] = `2`;\n';
    const root = repository({
      'package.json': { ...manifest, jest: { snapshotSerializers: ['enzyme-to-json/serializer'] } },
      [name]: `${simpleTest.replace(/expect\(.*/, 'expect(wrapper).toMatchSnapshot();')}\nit('counts', () => expect(2).toMatchSnapshot());\n`,
      [snapshots]: `${header}${other}\nexports[\`greets 1\`] = \`<Greeting />\`;\n`,
    });
    expect(run(root).stdout).toContain('Record the new snapshots: npm test -- --ci=false');
    expect(read(root, snapshots)).toBe(header + other);
  });

  it('moves leftovers to a file of their own with --split', () => {
    const root = repository({ [name]: mixedTest });
    expect(reportOf(root, '--split').files.map(({ path, tests }) => [path, tests.length])).toEqual([
      ['src/Greeting.enzyme.test.js', 1],
      [name, 1],
    ]);
    expect(read(root, name)).not.toContain('enzyme');
    expect(read(root, 'src/Greeting.enzyme.test.js')).toContain('audit(wrapper)');
  });

  it('takes options from the config file, unless a flag says otherwise', () => {
    const root = repository({ [name]: simpleTest, 'enzyme-to-rtl.config.json': { queryStyle: 'selector' } });
    expect(run(root, ['--dry-run', '--diff']).stdout).toContain('querySelector(');
    expect(run(root, ['--dry-run', '--diff', '--query-style', 'role']).stdout).toContain('getByRole(');
    expect(run(root, ['--dry-run', '--diff', '--no-config']).stdout).toContain('getByRole(');
  });

  it("fits new code to the project's Prettier config", () => {
    const root = repository({ [name]: simpleTest, '.prettierrc': { semi: false } });
    expect(run(root, ['--dry-run', '--diff', '--no-prettier']).stdout).toContain("'@testing-library/react';");
    run(root);
    expect(read(root, name)).toContain('"@testing-library/react"\n');
    expect(read(root, name)).toContain("import { Greeting } from './Greeting';\n");
  });

  it('gives each package of a monorepo the libraries that fit its own React', () => {
    const react17 = { ...manifest, devDependencies: { ...manifest.devDependencies, react: '^17.0.2' } };
    const react18 = { ...manifest, devDependencies: { ...manifest.devDependencies, react: '^18.3.1' } };
    const root = repository({
      'a/package.json': react17,
      'a/Greeting.js': component,
      'a/Greeting.test.js': simpleTest,
      'b/package.json': react18,
      'b/Greeting.js': component,
      'b/Greeting.test.js': simpleTest,
    });
    expect(reportOf(root, '--dry-run').steps).toMatchObject([
      { folder: 'a', command: expect.stringContaining('react@12') },
      { folder: 'b', command: expect.stringContaining('react@16') },
    ]);
  });
});

describe('output', () => {
  it('is a diff that git applies, while a dry run changes nothing', () => {
    const files = { [name]: mixedTest, 'src/with space.test.js': simpleTest.trimEnd().replaceAll('\n', '\r\n') };
    const [root, real] = [repository(files), repository(files)];
    const before = tree(root);
    const { stdout } = run(root, ['--dry-run', '--diff']);
    expect(tree(root)).toEqual(before);
    writeFiles(root, { '.git/changes.patch': stdout });
    git(root, 'apply', '--whitespace=nowarn', '.git/changes.patch');
    run(real, ['--no-report']);
    expect(tree(root)).toEqual(tree(real));
    expect(tree(root)).not.toEqual(before);
  });

  it('is coloured only where colour is wanted', () => {
    const root = repository({ [name]: simpleTest });
    const isColoured = (env: NodeJS.ProcessEnv): boolean =>
      run(root, ['--dry-run', '--diff'], env).stdout.includes('\u001b[');
    expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(isColoured)).toEqual([
      false,
      true,
      false,
    ]);
  });

  it('goes to every report that is asked for, and JSON has standard output to itself', () => {
    const root = repository({ [name]: mixedTest });
    const reports = ['out/a.md', 'out/a.json', 'out/a.sarif', 'out/a.html', '-'].flatMap((file) => ['--report', file]);
    const { stdout, stderr } = run(root, [...reports, '--diff', '--annotations']);
    expect(stdout).toBe(read(root, 'out/a.json'));
    expect(stderr).toMatch(/^::warning file=src\/Greeting.test.js,line=/m);
    expect(JSON.parse(read(root, 'out/a.sarif')).runs[0].results).toHaveLength(1);
    expect(read(root, 'out/a.html')).toContain('passes the audit');
    expect(read(root, 'out/a.md')).toContain('passes the audit');
    expect(existsSync(join(root, 'enzyme-to-rtl-report.md'))).toBe(false);
  });
});

describe('uncommitted work', () => {
  it('stops a run that would change it, unless forced', () => {
    const root = repository({ [name]: simpleTest, 'src/Other.test.js': simpleTest });
    appendFileSync(join(root, name), '// draft\n');
    const before = tree(root);
    expect(run(root)).toEqual({
      status: 2,
      stdout: '',
      stderr: `error: ${name} has uncommitted work. Commit first, or pass --force.\n`,
    });
    expect(tree(root)).toEqual(before);
    expect(run(root, ['--force']).status).toBe(0);
    expect(read(root, name)).toMatch(/@testing-library[^]*\/\/ draft/);
  });

  it('does not matter in other files', () => {
    const root = repository({ [name]: simpleTest, 'enzyme-to-rtl-report.md': '' });
    writeFiles(root, {
      'src/Greeting.js': `${component}// draft\n`,
      'notes.txt': '',
      'enzyme-to-rtl-report.md': '# Enzyme to React Testing Library\n',
    });
    expect(run(root).status).toBe(0);
  });

  it('includes a new file, and any file outside git', () => {
    const root = repository({});
    writeFiles(root, { [name]: simpleTest });
    expect(run(root).stderr).toContain('has uncommitted work');
    commit(root);
    rmSync(join(root, '.git'), { recursive: true });
    expect(run(root).stderr).toContain('is not in a git repository');
    expect(run(root, ['--dry-run']).status).toBe(0);
  });
});

it.each([
  [['--dry-rn'], 'Did you mean --dry-run?'],
  [['missing'], 'No such file or folder'],
  [['package.json'], 'not a JavaScript or TypeScript source file'],
  [['--report', 'out.txt'], 'must end in .md, .json, .sarif or .html'],
  [['--report', 'package.json/out.md'], 'its folder is a file'],
  [['--query-style', 'css'], 'role, text, selector'],
  [['--shard', '3/2'], 'with i from 1 to n'],
  [['--jobs', '0'], 'a whole number'],
  [['--config', 'missing.json'], 'Cannot read missing.json: it does not exist.'],
  [['--dry-run', 'check'], 'Flags go after the command'],
])('does not start with %j, and says why in one line', (words, message) => {
  const root = repository({ [name]: simpleTest });
  const { status, stdout, stderr } = run(root, words);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toContain(message);
  expect(git(root, 'status', '--porcelain')).toBe('');
});

it('documents every command and flag', () => {
  const program = buildProgram(() => {});
  const flags = [program, ...program.commands].flatMap((command) => command.options.map((option) => option.long));
  const page = readFileSync(join(checkout, 'docs/cli.md'), 'utf8');
  expect(
    [...flags, ...program.commands.map((command) => command.name())].filter((word) => !page.includes(`\`${word}`)),
  ).toEqual([]);
});
