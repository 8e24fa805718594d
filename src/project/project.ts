import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isInside } from '../io/paths.js';
import { remembered } from '../collections/remembered.js';
import { isFile, isFolder } from './disk.js';
import type { Environment, EnvironmentOverrides } from './environment.js';
import { findPackageRoot } from './manifest.js';
import { readEnvironment } from './read-environment.js';
import { readRunnerConfig } from './runner-config.js';

/** The packages that one run looks at. Each is read once, so a run that follows changes needs a new `Project`. */
export class Project {
  constructor(readonly overrides: EnvironmentOverrides = {}) {}

  readonly perRun = remembered((create: () => unknown) => create()) as Environment['perRun'];

  /** A folder in a package, without a package.json or a repository of its own, belongs where the one above it does. */
  private readonly rootOf = remembered((folder: string): string => {
    const isPlain =
      dirname(folder) !== folder && !['package.json', '.git'].some((name) => existsSync(join(folder, name)));
    const above = isPlain ? this.rootOf(dirname(folder)) : undefined;
    return above && isFile(join(above, 'package.json')) ? above : findPackageRoot(folder);
  });

  /** Each of Jest's `projects` inside a package has a set-up of its own, and so an environment. */
  private readonly packageAt = remembered((root: string) => {
    const whole = readRunnerConfig(root, this.overrides.runner);
    const scopes = whole.projects.filter((scope) => isInside(root, scope)).sort((a, b) => b.length - a.length);
    const environmentAt = remembered((scope: string) => {
      const config = scope === root ? whole : readRunnerConfig(root, this.overrides.runner, scope);
      return readEnvironment(root, config, this.overrides, this.perRun);
    });
    return remembered((folder: string) => environmentAt(scopes.find((scope) => isInside(scope, folder)) ?? root));
  });

  /** The environment of a file or folder. */
  environmentOf(path: string): Environment {
    return this.environmentIn(isFolder(path) ? resolve(path) : dirname(resolve(path)));
  }

  /** The same for the absolute path of a folder, without a look at the disk once its package is known. */
  environmentIn(folder: string): Environment {
    return this.packageAt(this.rootOf(folder))(folder);
  }
}

/** Reads the environment of one file or folder afresh. */
export function environmentOf(path: string, overrides?: EnvironmentOverrides): Environment {
  return new Project(overrides).environmentOf(path);
}
