// The program that starts runners for `Supervisor`. It outlives its parent, however that ends, in order to clear up.
import spawn from 'cross-spawn';
import { closeSync, openSync } from 'node:fs';
import type { Launch, LaunchNews } from './supervisor.js';
import { undoJournal } from './journal.js';
import { killGroup } from './process-group.js';

const [journal = '', owner] = process.argv.slice(2);
let runner: number | undefined;

function tell(news: LaunchNews): void {
  if (process.connected) process.send?.(news, () => undefined);
}

function launch({ words: [program = '', ...args], cwd, env, output }: Launch): void {
  const log = openSync(output, 'w');
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', log, log], detached: process.platform !== 'win32' });
  closeSync(log);
  runner = child.pid;
  tell({ pid: runner });
  child.on('error', (error) => tell({ ended: error.message }));
  child.on('exit', (status, signal) => {
    killGroup(runner);
    runner = undefined;
    tell({ ended: signal ? `signal ${signal}` : `exit status ${status}` });
  });
}

process.on('message', launch);
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => killGroup(runner));
// With the parent gone and the runner ended, nothing keeps this process alive.
process.on('disconnect', () => killGroup(runner));
process.on('exit', () => {
  killGroup(runner);
  undoJournal(journal, Number(owner));
});
