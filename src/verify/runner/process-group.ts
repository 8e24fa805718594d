import { spawnSync } from 'node:child_process';

/** Ends a runner and its workers. It was started as the leader of a process group of its own. */
export function killGroup(pid: number | undefined): void {
  if (pid === undefined) return;
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/T', '/F']);
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // All of them have ended.
  }
}
