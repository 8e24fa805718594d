import type { Node } from '@babel/types';
import { mark, variable, type Role } from '../model/names.js';
import type { Analysis } from '../solve/analysis.js';
import { plainTier, type Solution } from '../solve/index.js';
import { canCopy, sharedDeclarations } from '../solve/sharing.js';
import {
  closest,
  contains,
  isFunction,
  isMember,
  keyName,
  memberName,
  parentOf,
  walk,
  withoutCasts,
} from '../syntax/ast.js';
import { moduleOfBinding } from '../syntax/imports.js';
import type { Binding } from '../syntax/scopes.js';
import type { Wrapper } from '../trace/types.js';
import { is } from '../trace/values.js';
import type { SharedForm } from '../transforms/rule-context.js';
import { formsHeldBy } from '../transforms/types.js';
import type { Changes } from './changes.js';
import { sideOf } from './division.js';

/** Gives marked names to the variables that no longer hold a wrapper, and to the copies of shared declarations. */
export class Variables {
  /** Declarations that are written more than once: for each of these tiers, and as they were if any test is left. */
  private readonly copies = new Map<Node, readonly number[]>();
  private readonly copied = new Map<Binding, Node>();
  private readonly renamed = new Set<Binding>();
  /** Names that become something other than a variable: a key `view`, or Testing Library's `act`. */
  private readonly fixed = new Map<Node, string>();
  private renamesKey = false;

  constructor(
    private readonly analysis: Analysis,
    private readonly solution: Solution,
    private readonly changes: Changes,
    isHelperModule: boolean,
  ) {
    const { source, trace } = analysis;
    const crossing = [...trace.foreignCalls.values()].flat().flatMap(({ args, result }) => [...args, result]);
    const sharesKey = crossing.some((value) => is(value, 'object') && value.fields.has('wrapper'));
    const isSeenElsewhere = sharesKey || isHelperModule || trace.sharedTests.size > 0;
    if (!solution.keepsEnzyme && !isSeenElsewhere) this.findKeys();
    for (const binding of source.scopes.bindings) {
      if (trace.holders.has(binding.id) && this.roleOf(binding)) this.rename(binding);
      const isOldAct = binding.name === 'act' && moduleOfBinding(binding) === 'react-dom/test-utils';
      for (const name of isOldAct && !solution.keepsEnzyme ? binding.references : []) this.fix(name, `${mark}act`);
    }
    this.findCopies(isHelperModule);
  }

  private fix(node: Node, name: string): void {
    this.fixed.set(node, name);
    this.changes.touch(node);
  }

  private tiersAt(node: Node): number[] {
    const { tiers, left } = this.solution;
    const { reach, model } = this.analysis;
    const tests = model.examples.some((call) => contains(call, node)) ? [] : reach.testsNear(node);
    // A test that does not use Enzyme goes with the converted ones.
    const own = tests.flatMap((test) => tiers.get(test) ?? (left.has(test) ? [] : Math.min(...tiers.values())));
    return [...new Set(own)];
  }

  private rename(binding: Binding): void {
    this.renamed.add(binding);
    const isCopy = this.copies.get(this.copied.get(binding) ?? binding.id)?.length !== 1 && this.copied.has(binding);
    for (const name of [binding.id, ...binding.references]) {
      const tiers = this.tiersAt(name);
      if ((name === binding.id && this.copied.has(binding)) || (!isCopy && tiers.length > 0)) this.changes.touch(name);
      for (const tier of isCopy && name !== binding.id ? tiers : []) this.changes.touch(name, tier);
    }
  }

  formsOf(binding: Binding, tier?: number): SharedForm[] {
    const sites = this.analysis.trace.holders.get(binding.id) ?? [];
    const isOwn = (test: { block: { call: Node } }): boolean => contains(test.block.call, binding.id);
    const groups = this.solution.groups.filter((group) => tier === undefined || group.tier === tier);
    const own = sites.length > 0 ? groups.find(({ tests }) => tests.some(isOwn)) : undefined;
    return (own ? [own] : sites.length > 0 ? groups : []).flatMap(({ ctx }) => formsHeldBy(ctx, binding.id));
  }

  private roleOf(binding: Binding, tier?: number): Role | undefined {
    const { declaration, id, name } = binding;
    const isPlain =
      declaration.type === 'VariableDeclarator'
        ? declaration.id === id || this.renamesKey
        : isFunction(declaration) && (declaration.params.includes(id) || this.renamesKey);
    const forms = isPlain ? this.formsOf(binding, tier) : [];
    if (forms.length === 0) return undefined;
    if (forms.every(({ hasParts }) => !hasParts)) return 'view';
    const saysWrapper = forms.every(({ hasParts }) => hasParts) && name.toLowerCase().includes('wrapper');
    return saysWrapper ? (forms.some(({ asNodes }) => asNodes) ? 'node' : 'element') : undefined;
  }

  /** Objects carry a render's result as `view` where they had a `wrapper`, if every key of that name is for one. */
  private findKeys(): void {
    const { source, trace } = this.analysis;
    if (source.scopes.bindings.some(({ name }) => name === 'view')) return;
    const uses: [key: Node, wrappers: readonly Wrapper[]][] = [];
    const heldAt = (node: Node): Wrapper[] =>
      trace.holders.get(node) ?? (trace.visits.get(withoutCasts(node)) ?? []).map(({ wrapper }) => wrapper);
    let isTaken = false;
    walk(source.ast.program, (node) => {
      const name = isMember(node) ? memberName(node) : 'key' in node && node.key ? keyName(node) : undefined;
      isTaken ||= name === 'view';
      if (name !== 'wrapper') return;
      const write = parentOf(node);
      const value = write?.type === 'AssignmentExpression' && write.left === node ? write.right : node;
      if (isMember(node)) uses.push([node.property, heldAt(value)]);
      else if ('key' in node && node.key)
        uses.push([node.key, node.type === 'ObjectProperty' ? heldAt(node.value) : []]);
    });
    const isForRoots = ([key, wrappers]: (typeof uses)[number]): boolean =>
      key.type === 'Identifier' && wrappers.length > 0 && wrappers.every(({ held }) => !held);
    this.renamesKey = !isTaken && uses.length > 0 && uses.every(isForRoots);
    for (const [key] of this.renamesKey ? uses : []) {
      this.fix(key, 'view');
      // In `{ wrapper }`, the value is what gets written.
      const property = parentOf(key);
      if (property?.type === 'ObjectProperty') this.changes.touch(property.value);
    }
  }

  /** A declaration that changes is copied for whoever needs it otherwise, and so is each that uses such a copy. */
  private findCopies(isHelperModule: boolean): void {
    const { keepsEnzyme, sharedTrees, tiers } = this.solution;
    const moved = new Set<Node>(sharedTrees.moved.flat());
    const pending = sharedDeclarations(this.analysis.source);
    const first = Math.min(...tiers.values());
    for (let count = 0; count !== pending.size && tiers.size > 0;) {
      count = pending.size;
      for (const [binding, statement] of pending) {
        const touching = this.changes.touched.get(statement);
        const own = touching?.toSorted((one, other) => one - other) ?? [];
        // In `let Host, wrapper`, a name that does not change is not copied with its neighbour.
        const its = this.changes.touched.get(binding.declaration);
        const isHeld =
          this.formsOf(binding).length > 0 && binding.references.some((use) => this.tiersAt(use).length > 0);
        const isNeeded = keepsEnzyme ? its !== undefined || isHeld : own.length > 1 && !!its;
        if (!isNeeded || moved.has(statement)) continue;
        pending.delete(binding);
        this.copies.set(statement, own.length > 0 ? own : [first]);
        this.copied.set(binding, statement);
        this.changes.touch(statement);
        this.rename(binding);
      }
    }
    // A function that is named for Enzyme's wrapper or renderer gets a name for what it does now.
    for (const [binding, statement] of isHelperModule ? [] : pending)
      if (this.changes.touched.get(statement)?.length && isMisnamed(binding)) this.rename(binding);
  }

  /** Those of a copied statement's declarators that are written only once. */
  uncopiedIn(statement: Node): Node[] {
    const copied = new Set([...this.copied.keys()].map(({ declaration }) => declaration));
    return statement.type === 'VariableDeclaration' ? statement.declarations.filter((each) => !copied.has(each)) : [];
  }

  /** The tiers that a declaration is written for. Each copy of a suite runs only what its own tests need. */
  tiersOn(side: number | undefined, statement: Node): readonly number[] | undefined {
    const tiers = this.copies.get(statement);
    if (!tiers || side === undefined || this.solution.keepsEnzyme || canCopy(statement)) return tiers;
    return this.isIdleOn(side, statement) ? [] : tiers.filter((tier) => sideOf(tier) === side);
  }

  /** Whether a declaration only looks something up, and nothing on a side uses that. */
  private isIdleOn(side: number, statement: Node): boolean {
    const steps = this.analysis.model.steps.filter(({ node }) => contains(statement, node));
    const onlyLooks = steps.every(
      ({ kind, node }) => kind === 'lookup' || kind === 'pass' || node.type === 'Identifier',
    );
    const isIdleUse = (use: Node): boolean => {
      const home = closest(use, (above) => this.copies.has(above));
      return home ? this.isIdleOn(side, home) : this.tiersAt(use).every((tier) => sideOf(tier) !== side);
    };
    return (
      onlyLooks &&
      !canCopy(statement) &&
      [...this.copied].every(([{ references }, own]) => own !== statement || references.every(isIdleUse))
    );
  }

  /** The marked name that an identifier has in the code of a tier; undefined where it stays as it is. */
  nameAt(node: Node, tier: number): string | undefined {
    const binding =
      node.type === 'Identifier' || node.type === 'JSXIdentifier'
        ? this.analysis.source.scopes.bindingOf(node)
        : undefined;
    if (this.fixed.has(node) || !binding || !this.renamed.has(binding)) return this.fixed.get(node);
    const tiers = this.copies.get(this.copied.get(binding) ?? node);
    if (!tiers || tiers.length === 1)
      return variable(binding.name, this.roleOf(binding, tiers ? undefined : tier) ?? this.roleOf(binding) ?? 'copy');
    const own = tiers.includes(tier) ? tier : (tiers[0] as number);
    const isShallow = this.analysis.trace.trees.some(({ renderer }) => renderer === 'shallow');
    return variable(
      binding.name,
      this.roleOf(binding, own) ?? (own === plainTier ? 'copy' : isShallow ? 'shallow' : 'tracked'),
      String(own),
    );
  }
}

const isMisnamed = ({ name, declaration }: Binding): boolean =>
  isFunction(declaration.type === 'VariableDeclarator' ? declaration.init : declaration) &&
  /^(?:mount|shallow)|Wrapper/.test(name);
