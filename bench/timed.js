import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const command = fileURLToPath(new URL('../bin/enzyme-to-rtl.js', import.meta.url));
const usage = fileURLToPath(new URL('usage.cjs', import.meta.url));

/** Runs a command. Gives its elapsed time, the processor time of all its Node processes, and the largest one's memory. */
export function timed([program, ...words], { cwd, env = process.env, statuses = [0] }) {
  const log = join(tmpdir(), `enzyme-to-rtl-usage-${process.pid}`);
  writeFileSync(log, '');
  const started = performance.now();
  const { status, stderr } = spawnSync(program, words, {
    cwd,
    env: { ...env, BENCH_USAGE: log, NODE_OPTIONS: `${env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(usage)}` },
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - started) / 1000;
  const notes = readFileSync(log, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const processes = [...new Map(notes.map((note) => [note.pid, note])).values()];
  rmSync(log);
  if (statuses !== 'any' && !statuses.includes(status))
    throw new Error(`${words.join(' ')} ended with status ${status}:\n${stderr}`);
  return {
    seconds,
    cpu: processes.reduce((sum, { userCPUTime, systemCPUTime }) => sum + userCPUTime + systemCPUTime, 0) / 1e6,
    megabytes: Math.max(...processes.map(({ maxRSS }) => maxRSS)) / 1024,
  };
}
