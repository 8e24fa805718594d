import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { temporaryProject } from '../project/temporary-project.js';

/** Puts programs that only note their arguments in the place of npm, Yarn and pnpm, and gives a reader of the notes. */
export function replacePackageManagers(ending = 'exit 0'): () => string[] {
  const names = ['npm', 'yarn', 'pnpm'];
  const script = (name: string): string => `#!/bin/sh\necho "${name} $*" >> "$(dirname "$0")/calls"\n${ending}\n`;
  const folder = temporaryProject(Object.fromEntries(names.map((name) => [name, script(name)])));
  for (const name of names) chmodSync(join(folder, name), 0o755);
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
  onTestFinished(() => void vi.unstubAllEnvs());
  const calls = join(folder, 'calls');
  return () => (existsSync(calls) ? readFileSync(calls, 'utf8').trim().split('\n') : []);
}
