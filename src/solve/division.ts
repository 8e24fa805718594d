import type { Node } from '@babel/types';
import { closest, contains, isFunction, isInBlock, parentOf, someNode } from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import type { Context } from './context.js';
import { testsOf } from './layout.js';

type Side = 'converted' | 'left';

/** Whether code adds hooks to the suite that it runs in, whose other tests then need it too. */
function addsHooks({ blocks }: Source, code: Node): boolean {
  const suite = blockAround(code, blocks);
  const isHook = (node: Node): boolean => /^(?:before|after)/.test(blocks.get(node)?.kind ?? '');
  return someNode(code, (node) => isHook(node) && blockAround(node, blocks) === suite);
}

/** The name of the declared function that a place is in. */
function factoryAround(place: Node): Node | undefined {
  const named = closest(place, ({ type }) => type === 'FunctionDeclaration' || type === 'VariableDeclarator');
  if (named?.type === 'FunctionDeclaration') return named.id ?? undefined;
  return named?.type === 'VariableDeclarator' && isFunction(named.init) ? named.id : undefined;
}

/** Where a part of a file is written twice: which copy needs each place that declares tests. */
export class Division {
  private readonly source: Source;
  private readonly places = { converted: new Set<Node>(), left: new Set<Node>() };

  constructor({ source, trace, left, options }: Context) {
    this.source = source;
    if (left.size === 0) return;
    for (const test of testsOf(source)) this.add(test.call, left.has(test) ? 'left' : 'converted');
    // Another module's tests keep their set-up as it was. Split files both keep them, for want of their snapshots' names.
    for (const call of options.split ? [] : trace.sharedTests.keys()) {
      const isAlone = parentOf(call)?.type === 'ExpressionStatement';
      if (isAlone && !someNode(call, (node) => source.blocks.has(node))) this.add(call, 'left');
    }
  }

  /** Each use of a function that declares tests declares them too. */
  private add(place: Node, side: Side): void {
    if (this.places[side].has(place)) return;
    this.places[side].add(place);
    const name = factoryAround(place);
    const factory = name && this.source.scopes.bindingOf(name);
    if (!factory) return;
    const sides: Side[] = addsHooks(this.source, factory.declaration) ? ['converted', 'left'] : [side];
    for (const use of factory.references) for (const each of sides) this.add(use, each);
  }

  /** The statements to remove from a part of the file so that one side's tests go. */
  statementsOf(goes: Side, top: Node): Node[] {
    const inside = (side: Side): Node[] => [...this.places[side]].filter((place) => contains(top, place));
    const staying = new Set<Node>();
    for (const place of inside(goes === 'left' ? 'converted' : 'left')) {
      for (let node: Node | undefined = place; node && !staying.has(node); node = parentOf(node)) staying.add(node);
    }
    // A declaration is for `finish` to remove, once it has lost its last use.
    const stays = (statement: Node): boolean =>
      statement === top || staying.has(statement) || statement.type.endsWith('Declaration');
    const outermost = (node: Node): Node | undefined => {
      const statement = closest(node, isInBlock);
      if (!statement || stays(statement)) return undefined;
      return outermost(statement) ?? (addsHooks(this.source, statement) ? undefined : statement);
    };
    return [...new Set(inside(goes).flatMap((place) => outermost(place) ?? []))];
  }
}
