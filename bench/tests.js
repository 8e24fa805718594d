// Times `--verify` and `prove` against a plain run of the same tests.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { environmentOf } from '../dist/project/project.js';
import { runnerCommand } from '../dist/verify/command.js';
import { copiesOf, fromFolders } from './project.js';

const command = fileURLToPath(new URL('../bin/enzyme-to-rtl.js', import.meta.url));

/** Status 1 is a failing test or a loss, which take as long as any other result. */
function secondsOf([program, ...words], cwd, env) {
  const started = performance.now();
  const { status, stderr } = spawnSync(program, words, {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: Infinity,
  });
  if (words[0] === command && status !== 0 && status !== 1) throw new Error(`${words.join(' ')} failed:\n${stderr}`);
  return (performance.now() - started) / 1000;
}

function commitAll(cwd) {
  const git = (...words) =>
    execFileSync('git', ['-c', 'user.name=Bench', '-c', 'user.email=bench@example.com', ...words], { cwd });
  git('init', '--quiet');
  appendFileSync(join(cwd, '.gitignore'), '\nnode_modules\n');
  git('add', '--all');
  git('commit', '--quiet', '--no-verify', '--no-gpg-sign', '--message', 'Enzyme');
}

function measure(cwd, paths) {
  commitAll(cwd);
  const { words, env, adapter } = runnerCommand(environmentOf(cwd));
  const plain = () => secondsOf([...words, ...(adapter.sharesProcess ? [] : paths)], cwd, { ...env, CI: 'true' });
  // The first run fills the runner's cache.
  plain();
  return {
    plain: plain(),
    verify: secondsOf([process.execPath, command, '--verify', '--no-report', ...paths], cwd),
    prove: secondsOf([process.execPath, command, 'prove', ...paths], cwd),
  };
}

const rowOf = ({ plain, verify, prove }) => ({
  'plain run, s': Math.round(plain),
  '--verify, s': Math.round(verify),
  '--verify, plain runs': Number((verify / plain).toFixed(1)),
  'prove, s': Math.round(prove),
  'prove, plain runs': Number((prove / plain).toFixed(1)),
});

export function compareWithTests(folders, only, scratch) {
  if (folders.length === 0) throw new Error('--tests needs the folder of a package with its dependencies installed.');
  const times = folders.map((folder, at) => {
    const root = join(scratch, String(at));
    fromFolders(root, [folder], 1);
    return measure(join(root, copiesOf([folder], 1)[0].copy), only ? [only] : []);
  });
  const sum = (name) => times.reduce((total, time) => total + time[name], 0);
  console.table({
    ...Object.fromEntries(times.map((time, at) => [`${at + 1}. ${basename(folders[at])}`, rowOf(time)])),
    all: rowOf({ plain: sum('plain'), verify: sum('verify'), prove: sum('prove') }),
  });
}
