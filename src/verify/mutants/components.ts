import { createRequire } from 'node:module';
import { basename, extname, join } from 'node:path';
import type { SourceFile } from '../../convert/index.js';
import { describeFailure } from '../../failure.js';
import { portablePath } from '../../io/paths.js';
import type { Environment } from '../../project/environment.js';
import { ModuleRoles, roleOf, type Role } from '../../project/module-roles.js';
import { remembered } from '../../collections/remembered.js';
import { parseSource } from '../../syntax/parse.js';
import { linksOf, type Import, type Links } from './module-links.js';
import { mutate } from './mutate.js';
import type { Mutated } from './sites.js';
import { functionsIn, slotsOf } from '../../convert/helper-slots.js';
import { Source } from '../../syntax/source.js';

interface Module extends Links {
  readonly role: Role;
}

function sourcesIn(root: string): string[] {
  const { sync } = createRequire(import.meta.url)('fast-glob') as typeof import('fast-glob');
  const options = { cwd: root, ignore: ['**/node_modules'], followSymbolicLinks: false, suppressErrors: true };
  return sync('**/*.{js,jsx,ts,tsx,mjs,cjs,mts,cts}', options).map((name) => join(root, name));
}

/** Whether a function of a module uses a parameter as only an Enzyme wrapper is used. Such a module need not import Enzyme. */
function takesWrappers(path: string, { read }: Environment): boolean {
  const text = read(path) ?? '';
  const source = /\.(?:find|simulate)\(/.test(text) ? new Source(path, text) : undefined;
  return source !== undefined && functionsIn(source.ast.program).some((each) => slotsOf(source, each).size > 0);
}

/** Finds and mutates the components that tests import. Each module is read once. */
export class Components {
  private readonly modules = remembered((environment: Environment) =>
    remembered((path: string): Module | undefined =>
      this.attempt(path, environment, () => {
        const { program } = parseSource(environment.read(path) ?? '', path);
        return { ...linksOf(program), role: roleOf(program, (name) => environment.resolve(name, path) === undefined) };
      }),
    ),
  );

  private readonly takesWrappers = remembered((environment: Environment) =>
    remembered((path: string) => takesWrappers(path, environment)),
  );

  private readonly roles = remembered(
    (environment: Environment) =>
      new ModuleRoles(
        () => sourcesIn(environment.root),
        () => environment,
      ),
  );

  private readonly mutated = new Map<string, Mutated | undefined>();
  private readonly faults = new Map<string, string>();

  /** Names the modules that could not be read or mutated. */
  get notices(): string[] {
    return [...this.faults.values()];
  }

  /** The modules with React code that a test file loads, directly or through an index, a wrapper or test support. */
  testedBy(file: SourceFile, environment: Environment): Mutated[] {
    return this.search(file, environment).subjects;
  }

  /** The same, with the notices about the modules that had to be left out. `support` is followed and never broken. */
  search(
    file: SourceFile,
    environment: Environment,
    support: ReadonlySet<string> = new Set(),
  ): { subjects: Mutated[]; notices: string[] } {
    const found = new Set<string>();
    const seen = new Map<string, string>();
    /** A component that only tests import may be a fixture around the real one, unless the test is named after it. */
    const mayBeFixture = (path: string): boolean => {
      if (basename(path, extname(path)) === basename(file.path).split('.')[0]) return false;
      const roles = this.roles(environment);
      return roles.importersOf(path).every((importer) => roles.roleOf(importer) === 'testing');
    };
    /** With `isSought`, the module may lack the name, as one of several behind `export *`. */
    const follow = ({ specifier, name }: Import, importer: string, isSought = false): void => {
      const path = environment.resolve(specifier, importer);
      if (path === undefined || seen.has(`${path} ${name} ${isSought}`)) return;
      seen.set(`${path} ${name} ${isSought}`, path);
      const module = this.modules(environment)(path);
      if (!module) return;
      const { role, imports, exports, passesOn } = module;
      // The default import of CommonJS is the whole module.
      const isWhole = name === '*' || (name === 'default' && !exports.has(name));
      const own = isWhole ? [...exports.values()].flat() : exports.get(name);
      if (isWhole || !own) for (const other of passesOn) follow({ specifier: other, name }, path, true);
      // What has no named exports may have any name.
      if (!own && isSought && exports.size > 0) return;
      const isSupport =
        role === 'testing' ||
        support.has(path) ||
        (role === 'react' && this.takesWrappers(environment)(path) && mayBeFixture(path));
      if (role === 'react' && !isSupport) found.add(path);
      const isOwn = (other: Import): boolean => environment.resolve(other.specifier, path) !== undefined;
      const leadsOn = isSupport || (role === 'react' && imports.some(isOwn) && mayBeFixture(path));
      for (const other of [...(own ?? []), ...(leadsOn ? imports : [])]) follow(other, path);
    };
    for (const one of linksOf(parseSource(file.text, file.path).program).imports) follow(one, file.path);
    const subjects = [...found].flatMap((path) => this.mutate(path, environment) ?? []);
    return { subjects, notices: [...new Set(seen.values())].flatMap((path) => this.faults.get(path) ?? []) };
  }

  private mutate(path: string, environment: Environment): Mutated | undefined {
    if (!this.mutated.has(path)) {
      const work = (): Mutated => mutate({ path, text: environment.read(path) ?? '' });
      this.mutated.set(path, this.attempt(path, environment, work));
    }
    return this.mutated.get(path);
  }

  private attempt<Result>(path: string, { root }: Environment, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.faults.set(
        path,
        `No breakage could be made in ${portablePath(root, path)}: ${describeFailure(error).cause}`,
      );
      return undefined;
    }
  }
}
