import type * as t from '@babel/types';
import { walk } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import { SourceError } from '../syntax/source-error.js';
import type { Environment } from '../project/environment.js';
import { remembered } from '../remembered.js';
import { readName } from './expressions.js';
import { Machine, OutOfSteps } from './machine.js';
import { getMember } from './members.js';
import { packageExport } from './packages.js';
import { Scope } from './scope.js';
import { runBlock } from './statements.js';
import { is, unknown, type Value } from './values.js';

interface Module {
  readonly scope: Scope;
  readonly program: t.Program;
  /** The names in its `export { … }` statements, each with its local name or its name in the module that it is from. */
  readonly listed: ReadonlyMap<string, { readonly local: string; readonly from?: string }>;
  /** The modules of its `export *` statements. */
  readonly barrels: readonly string[];
}

const stepsPerModule = 100_000;
const largestModule = 300_000;

/** Each module is read, parsed and followed once. */
interface Cache {
  readonly read: Environment['read'];
  readonly modules: Map<string, Module | undefined>;
}

const caches = new WeakMap<Environment, Cache>();

function cacheOf(environment: Environment): Cache {
  let cache = caches.get(environment);
  if (!cache) caches.set(environment, (cache = { read: remembered(environment.read), modules: new Map() }));
  return cache;
}

/** The text of a module, which is read from the disk once. */
export const moduleText = (environment: Environment, path: string): string | undefined =>
  cacheOf(environment).read(path);

/** Modules stay in memory for long, and more than half of a syntax tree is lines and columns that nothing here reads. */
function withoutPlaces(program: t.Program): t.Program {
  walk(program, (node) => (node.loc = null));
  return program;
}

function parseModule(path: string, environment: Environment): t.Program | undefined {
  const text = /\.[cm]?[jt]sx?$/.test(path) ? moduleText(environment, path) : undefined;
  try {
    return text === undefined || text.length > largestModule
      ? undefined
      : withoutPlaces(parseSource(text, path).program);
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

/** A module's top scope, with CommonJS's `module` and `exports`. */
export function moduleScope(machine: Machine, path: string): Scope {
  const scope = new Scope(path, machine.now());
  const exports = machine.object();
  scope.cells.set('exports', { value: exports }).set('module', { value: machine.object([['exports', exports]]) });
  return scope;
}

function load(machine: Machine, path: string): Module | undefined {
  const { environment } = machine;
  const cache = cacheOf(environment).modules;
  if (cache.has(path)) return cache.get(path);
  return machine.share(() => {
    const program = parseModule(path, environment);
    const loader = new Machine(environment, stepsPerModule);
    const module = program && { program, scope: moduleScope(loader, path), ...exportsOf(program) };
    cache.set(path, module);
    try {
      if (module) runBlock(loader, module.program.body, module.scope, []);
    } catch (error) {
      if (!(error instanceof OutOfSteps)) throw error;
    }
    return module;
  });
}

const nameOf = (node: t.Identifier | t.StringLiteral): string => (node.type === 'Identifier' ? node.name : node.value);

const importedName = (specifier: t.Node): string =>
  specifier.type === 'ImportSpecifier'
    ? nameOf(specifier.imported)
    : specifier.type.includes('Namespace')
      ? '*'
      : 'default';

function exportsOf({ body }: t.Program): Pick<Module, 'listed' | 'barrels'> {
  const listed = new Map<string, { local: string; from?: string }>();
  const barrels: string[] = [];
  for (const statement of body) {
    if (statement.type === 'ExportAllDeclaration') barrels.push(statement.source.value);
    if (statement.type !== 'ExportNamedDeclaration') continue;
    for (const specifier of statement.specifiers) {
      const local = specifier.type === 'ExportSpecifier' ? specifier.local.name : importedName(specifier);
      listed.set(nameOf(specifier.exported), { local, from: statement.source?.value });
    }
  }
  return { listed, barrels };
}

function exportOf(machine: Machine, path: string, name: string, seen: Set<string>): { value: Value } | undefined {
  const module = seen.has(path) ? undefined : load(machine, path);
  if (!module) return undefined;
  seen.add(path);
  const { scope, program, listed, barrels } = module;
  const { local, from } = listed.get(name) ?? {};
  if (local) return { value: from ? importFrom(machine, from, path, local) : readName(machine, local, scope) };
  const cell = scope.cells.get(name);
  if (cell && !cell.load) return cell;
  const common = getMember(machine, scope.cells.get('module')?.value, 'exports', program);
  if (is(common, 'object') && common.fields.has(name)) return { value: common.fields.get(name) };
  if (name === 'default' && program.sourceType === 'script') return { value: common };
  const likely = (specifier: string): number => Number(specifier.endsWith(`/${name}`));
  for (const specifier of barrels.toSorted((one, other) => likely(other) - likely(one))) {
    const next = machine.environment.resolve(specifier, path);
    if (!next && specifier === 'enzyme') return { value: packageExport(specifier, name) };
    const text = (next && moduleText(machine.environment, next)) ?? '';
    const found =
      next && (text.includes(name) || text.includes('export *')) ? exportOf(machine, next, name, seen) : undefined;
    if (found) return found;
  }
  return undefined;
}

/** An export of one of the project's modules; `*` is the module itself. */
export function moduleExport(machine: Machine, path: string, name: string): Value {
  if (name === '*') return { kind: 'namespace', get: (later, member) => moduleExport(later, path, member) };
  machine.step();
  if (machine.depth > 100) return unknown;
  machine.depth++;
  try {
    const found = machine.mocked.has(path) ? undefined : exportOf(machine, path, name, new Set());
    return found ? found.value : { kind: 'unknown', path: `${path}:${name}#` };
  } finally {
    machine.depth--;
  }
}

export function importFrom(machine: Machine, specifier: string, importer: string, name: string): Value {
  const path = machine.environment.resolve(specifier, importer);
  return path ? moduleExport(machine, path, name) : packageExport(specifier, name);
}

/** What `require` gives. */
export function requireFrom(machine: Machine, specifier: string, importer: string): Value {
  const path = machine.environment.resolve(specifier, importer);
  const isCommonJs = path !== undefined && load(machine, path)?.program.sourceType === 'script';
  return importFrom(machine, specifier, importer, isCommonJs ? 'default' : '*');
}

export function declareImport(node: t.ImportDeclaration, scope: Scope): void {
  for (const specifier of node.specifiers) {
    const load = (machine: Machine): Value => {
      // A module that is still loading may not have all its exports yet.
      if (!machine.trace) return importFrom(machine, node.source.value, scope.path, importedName(specifier));
      const value =
        machine.imports.get(specifier) ?? importFrom(machine, node.source.value, scope.path, importedName(specifier));
      machine.imports.set(specifier, value);
      return value;
    };
    scope.cells.set(specifier.local.name, { value: undefined, load });
  }
}
