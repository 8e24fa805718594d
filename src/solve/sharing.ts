import type { ExportNamedDeclaration, Node } from '@babel/types';
import type { Site } from '../model/steps.js';
import {
  closest,
  contains,
  endOf,
  functionAround,
  isFunction,
  isInBlock,
  isMember,
  parentOf,
  someNode,
  startOf,
} from '../syntax/ast.js';
import { blockAround, type Block } from '../syntax/blocks.js';
import type { Binding } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import type { Analysis } from './analysis.js';

export const isExport = (node: Node | undefined): node is ExportNamedDeclaration =>
  node?.type === 'ExportNamedDeclaration';

/** The bindings that tests share, each with its statement: one in the file's body, or in a function with tests. */
export function sharedDeclarations({ blocks, scopes }: Source): Map<Binding, Node> {
  const owners = new Set<Node | undefined>([undefined]);
  for (const { call } of blocks.values())
    for (let owner = functionAround(call); !owners.has(owner); owner = owner && functionAround(owner))
      owners.add(owner);
  const shared = new Map<Binding, Node>();
  for (const binding of scopes.bindings) {
    const { declaration, id } = binding;
    const own = declaration.type === 'VariableDeclarator' ? parentOf(declaration) : declaration;
    const statement = own && isExport(parentOf(own)) ? parentOf(own) : own;
    if (!statement || !owners.has(functionAround(statement)) || !isInBlock(statement)) continue;
    const isNamed = own?.type === 'VariableDeclaration' || (own && 'id' in own && own.id === id);
    if (isNamed && !someNode(statement, (node) => blocks.has(node))) shared.set(binding, statement);
  }
  return shared;
}

/** A statement that runs for several tests and changes: a hook, a bare statement or a declaration with a value. */
export interface SharedSetup {
  readonly statement: Node;
  readonly tests: readonly Block[];
  /** It can be written again beside itself, for tests that stay on Enzyme. */
  readonly isDeclaration: boolean;
  /** Its code is the same with the helper file and without. */
  isNeutral: boolean;
  /** The statements of a hook that change. */
  readonly changing: Set<Node>;
  /** The `describe` statement around it, where that can be written once for each kind of test. */
  readonly suite?: Node;
}

/** So many characters of set-up may be written twice for each test that becomes plain by it. */
const setupPerTest = 300;

/** Whether the suite around some set-up is better written twice, so that a number of its tests can be plain. */
export function isWorthSplitting({ suite, tests }: SharedSetup, count: number): boolean {
  const sizeOf = (node: Node): number => endOf(node) - startOf(node);
  return (
    suite !== undefined &&
    count > 1 &&
    tests.reduce((rest, { call }) => rest - sizeOf(call), sizeOf(suite)) <= count * setupPerTest
  );
}

const isNeutral = ({ model }: Analysis, site: Site): boolean =>
  (site.kind === 'act' && (site.method === 'unmount' || site.method === 'update')) ||
  (site.kind === 'read' && site.what === 'canUnmount') ||
  (site.kind === 'pass' && model.steps[site.from]?.node.type === 'Identifier') ||
  (site.kind === 'opaque' && site.role === 'act');

const declaresType = ({ type }: Node): boolean => /(?:TypeAlias|Interface)(?:Declaration)?$/.test(type);

/** A suite's `this.show = …`. Two copies of that suite would both run it first, and the second would undo the first. */
function setsSharedField({ blocks }: Source, node: Node): boolean {
  if (node.type !== 'AssignmentExpression' || !isMember(node.left) || node.left.object.type !== 'ThisExpression')
    return false;
  const block = blockAround(node, blocks);
  return block?.kind === 'suite' && block.body === functionAround(node);
}

/** Only a function, or a variable without a value, can be declared a second time without anything running twice. */
export const canCopy = (statement: Node): boolean =>
  isExport(statement) && statement.declaration
    ? canCopy(statement.declaration)
    : statement.type === 'VariableDeclaration'
      ? statement.declarations.every(({ init }) => !init || isFunction(init) || init.type === 'NullLiteral')
      : true;

/** Finds the set-up that changes, directly or because it uses a variable or a function that does. */
export function findSharedSetups(analysis: Analysis): SharedSetup[] {
  const { source, model, trace, reach } = analysis;
  const declarations = sharedDeclarations(source);
  const declared = new Set(declarations.values());
  const copied = new Set<Node>();
  const setups = new Map<Node, SharedSetup>();

  function newSetup(statement: Node, node: Node, block: Block | undefined): SharedSetup {
    const around = block?.kind === 'suite' ? block : blockAround(statement, source.blocks);
    const suite = around?.kind === 'suite' ? parentOf(around.call) : undefined;
    const tests = block && block.kind !== 'suite' ? reach.testsNear(block.body?.body ?? node) : reach.testsAround(node);
    const canSplit =
      suite?.type === 'ExpressionStatement' &&
      !someNode(suite, (below) => setsSharedField(source, below)) &&
      tests.every(({ call }) => contains(suite, call) && parentOf(call)?.type === 'ExpressionStatement');
    return {
      statement,
      tests,
      isDeclaration: declared.has(statement),
      isNeutral: true,
      changing: new Set(),
      suite: canSplit ? suite : undefined,
    };
  }

  function note(node: Node, neutral: boolean): void {
    const home = closest(node, (above) => declared.has(above) || source.blocks.has(above));
    const block = home && source.blocks.get(home);
    if (block?.kind === 'test') return;
    if (home && !block) {
      const isNew = !neutral && !copied.has(home);
      if (isNew) copied.add(home);
      for (const [binding, statement] of declarations)
        if (statement === home && (isNew || !seen.has(binding))) follow(binding, neutral);
      if (canCopy(home)) return;
    }
    const statement =
      home && block?.kind !== 'suite' ? (block ? closest(home, isInBlock) : home) : outermostIn(node, block);
    if (!statement) return;
    const setup = setups.get(statement) ?? newSetup(statement, node, block);
    setups.set(statement, setup);
    setup.isNeutral &&= neutral;
    const inHook =
      block?.body && !neutral
        ? [node, ...ancestorsOf(node)].find((above) => parentOf(above) === block.body?.body)
        : undefined;
    if (!neutral) setup.changing.add(inHook ?? statement);
  }

  const seen = new Set<Binding>();
  function follow(binding: Binding, neutral: boolean): void {
    seen.add(binding);
    for (const reference of binding.references)
      if (!model.examples.some((call) => contains(call, reference))) note(reference, neutral);
  }

  // The new type in an alias or an interface is `any`, which suits every test.
  const isOwn = (site: Site): boolean =>
    site.kind !== 'opaque' ||
    (site.role !== 'shared-tests' && !(site.role === 'type' && closest(site.node, declaresType)));
  const ownSites = model.sites.filter(isOwn);
  for (const site of ownSites) note(site.node, isNeutral(analysis, site));
  for (const binding of declarations.keys())
    if (trace.holders.has(binding.id) && !seen.has(binding)) follow(binding, true);
  return [...setups.values()];
}

const ancestorsOf = (node: Node): Node[] => {
  const parent = parentOf(node);
  return parent ? [parent, ...ancestorsOf(parent)] : [];
};

/** The statement of a suite's body, or of the file, that a node is in; for a suite's own table, the suite. */
function outermostIn(node: Node, suite: Block | undefined): Node | undefined {
  const line = [node, ...ancestorsOf(node)];
  const own = line.find((above) =>
    suite ? parentOf(above) === suite.body?.body : parentOf(above)?.type === 'Program',
  );
  return own ?? (suite && closest(suite.call, isInBlock));
}
