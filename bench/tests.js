// Times `--verify` and `prove` against a plain run of the same tests.
import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { environmentOf } from '../dist/project/project.js';
import { runnerCommand } from '../dist/verify/runner/command.js';
import { addTwins, copiesOf, fromFolders } from './project.js';
import { command, timed } from './timed.js';

export function commitAll(cwd) {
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
  const plain = () =>
    timed([...words, ...(adapter.sharesProcess ? [] : paths)], { cwd, env: { ...env, CI: 'true' }, statuses: 'any' });
  // A loss, or a test that cannot be compared, takes as long as any other result.
  const tool = (...args) => timed([process.execPath, command, ...args, ...paths], { cwd, statuses: [0, 1, 3] });
  // The first run fills the runner's cache.
  plain();
  return { plain: plain(), verify: tool('--verify', '--no-report'), prove: tool('prove') };
}

function rowOf(times, kind) {
  const [plain, verify, prove] = ['plain', 'verify', 'prove'].map((name) =>
    times.reduce((sum, time) => sum + time[name][kind], 0),
  );
  return {
    'plain run, s': Math.round(plain),
    '--verify, s': Math.round(verify),
    '--verify, plain runs': Number((verify / plain).toFixed(1)),
    'prove, s': Math.round(prove),
    'prove, plain runs': Number((prove / plain).toFixed(1)),
  };
}

export function compareWithTests(folders, { only, twins }, scratch) {
  if (folders.length === 0) throw new Error('--tests needs the folder of a package with its dependencies installed.');
  const times = folders.map((folder, at) => {
    const root = join(scratch, String(at));
    fromFolders(root, [folder], 1);
    addTwins(root, twins);
    return measure(join(root, copiesOf([folder], 1)[0].copy), only ? [only] : []);
  });
  for (const [kind, title] of Object.entries({ seconds: 'Elapsed', cpu: 'Processor time' })) {
    console.log(title);
    console.table({
      ...Object.fromEntries(times.map((time, at) => [`${at + 1}. ${basename(folders[at])}`, rowOf([time], kind)])),
      all: rowOf(times, kind),
    });
  }
  const peakOf = (name) => `${name} ${Math.round(Math.max(...times.map((time) => time[name].megabytes)))} MB`;
  console.log(`Largest process: ${['plain', 'verify', 'prove'].map(peakOf).join(', ')}`);
}
