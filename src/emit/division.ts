import type { Node } from '@babel/types';
import { closest, contains, isFunction, isInBlock, parentOf, someNode } from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import type { Analysis } from '../solve/analysis.js';
import type { Solution } from '../solve/index.js';
import { testsOf } from './layout.js';

/** The copy that a test goes to. Plain tests stand with the first tier on the helper file. */
export const sideOf = (tier: number): number => Math.max(tier, 1);

export const leftSide = 0;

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
  private readonly places = new Map<number, Set<Node>>();
  private readonly sides: readonly number[];

  constructor({ source, trace, model }: Analysis, { left, tiers, splitSuites }: Solution, splitsFile: boolean) {
    this.source = source;
    this.sides = [...new Set([1, ...[...tiers.values()].map(sideOf).sort()]), leftSide];
    if (!splitsFile && splitSuites.length === 0) return;
    for (const test of testsOf(source)) this.add(test.call, left.has(test) ? leftSide : sideOf(tiers.get(test) ?? 0));
    // Another module's tests keep their set-up as it was. Split files both keep them, for want of their snapshots' names,
    // unless they need this file's Enzyme code.
    for (const call of splitsFile ? model.examples : trace.sharedTests.keys()) {
      const isAlone = parentOf(call)?.type === 'ExpressionStatement';
      if (isAlone && !someNode(call, (node) => source.blocks.has(node))) this.add(call, leftSide);
    }
  }

  /** Each use of a function that declares tests declares them too. */
  private add(place: Node, side: number): void {
    const places = this.places.get(side) ?? new Set();
    if (places.has(place)) return;
    this.places.set(side, places.add(place));
    const name = factoryAround(place);
    const factory = name && this.source.scopes.bindingOf(name);
    if (!factory) return;
    const sides = addsHooks(this.source, factory.declaration) ? this.sides : [side];
    for (const use of factory.references) for (const each of sides) this.add(use, each);
  }

  private inside(top: Node, side: number): Node[] {
    return [...(this.places.get(side) ?? [])].filter((place) => contains(top, place));
  }

  /** The sides that have tests in a part of the file. */
  sidesIn(top: Node): number[] {
    return this.sides.filter((side) => this.inside(top, side).length > 0);
  }

  /** The statements to remove from a part of the file so that only some sides' tests stay. */
  statementsBesides(stay: readonly number[], top: Node): Node[] {
    const inside = (sides: readonly number[]): Node[] => sides.flatMap((side) => this.inside(top, side));
    const staying = new Set<Node>();
    for (const place of inside(stay)) {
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
    return [
      ...new Set(inside(this.sides.filter((side) => !stay.includes(side))).flatMap((place) => outermost(place) ?? [])),
    ];
  }
}
