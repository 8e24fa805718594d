// Declares the spies on child components, restores each after its test, and adds the functions that read their calls.
import type { Node } from '@babel/types';
import { groupBy } from '../collections/groups.js';
import { lasting, mark, parseVariable, spyFunctions } from '../model/names.js';
import { closest, contains, endOf, functionAround, isFunction, parentOf, someNode } from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import { moduleOfStatement } from '../syntax/imports.js';
import { isWrite, type Name } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import { keepsTrees } from './clean-up.js';
import { applyEdits, inserting, type Edit } from './edits.js';
import { startWithComments } from './layout.js';
import { withMockedComponents } from './mocked-components.js';
import type { Style } from './style.js';

type Uses = readonly [name: string, uses: readonly Name[]];

const isLasting = (name: string): boolean => name.includes(mark + lasting);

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
  const conditionOf = ([name, uses]: Uses): string => {
    if (isLasting(name) || uses.some(isAlwaysSet)) return '';
    // To restore a spy of an earlier test again would take away the one that a suite keeps.
    const hasRival = source.scopes.references.some((use) => isLasting(use.name) && use.name.startsWith(name));
    return `if (${name}${hasRival ? ` && !${keepsTrees}` : ''}) `;
  };
  const restoring = (spy: Uses): string => `${indent}${conditionOf(spy)}${spy[0]}.mockRestore()${semicolon}`;
  const hooks = groupBy(spies, ([name]) => (isLasting(name) ? 'afterAll' : 'afterEach'));
  const lines = [
    ...spies.map(([name]) => `let ${name}${source.isTypeScript ? `: ${type}` : ''}${semicolon}`),
    '',
    ...[...hooks].flatMap(([hook, own]) => [`${hook}(() => {`, ...own.map(restoring), `})${semicolon}`, '']),
  ];
  const margin = source.indentOf(first);
  const text = lines.map((line) => line && margin + line).join(newline) + newline + margin;
  return inserting(startWithComments(source, first), text.slice(margin.length));
}

function functionsFor({ scopes, isTypeScript }: Source, style: Style, type: string, runner: string): string[] {
  const { semicolon, newline, indent } = style;
  const typed = (parameter: string, own: string): string => (isTypeScript ? `${parameter}: ${own}` : parameter);
  const spy = typed('spy', type);
  const bodies = {
    [spyFunctions.withStatics]: [
      `(${typed('owner', 'any')}, ${typed('name', 'string')}) => {`,
      `${indent}const statics = ${style.braces(['...owner[name]'])}${semicolon}`,
      `${indent}return Object.assign(${runner}.spyOn(owner, name), statics)${semicolon}`,
      '}',
    ].join(newline),
    [spyFunctions.last]: `(${spy}) => spy.mock.calls[spy.mock.calls.length - 1][0]`,
    [spyFunctions.lastWith]: `(${spy}, ${typed('name', 'string')}, ${typed('value', 'unknown')}) => spy.mock.calls.filter(([props]) => props[name] === value).slice(-1)[0][0]`,
    [spyFunctions.instanceWith]: `(${spy}, ${typed('name', 'string')}, ${typed('value', 'unknown')}) => spy.mock.instances.find(({ props }) => props[name] === value)`,
  };
  const used = Object.entries(bodies).filter(([name]) => scopes.references.some((use) => use.name === name));
  return used.map(([name, body]) => `const ${name} = ${body}${semicolon}`);
}

export function withSpies(marked: Source, style: Style, runner: string | undefined): Source {
  const source = withMockedComponents(marked, style, runner === 'vitest' ? 'vi' : 'jest');
  const type = runner === 'vitest' ? "import('vitest').MockInstance" : 'jest.SpyInstance';
  const uses = source.scopes.references.filter(({ name }) => parseVariable(name)?.role === 'spy');
  const spies = groupBy(uses, ({ name }) => name);
  const edits = Array.from(
    groupBy(spies, ([, own]) => suiteOf(source, own)),
    ([suite, all]) => inSuite(source, style, suite, all, type),
  );
  const lines = functionsFor(source, style, type, runner === 'vitest' ? 'vi' : 'jest');
  const anchor = source.ast.program.body.findLast((statement) => moduleOfStatement(statement) !== undefined);
  if (lines.length > 0) edits.push(inserting(anchor ? endOf(anchor) : 0, ['', '', ...lines].join(style.newline)));
  return edits.length > 0 ? new Source(source.path, applyEdits(source.text, edits)) : source;
}
