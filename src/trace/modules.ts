import type * as t from '@babel/types';
import type { Environment } from '../project/environment.js';
import { remembered } from '../collections/remembered.js';
import { declaredBy, isMember, memberName, walk } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import { SourceError } from '../syntax/source-error.js';
import { getMember } from './members.js';
import { packageExport } from './libraries/packages.js';
import { valueIn } from './scope.js';
import { runBlock } from './statements.js';
import type { Home, Machine, Scope, Value } from './types.js';
import { is, isHolder, isPrimitive, unknown } from './values.js';
import { exportsIn } from '../syntax/exports.js';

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

/** What the traces of one package share. Each module is read, parsed and followed once. */
export interface Modules {
  readonly read: Environment['read'];
  readonly loaded: Map<string, Module | undefined>;
  readonly homes: WeakMap<object, Home>;
  /** Counts what all machines make, so that the values of a module are older than anything in a later test. */
  clock: number;
}

/** By environment, since a run lets go of one to cap its memory. */
const newStore = (): WeakMap<Environment, Modules> => new WeakMap();

export function modulesOf(environment: Environment): Modules {
  const store = environment.perRun(newStore);
  const modules = store.get(environment) ?? {
    read: remembered(environment.read),
    loaded: new Map(),
    homes: new WeakMap(),
    clock: 0,
  };
  store.set(environment, modules);
  return modules;
}

/** The text of a module, which is read from the disk once. */
export const moduleText = (environment: Environment, path: string): string | undefined =>
  modulesOf(environment).read(path);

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
  // TypeScript and Node leave an object as the `this` of a module, and tests keep things on it.
  const receiver = { self: machine.object([], true), args: [] };
  const scope: Scope = { path, born: machine.now(), cells: new Map(), parent: undefined, receiver };
  const exports = machine.object();
  scope.cells.set('exports', { value: exports }).set('module', { value: machine.object([['exports', exports]]) });
  return scope;
}

export function load(machine: Machine, path: string): Module | undefined {
  const { environment } = machine;
  const cache = modulesOf(environment).loaded;
  if (cache.has(path)) return cache.get(path);
  return machine.loading((loader) => {
    const program = parseModule(path, environment);
    const module = program && { program, scope: moduleScope(loader, path), ...linksOf(program) };
    cache.set(path, module);
    if (!module) return undefined;
    loader.within(stepsPerModule, () => runBlock(loader, module.program.body, module.scope, []));
    noteHomes(modulesOf(environment).homes, module);
    return module;
  });
}

const deepestMember = 3;

/** The names of the members that a module writes to; undefined for one that it works out. */
function writtenMembers(program: t.Program): Set<string | undefined> {
  const names = new Set<string | undefined>();
  walk(program, (node) => {
    const target =
      node.type === 'AssignmentExpression' ? node.left : node.type === 'UpdateExpression' ? node.argument : undefined;
    if (target) walk(target, (part) => isMember(part) && names.add(memberName(part)));
  });
  return names;
}

/** Notes where the values that a module exports can be had, each by its shortest way. */
function noteHomes(homes: Modules['homes'], { scope, program, listed }: Module): void {
  const declared = program.body.filter(({ type }) => type === 'ExportNamedDeclaration').flatMap(declaredBy);
  const names = [...declared, ...[...listed].flatMap(([name, { from }]) => (from ? [] : name)), 'default'];
  const pending = names.map((exported): [Value, Home] => [
    scope.cells.get(listed.get(exported)?.local ?? exported)?.value,
    { path: scope.path, exported, members: [] },
  ]);
  const common = scope.cells.get('module')?.value;
  const object = is(common, 'object') ? common.fields.get('exports') : undefined;
  for (const [exported, value] of is(object, 'object') ? object.fields : [])
    pending.push([value, { path: scope.path, exported, members: [] }]);
  let written: Set<string | undefined> | undefined;
  const isWritten = (key: string): boolean => (written ??= writtenMembers(program)).has(key) || written.has(undefined);
  const isFixed = ([key, field]: [string, Value]): boolean =>
    is(field, 'closure') || (isPrimitive(field) && !isWritten(key));
  for (const [value, home] of pending) {
    if (!isHolder(value) || homes.has(value)) continue;
    homes.set(value, home);
    const hasState = ![...value.fields].every(isFixed);
    for (const [key, field] of home.members.length < deepestMember ? value.fields : [])
      if (isHolder(field)) pending.push([field, { ...home, members: [...home.members, key], hasState }]);
  }
}

function linksOf({ body }: t.Program): Pick<Module, 'listed' | 'barrels'> {
  const listed = body.flatMap(exportsIn).filter(({ isListed }) => isListed);
  return {
    listed: new Map(listed.map(({ exported, local = '', from }) => [exported, { local, from }])),
    barrels: body.flatMap((statement) => (statement.type === 'ExportAllDeclaration' ? statement.source.value : [])),
  };
}

function exportOf(machine: Machine, path: string, name: string, seen: Set<string>): { value: Value } | undefined {
  const module = seen.has(path) ? undefined : load(machine, path);
  if (!module) return undefined;
  seen.add(path);
  const { scope, program, listed, barrels } = module;
  const { local, from } = listed.get(name) ?? {};
  if (local && from) return { value: importFrom(machine, from, path, local) };
  const cell = scope.cells.get(local ?? name);
  if (cell && (local || !cell.load)) return { value: valueIn(machine, cell) };
  const common = getMember(machine, scope.cells.get('module')?.value, 'exports', program);
  if (is(common, 'object') && common.fields.has(name)) return { value: common.fields.get(name) };
  if (name === 'default' && program.sourceType === 'script') return { value: common };
  if (is(common, 'namespace')) return { value: common.get(machine, name) };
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
