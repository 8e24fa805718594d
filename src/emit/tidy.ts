import type { Node } from '@babel/types';
import { closest, dottedName, endOf, isDirective, isMember, memberName, someNode, startOf } from '../syntax/ast.js';
import { isEnzymeModule, moduleOfBinding, moduleOfStatement } from '../syntax/imports.js';
import type { Source } from '../syntax/source.js';
import { addTo } from '../collections/groups.js';
import { cleanUpLines } from './clean-up.js';
import { applyEdits, inserting, replacing, type Edit } from './edits.js';
import { withoutEqualFunctions, withSharedTestIds } from './equal-functions.js';
import { addImports, type Import } from './imports.js';
import { mark, moduleOf, testingLibrary, todo } from '../model/names.js';
import { Names } from './names.js';
import { withNamedElements } from './named-elements.js';
import { withRefs } from './refs.js';
import type { Style } from './style.js';
import { removeUnreadViews } from './unread-views.js';
import { untypedCalls } from './untyped.js';
import { Removals, removeUnused } from './unused.js';
import { withSpies } from './spies.js';

/** What a file needs besides the code that was spliced in. */
export interface Tidying {
  /** The file as it was. */
  readonly original: string;
  /** The names that nothing read before the conversion, and are not ours to remove. */
  readonly idle: ReadonlySet<string>;
  readonly style: Style;
  /** The comment for each test that is left, by its index. */
  readonly comments: ReadonlyMap<number, string>;
  /** How the file imports the helper file. */
  readonly helperModule: string;
  /** The package that has the project's `MemoryRouter`. */
  readonly routerModule?: string;
  readonly runner?: string;
  /** The attribute of test ids, where the conversion added some and no test would notice one more. */
  readonly sharedTestId?: string;
  /** Imports for their effect. */
  readonly effects: readonly Import[];
  /** The runner does not unmount the trees after each test. */
  readonly addsCleanup: boolean;
  /** The set-up's stub of `document.createRange` is in the way of user-event. */
  readonly restoresRange?: boolean;
  /** No test needs Enzyme any more, so what only set it up can go. */
  readonly dropsEnzyme: boolean;
}

export interface Tidied {
  readonly text: string;
  /** The text of each test, by its index. */
  readonly tests: ReadonlyMap<number, string>;
  /** The modules that the new names come from. */
  readonly modules: readonly string[];
}

function removeEnzymeSetup(source: Source, removals: Removals): void {
  const isEnzymeName = (node: Node): boolean => isEnzymeModule(moduleOfBinding(source.scopes.bindingOf(node)));
  for (const statement of source.ast.program.body) {
    const isBareImport =
      statement.type === 'ImportDeclaration'
        ? statement.specifiers.length === 0
        : statement.type === 'ExpressionStatement';
    const configures =
      statement.type === 'ExpressionStatement' &&
      !someNode(statement, (node) => source.blocks.has(node)) &&
      someNode(statement, isEnzymeName);
    if (configures || (isBareImport && isEnzymeModule(moduleOfStatement(statement)))) removals.statement(statement);
  }
}

/** The tests by their indexes, and the edits that take their tags out and put their comments right. */
function placeComments(source: Source, { comments, style }: Tidying): [Map<number, Node>, Edit[]] {
  const { text } = source;
  const calls = new Map([...source.blocks.values()].map(({ call }) => [endOf(call.callee), call]));
  const tests = new Map<number, Node>();
  const edits: Edit[] = [];
  const lineStart = (at: number): number => text.lastIndexOf('\n', at - 1) + 1;
  for (const { value, start = 0, end = 0 } of source.ast.comments ?? []) {
    const isOwnLine = text.slice(lineStart(start), start).trim() === '';
    if (value.startsWith(` ${todo}`) && isOwnLine)
      edits.push({ start: lineStart(start), end: text.indexOf('\n', end) + 1, text: '' });
    const call = value.startsWith(mark) ? calls.get(start) : undefined;
    if (value.startsWith(mark)) edits.push({ start, end, text: '' });
    if (!call) continue;
    const index = Number(value.slice(mark.length));
    tests.set(index, call);
    const statement = closest(call, ({ type }) => type.endsWith('Statement')) ?? call;
    let at = lineStart(startOf(statement));
    // A directive for the next line has to stay right above it.
    while (at > 0 && isDirective(/^\s*\/[/*](.*)/.exec(text.slice(lineStart(at - 1), at))?.[1] ?? ''))
      at = lineStart(at - 1);
    if (comments.has(index))
      edits.push(inserting(at, `${source.indentOf(statement)}// ${todo}: ${comments.get(index)}${style.newline}`));
  }
  return [tests, edits];
}

/** The hooks that the conversion added, for a file that imports its hooks from the runner. */
function hookImports({ ast, scopes }: Source, addsCleanup: boolean): Import[] {
  const isAdded = (wanted: string): boolean =>
    (addsCleanup && wanted === 'afterEach') ||
    scopes.references.some((use) => use.name === wanted && !scopes.bindingOf(use));
  const names = ['afterAll', 'afterEach', 'beforeEach', 'vi'].filter(isAdded).map((name) => [name, name] as const);
  const module = ast.program.body
    .map(moduleOfStatement)
    .find((each = '') => ['vitest', '@jest/globals', 'node:test'].includes(each));
  return module && names.length > 0 ? [{ module, names }] : [];
}

/** The lines that undo the set-up's stub of `document.createRange`, unless the file assigns its own. */
function restoringRange({ ast }: Source, style: Style): string[] {
  const hasRange = ast.program.body.some(
    (statement) =>
      statement.type === 'ExpressionStatement' &&
      statement.expression.type === 'AssignmentExpression' &&
      dottedName(statement.expression.left) === 'document.createRange',
  );
  if (hasRange) return [];
  return [
    '// user-event needs a real Range, and the test set-up has a stub in its place.',
    `document.createRange = () => new Range()${style.semicolon}`,
  ];
}

/** A declaration that the conversion made into `const title = node.props.title` takes the prop as people do. */
function destructuring(source: Source, { original, style }: Tidying): Edit[] {
  return source.scopes.bindings.flatMap(({ declaration, id, name }) => {
    const read = declaration.type === 'VariableDeclarator' && declaration.id === id ? declaration.init : undefined;
    if (read?.type !== 'MemberExpression' || id.typeAnnotation || memberName(read) !== name || read.computed) return [];
    if (!isMember(read.object) || memberName(read.object) !== 'props' || original.includes(source.slice(declaration)))
      return [];
    return [replacing(id, style.braces([name])), { start: endOf(read.object), end: endOf(read), text: '' }];
  });
}

/** A file that marks its imports of types may be compiled in a way that requires it. */
function withTypesApart(module: string, names: Import['names'], marksTypes: boolean): Import[] {
  const types = names.filter(([name]) => marksTypes && /^[A-Z]/.test(name));
  const imports = [
    { module, names: names.filter((name) => !types.includes(name)) },
    { module, names: types, isType: true },
  ];
  return imports.filter((each) => each.names.length > 0);
}

/** Settles the marked names, adds imports, removes what is no longer used, and comments on the tests that are left. */
export function tidy(marked: Source, tidying: Tidying): Tidied {
  const { idle, style, helperModule } = tidying;
  const declared = withRefs(withSpies(withNamedElements(marked, style), style, tidying.runner), style);
  const { sharedTestId, original } = tidying;
  const source = withoutEqualFunctions(sharedTestId ? withSharedTestIds(declared, sharedTestId, original) : declared);
  const moduleFor = (name: string): string =>
    (name === 'MemoryRouter' && tidying.routerModule) || (moduleOf(name) ?? helperModule);
  const removals = new Removals(source);
  const isEnzymeImport = (name: string): boolean =>
    tidying.dropsEnzyme && isEnzymeModule(moduleOfBinding(source.scopes.lookUp(name, source.ast.program)));
  if (tidying.dropsEnzyme) removeEnzymeSetup(source, removals);
  const wasUsed = (name: string): boolean => !idle.has(name) || isEnzymeImport(name);
  removeUnused(source, removals, wasUsed);
  if (removeUnreadViews(source, removals)) removeUnused(source, removals, wasUsed);
  const names = new Names(source, style, removals, (binding, name) => {
    const module = moduleOfBinding(binding);
    return module === moduleFor(name) || (name === 'act' && /^react(?:-dom\/test-utils)?$/.test(module ?? ''));
  });
  names.settle();
  const statements = cleanUpLines(source, style, tidying.addsCleanup, () => names.import('cleanup', []));
  const byModule = new Map<string, [string, string][]>();
  for (const [name, local] of [...names.imported].sort(([one], [other]) => one.localeCompare(other, 'en'))) {
    const binding = source.scopes.lookUp(local, source.ast.program);
    if (name === 'act' && binding && !removals.has(binding.id)) continue;
    const module = moduleFor(name);
    addTo(byModule, module, [name === 'userEvent' ? 'default' : name, local]);
  }
  const marksTypes = source.ast.program.body.some(
    (statement) =>
      statement.type === 'ImportDeclaration' &&
      [statement, ...statement.specifiers].some((each) => 'importKind' in each && each.importKind === 'type'),
  );
  const imports = [...byModule]
    .flatMap(([module, list]) => withTypesApart(module, list, marksTypes))
    .sort((one, other) => Number(other.module === testingLibrary) - Number(one.module === testingLibrary));
  const all = [...imports, ...tidying.effects, ...hookImports(source, statements.length > 0)];
  const opening = [...(tidying.restoresRange ? restoringRange(source, style) : []), ...statements];
  const added = addImports(source, style, removals, all, opening);
  const [tests, commentEdits] = placeComments(source, tidying);
  const removing = removals.edits(added.replacements);
  // What was renamed or tagged inside a statement that goes, goes with it.
  const stays = (edit: Edit): boolean =>
    !removing.some(({ start, end }) => start <= edit.start && edit.end <= end && edit.start < end && edit.end > start);
  const edits = [
    ...added.edits,
    ...removing,
    ...[...names.edits, ...commentEdits, ...destructuring(source, tidying), ...untypedCalls(source)].filter(stays),
  ].sort((one, other) => one.start - other.start);
  return {
    text: applyEdits(source.text, edits),
    tests: textsOf(source.text, tests, edits),
    modules: all.map(({ module }) => module),
  };
}

function textsOf(text: string, tests: ReadonlyMap<number, Node>, edits: readonly Edit[]): Map<number, string> {
  const texts = new Map<number, string>();
  let first = 0;
  for (const [index, call] of tests) {
    while ((edits[first]?.start ?? Infinity) <= startOf(call)) first++;
    let last = first;
    while ((edits[last]?.start ?? Infinity) < endOf(call)) last++;
    texts.set(index, applyEdits(text, edits.slice(first, last), startOf(call), endOf(call)));
  }
  return texts;
}
