import { portablePath } from '../io/paths.js';
import { installCommand } from '../packages/install-command.js';
import type { Environment } from '../project/environment.js';
import { readManifest } from '../project/manifest.js';
import { parseTestScript, reactScripts } from '../project/test-script.js';
import { packageManagerOf } from '../packages/package-manager.js';
import type { Step } from '../report.js';
import type { Converted } from './visit.js';

/** A run that writes the snapshots that are missing. Under Jest it replaces none that differ. */
function recordCommand({ runRoot, runner }: Environment): string {
  const manifest = readManifest(runRoot);
  const script = parseTestScript(manifest?.scripts?.test ?? '', manifest);
  if (runner === 'vitest') return 'npx vitest run --update';
  const manager = packageManagerOf(runRoot);
  // `bun test` is a runner of its own.
  const test = manager === 'bun' ? 'bun run test' : `${manager} test`;
  if (runner !== 'jest') return test;
  // A script that starts the runner by way of another script would keep the flags for itself.
  if (!script || !manifest?.scripts?.test?.includes(script.bin)) return 'npx jest --ci=false';
  const once = reactScripts.includes(script.bin) ? ' --watchAll=false' : '';
  return `${test}${manager === 'npm' ? ' --' : ''} --ci=false${once}`;
}

/** The commands that a package needs before its converted tests pass. */
export function stepsOf(environment: Environment, files: readonly Converted[], cwd: string): Step[] {
  const folderOf = (path: string): string => portablePath(cwd, path) || '.';
  const install = installCommand(environment, [...new Set(files.flatMap((file) => file.conversion.packages))]);
  const steps: Step[] = install ? [{ purpose: 'install', folder: folderOf(environment.root), command: install }] : [];
  if (files.some((file) => file.conversion.snapshotsToRecord > 0)) {
    const command = recordCommand(environment);
    steps.push({ purpose: 'record-snapshots', folder: folderOf(environment.runRoot), command });
  }
  return steps;
}
