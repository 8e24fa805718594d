// Declares the spies on child components, restores each after its test, and adds the functions that read their calls.
import type { BlockStatement, Node } from '@babel/types';
import { groupBy } from '../collections/groups.js';
import { parseVariable, spyReaders } from '../model/names.js';
import { closest, contains, endOf, functionAround, isFunction, parentOf, someNode, startOf } from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import { moduleOfStatement } from '../syntax/imports.js';
import { isWrite, type Name } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import { applyEdits, inserting, replacing, type Edit } from './edits.js';
import { startWithComments } from './layout.js';
import type { Style } from './style.js';

type Uses = readonly [name: string, uses: readonly Name[]];

/** The body of the test that a spy can be a constant of: it is made there, and the test ends with its last statement. */
function bodyOf({ blocks }: Source, uses: readonly Name[]): BlockStatement | undefined {
  const test = blockAround(uses[0] as Name, blocks);
  const body = test?.kind === 'test' && test.body?.body.type === 'BlockStatement' ? test.body.body : undefined;
  const last = body?.body.at(-1);
  const isMadeThere = isWrite(uses[0] as Name) && uses.filter(isWrite).every((write) => blockOf(write) === body);
  const endsInTime = last?.type !== 'ReturnStatement' && (test?.table ?? test?.body?.params.length === 0);
  return isMadeThere && endsInTime && last?.loc?.end.line !== body?.loc?.end.line ? body : undefined;
}

const blockOf = (node: Node): Node | undefined => closest(node, ({ type }) => type === 'BlockStatement');

/** A constant of each test that uses it. For a second render the spy is there already, and only has to be cleared. */
function inOwnTests(source: Source, style: Style, name: string, uses: readonly Name[]): Edit[] | undefined {
  const tests = [...groupBy(uses, (use) => blockAround(use, source.blocks)).values()];
  const edits = tests.map((own) => {
    const [last, [first, ...later]] = [bodyOf(source, own)?.body.at(-1), own.filter(isWrite)];
    if (!last || !first) return undefined;
    const lineEnd = endOf(last) + source.text.slice(endOf(last)).search(/\r?\n/);
    return [
      inserting(startOf(first), 'const '),
      ...later.map((write) => replacing(parentOf(write) ?? write, `${name}.mockClear()`)),
      inserting(lineEnd, `${style.newline}${source.indentOf(last)}${name}.mockRestore()${style.semicolon}`),
    ];
  });
  return edits.every((each) => each !== undefined) ? edits.flat() : undefined;
}

/** The function of the nearest suite around all the uses of a spy. */
function suiteOf({ blocks }: Source, uses: readonly Name[]): Node | undefined {
  const holdsAll = (node: Node): boolean =>
    blocks.get(parentOf(node) ?? node)?.kind === 'suite' &&
    isFunction(node) &&
    uses.every((use) => contains(node, use));
  return closest(uses[0] as Name, holdsAll);
}

/** Variables of a suite or of the file, and a hook there that restores them. */
function inSuite(source: Source, style: Style, suite: Node | undefined, spies: readonly Uses[], type: string): Edit {
  const { newline, semicolon, indent } = style;
  const block = isFunction(suite) && suite.body.type === 'BlockStatement' ? suite.body : source.ast.program;
  const isNeededBy = (statement: Node): boolean =>
    spies.some(([, uses]) => uses.some((use) => contains(statement, use))) ||
    someNode(statement, (node) => source.blocks.has(node));
  const first = block.body.find(isNeededBy) ?? block;
  const isAlwaysSet = (use: Name): boolean => {
    const hook = isWrite(use) ? blockAround(use, source.blocks) : undefined;
    return hook?.kind === 'beforeEach' && functionAround(hook.call) === suite;
  };
  const lines = [
    ...spies.map(([name]) => `let ${name}${source.isTypeScript ? `: ${type}` : ''}${semicolon}`),
    '',
    'afterEach(() => {',
    ...spies.map(
      ([name, uses]) => `${indent}${uses.some(isAlwaysSet) ? '' : `if (${name}) `}${name}.mockRestore()${semicolon}`,
    ),
    `})${semicolon}`,
    '',
  ];
  const margin = source.indentOf(first);
  const text = lines.map((line) => line && margin + line).join(newline) + newline + margin;
  return inserting(startWithComments(source, first), text.slice(margin.length));
}

function readers({ scopes, isTypeScript }: Source, { semicolon }: Style, type: string): string[] {
  const typed = (parameter: string, own: string): string => (isTypeScript ? `${parameter}: ${own}` : parameter);
  const spy = typed('spy', type);
  const bodies = {
    [spyReaders.last]: `(${spy}) => spy.mock.calls[spy.mock.calls.length - 1][0]`,
    [spyReaders.lastWith]: `(${spy}, ${typed('name', 'string')}, ${typed('value', 'unknown')}) => spy.mock.calls.filter(([props]) => props[name] === value).slice(-1)[0][0]`,
  };
  const used = Object.entries(bodies).filter(([name]) => scopes.references.some((use) => use.name === name));
  return used.map(([name, body]) => `const ${name} = ${body}${semicolon}`);
}

export function withSpies(source: Source, style: Style, runner: string | undefined): Source {
  const type = runner === 'vitest' ? "import('vitest').MockInstance" : 'jest.SpyInstance';
  const marked = source.scopes.references.filter(({ name }) => parseVariable(name)?.role === 'spy');
  const spies = Array.from(
    groupBy(marked, ({ name }) => name),
    (spy) => ({ spy, own: inOwnTests(source, style, ...spy) }),
  );
  const shared = spies.flatMap(({ spy, own }) => (own ? [] : [spy]));
  const edits = [
    ...spies.flatMap(({ own }) => own ?? []),
    ...Array.from(
      groupBy(shared, ([, uses]) => suiteOf(source, uses)),
      ([suite, all]) => inSuite(source, style, suite, all, type),
    ),
  ];
  const lines = readers(source, style, type);
  const anchor = source.ast.program.body.findLast((statement) => moduleOfStatement(statement) !== undefined);
  if (lines.length > 0) edits.push(inserting(anchor ? endOf(anchor) : 0, ['', '', ...lines].join(style.newline)));
  return edits.length > 0 ? new Source(source.path, applyEdits(source.text, edits)) : source;
}
