import { createFilesMatcher, createPathsMatcher, parseTsconfig, type TsConfigResult } from 'get-tsconfig';
import { dirname, resolve } from 'node:path';
import { firstFile, foldersInRepository } from './disk.js';
import type { Alias } from './resolver.js';
import { readStaticValue, settingsOf } from './static-value.js';

/** What tsconfig.json or jsconfig.json says, with the configs beside it that it refers to. */
export interface Compiler {
  readonly aliases: readonly Alias[];
  /** The packages whose types are global; undefined where all of `@types` are. */
  readonly types: readonly string[] | undefined;
  /** The folder that every compiled file has to be in. */
  readonly rootDir: string | undefined;
  includes(path: string): boolean;
}

function read(path: string | undefined): TsConfigResult[] {
  if (!path) return [];
  try {
    return [{ path, config: parseTsconfig(path) }];
  } catch {
    // It may extend a package that is not installed yet.
    const { extends: _base, ...own } = settingsOf(readStaticValue(path));
    return [{ path, config: own as object }];
  }
}

function aliasOf(tsconfig: TsConfigResult): Alias[] {
  try {
    const matcher = createPathsMatcher(tsconfig);
    return matcher ? [matcher] : [];
  } catch {
    return [];
  }
}

export function readCompiler(folder: string): Compiler {
  const nearest = foldersInRepository(folder).map((above) => firstFile(above, ['tsconfig.json', 'jsconfig.json']));
  const configs = read(nearest.find(Boolean)).flatMap((main) => [
    main,
    ...(main.config.references ?? [])
      .filter(({ path }) => /^\.\/[^/]+\.json$/.test(path))
      .flatMap(({ path }) => read(resolve(dirname(main.path), path))),
  ]);
  const [main] = configs;
  const { types, rootDir } = main?.config.compilerOptions ?? {};
  return {
    aliases: configs.flatMap(aliasOf),
    types,
    rootDir: main && rootDir !== undefined ? resolve(dirname(main.path), rootDir) : undefined,
    includes: (path) => configs.some((tsconfig) => createFilesMatcher(tsconfig, true)(path) !== undefined),
  };
}
