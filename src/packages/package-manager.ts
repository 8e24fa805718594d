import { join } from 'node:path';
import { firstFile, foldersInRepository, isFile } from '../project/disk.js';
import { readManifest } from '../project/manifest.js';

export type PackageManager = 'npm' | 'yarn' | 'pnpm' | 'bun';

const lockfiles: readonly [string, PackageManager][] = [
  // Bun can also write a yarn.lock, for other tools to read.
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['package-lock.json', 'npm'],
  ['pnpm-workspace.yaml', 'pnpm'],
];

/** The manager that package.json names or whose lockfile is there, in the package or in its monorepo. */
export function packageManagerOf(root: string): PackageManager {
  for (const folder of foldersInRepository(root)) {
    const named = /^(npm|yarn|pnpm|bun)@/.exec(String(readManifest(folder)?.packageManager))?.[1] as
      PackageManager | undefined;
    const manager = named ?? lockfiles.find(([name]) => isFile(join(folder, name)))?.[1];
    if (manager) return manager;
  }
  return 'npm';
}

/** Under Yarn's Plug'n'Play there is no node_modules, and programs have to be started through Yarn. */
export const usesPlugAndPlay = (root: string): boolean =>
  foldersInRepository(root).some((folder) => firstFile(folder, ['.pnp.cjs', '.pnp.js']));

/** The words of the command that adds development dependencies to the package, or removes dependencies from it. */
export function managerCommand(root: string, action: 'add' | 'remove', packages: readonly string[]): string[] {
  const manager = packageManagerOf(root);
  const verbs = {
    npm: { add: ['install', '--save-dev'], remove: ['uninstall'] },
    yarn: { add: ['add', '--dev'], remove: ['remove'] },
    pnpm: { add: ['add', '--save-dev'], remove: ['remove'] },
    bun: { add: ['add', '--dev'], remove: ['remove'] },
  };
  return [manager, ...verbs[manager][action], ...workspaceFlags(root, manager), ...packages];
}

/** Yarn 1 and pnpm refuse to change the top of a monorepo unless told to. */
function workspaceFlags(root: string, manager: PackageManager): string[] {
  if (manager === 'pnpm') return isFile(join(root, 'pnpm-workspace.yaml')) ? ['--workspace-root'] : [];
  const manifest = readManifest(root);
  const isModernYarn = isFile(join(root, '.yarnrc.yml')) || /^yarn@[2-9]/.test(String(manifest?.packageManager));
  return manager === 'yarn' && manifest?.workspaces && !isModernYarn ? ['-W'] : [];
}
