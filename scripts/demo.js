// Converts copies of the example app, with the checkout's packages in the place of the app's own.
import chalk from 'chalk';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const home = mkdtempSync(join(tmpdir(), 'enzyme-to-rtl-demo-'));
const programs = {
  jest: join(checkout, 'node_modules/jest/bin/jest.js'),
  'enzyme-to-rtl': join(checkout, 'bin/enzyme-to-rtl.js'),
};
const helperFileInDiff = /(\+\+\+ b\/src\/rtl-helpers\.js.*\n)[^]*?(?=\n\n)/;

function copyOfExample(name) {
  const app = join(home, name);
  const filter = (path) => basename(path) !== 'node_modules';
  cpSync(join(checkout, 'examples/bookshop'), app, { recursive: true, filter });
  symlinkSync(join(checkout, 'node_modules'), join(app, 'node_modules'), 'junction');
  return app;
}

function heading(text) {
  console.log(`\n${chalk.bold.inverse(` ${text} `)}\n`);
}

function run(app, program, ...words) {
  console.log(chalk.dim(`$ ${[program, ...words].join(' ')}`));
  const { status, stdout } = spawnSync(process.execPath, [programs[program], ...words], {
    cwd: app,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: String(chalk.level) },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.stdout.write(stdout.replace(helperFileInDiff, `$1${chalk.dim('(the helper file is not shown)')}`));
  if (status !== 0) process.exit(status ?? 1);
}

process.on('exit', () => rmSync(home, { recursive: true, force: true }));

const app = copyOfExample('from-source');
heading('1. The tests, on Enzyme');
run(app, 'jest');

// The copy is outside git, which a run refuses without --force.
heading('2. Convert them from their source');
run(app, 'enzyme-to-rtl', '--force', '--diff');

heading('3. The report');
console.log(readFileSync(join(app, 'enzyme-to-rtl-report.md'), 'utf8'));

heading('4. The tests, converted');
run(app, 'jest', '--ci=false');

heading('5. Convert another copy from a run of its tests, and check the result');
run(copyOfExample('verified'), 'enzyme-to-rtl', '--force', '--verify', '--no-report');
