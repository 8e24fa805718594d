import type { Program } from '@babel/types';
import { isAbsolute } from 'node:path';
import { addTo } from '../collections/groups.js';
import { remembered } from '../collections/remembered.js';
import { dottedName, isCall, someNode } from '../syntax/ast.js';
import { kindOfBlock } from '../syntax/blocks.js';
import { importsIn, isEnzymeModule } from '../syntax/imports.js';
import { parseSource } from '../syntax/parse.js';
import { analyseScopes } from '../syntax/scopes.js';
import type { Environment } from './environment.js';
import { specifiersIn } from './may-use-enzyme.js';

type Modules = Pick<Environment, 'resolve' | 'read'>;

/** `testing`: it uses a test runner or a testing library. `react`: it has React code, and does not. */
export type Role = 'testing' | 'react' | 'other';

const testPackages = /^(@testing-library\/|@jest\/globals$|(vitest|chai|sinon|react-test-renderer)(\/|$))/;
const testGlobals = /^(expect|jest|vi|sinon)(\.|$)/;

/** `isPackage` tells a package from an alias that is named like one. */
export function roleOf(program: Program, isPackage: (specifier: string) => boolean): Role {
  const loaded = importsIn(program).map(({ specifier }) => specifier);
  if (loaded.some((name) => (isEnzymeModule(name) || testPackages.test(name)) && isPackage(name))) return 'testing';
  const scopes = analyseScopes(program);
  const callsRunner = someNode(program, (node) => {
    const name = (isCall(node) && dottedName(node.callee)) || '';
    return (
      (testGlobals.test(name) || kindOfBlock(name) !== undefined) && !scopes.lookUp(name.replace(/\..*/, ''), node)
    );
  });
  if (callsRunner) return 'testing';
  const hasJsx = someNode(program, ({ type }) => type === 'JSXElement' || type === 'JSXFragment');
  return hasJsx || loaded.includes('react') ? 'react' : 'other';
}

/** Tells what modules are there for, by their code and by what imports them. A folder's name says nothing. */
export class ModuleRoles {
  private importers: Map<string, string[]> | undefined;

  /** The files are listed and read only once a question needs them. */
  constructor(
    private readonly listFiles: () => readonly string[],
    private readonly modulesAt: (path: string) => Modules,
  ) {}

  /** A module that does not parse is `other`. */
  readonly roleOf = remembered((path: string): Role => {
    const { read, resolve } = this.modulesAt(path);
    try {
      return roleOf(parseSource(read(path) ?? '', path).program, (name) => resolve(name, path) === undefined);
    } catch {
      return 'other';
    }
  });

  /** `path` may also be the name of a package. */
  importersOf(path: string): readonly string[] {
    return this.graph().get(path) ?? [];
  }

  /** The packages that any of the files imports. */
  packages(): string[] {
    return [...this.graph().keys()].filter((name) => !isAbsolute(name));
  }

  /** These modules and all that load one of them, directly or by way of modules that `passesOn` accepts. */
  withImporters(paths: readonly string[], passesOn: (path: string) => boolean = () => true): Set<string> {
    const found = new Set(paths);
    for (const path of found) {
      if (paths.includes(path) || passesOn(path)) for (const importer of this.importersOf(path)) found.add(importer);
    }
    return found;
  }

  /** Whether tests load a module and nothing else does, such as a page object behind an index. */
  servesOnlyTests(path: string): boolean {
    const isBetween = (other: string): boolean => this.roleOf(other) === 'other' && this.importersOf(other).length > 0;
    const ends = [...this.withImporters([path], isBetween)].filter((other) => other !== path && !isBetween(other));
    return ends.length > 0 && ends.every((other) => this.roleOf(other) === 'testing');
  }

  private graph(): Map<string, string[]> {
    if (this.importers) return this.importers;
    const importers = new Map<string, string[]>();
    for (const file of this.listFiles()) {
      const { read, resolve } = this.modulesAt(file);
      for (const name of specifiersIn(read(file) ?? '')) addTo(importers, resolve(name, file) ?? name, file);
    }
    return (this.importers = importers);
  }
}
