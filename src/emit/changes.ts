import type { Node } from '@babel/types';
import { addTo } from '../collections/groups.js';
import type { SupportFile } from '../model/conversion.js';
import type { Code } from '../model/code.js';
import type { Need, ProjectImport } from '../model/needs.js';
import type { Analysis } from '../solve/analysis.js';
import type { Solution } from '../solve/index.js';
import { awaitingFunction, statementAround } from '../solve/places.js';
import { isCall, parentOf, someNode } from '../syntax/ast.js';

const hasEffect = (node: Node): boolean =>
  isCall(node) || ['AssignmentExpression', 'AwaitExpression', 'NewExpression', 'UpdateExpression'].includes(node.type);

/** What the tests of one tier change. */
export class TierChanges {
  /** The code that takes the place of an expression. */
  readonly replacements = new Map<Node, Code>();
  /** By statement, those that go before it. One place gets them once, however many steps start from it. */
  readonly preludes = new Map<Node, Map<string, { readonly at: Node; readonly statements: readonly Code[] }>>();
  readonly removals = new Set<Node>();
  readonly asynchronous = new Set<Node>();
  /** The `await` expressions of which only the argument stays. */
  readonly unawaited = new Set<Node>();

  /** Whether a statement has nothing left to do. An `if` that only looks at variables goes with all that it holds. */
  isSpent(node: Node): boolean {
    if (this.removals.has(node)) return true;
    if (node.type === 'ExpressionStatement') return this.replacements.get(node.expression)?.shape === 'nothing';
    if (node.type !== 'IfStatement' || someNode(node.test, hasEffect)) return false;
    const inside = [node.consequent, node.alternate ?? []]
      .flat()
      .flatMap((branch) => (branch.type === 'BlockStatement' ? branch.body : branch));
    return inside.length > 0 && inside.every((each) => !this.preludes.has(each) && this.isSpent(each));
  }
}

/** The choices of a solution, by the places of the file that they touch. */
export class Changes {
  readonly tiers = new Map<number, TierChanges>();
  /** For each place that changes, and all that is around it, the tiers that change it. */
  readonly touched = new Map<Node, number[]>();
  readonly needs: Need[] = [];
  readonly projectImports = new Map<string, ProjectImport>();

  constructor(
    private readonly analysis: Analysis,
    { groups }: Solution,
  ) {
    for (const { tier, choices } of groups) {
      const own = this.tiers.get(tier) ?? new TierChanges();
      this.tiers.set(tier, own);
      for (const [site, code] of choices) {
        if (!('isChained' in site && site.isChained)) own.replacements.set(site.node, code);
        this.touch(site.node, tier);
        this.addPreludes(own, code);
        for (const need of code.needs) this.meet(own, need, tier);
      }
    }
  }

  /** The modules that have to be written for the new imports, converted copies aside. */
  newModules(): SupportFile[] {
    return [...this.projectImports.values()].flatMap(({ path, text }) => (text === undefined ? [] : { path, text }));
  }

  touch(node: Node, tier?: number): void {
    for (let above: Node | undefined = node; above; above = parentOf(above)) {
      const tiers = this.touched.get(above);
      if (tiers && (tier === undefined || tiers.includes(tier))) return;
      if (tier === undefined) this.touched.set(above, []);
      else addTo(this.touched, above, tier);
    }
  }

  /** Preludes come innermost first in a chain, and the later ones of a candidate are the earlier to run. */
  private addPreludes(own: TierChanges, { parts }: Code): void {
    for (const part of parts.toReversed()) {
      const host = part.is === 'prelude' ? statementAround(this.analysis.source, part.at) : undefined;
      if (part.is !== 'prelude' || !host) continue;
      const [first] = part.statements;
      const key = `${part.at.start} ${part.at.end} ${first?.node.type} ${part.statements.length}`;
      for (const statement of part.statements) this.addPreludes(own, statement);
      const known = own.preludes.get(host) ?? new Map();
      if (!known.has(key)) own.preludes.set(host, known.set(key, part));
    }
  }

  /** A spy has to be there before any other statement that goes before a render. */
  private addSpy(own: TierChanges, spy: Need & { is: 'spy' }, tier: number): void {
    const host = statementAround(this.analysis.source, spy.at) ?? spy.at;
    own.preludes.set(
      host,
      new Map([
        [spy.component, { at: spy.at, statements: spy.statements as Code[] }],
        ...(own.preludes.get(host) ?? []),
      ]),
    );
    this.touch(host, tier);
  }

  private meet(own: TierChanges, need: Need, tier: number): void {
    this.needs.push(need);
    if (need.is === 'import') this.projectImports.set(need.name, need);
    if (need.is === 'await') own.asynchronous.add(awaitingFunction(this.analysis.model, need.at) ?? need.at);
    if (need.is === 'spy') this.addSpy(own, need, tier);
    if (need.is === 'no-await') own.unawaited.add(need.node);
    if (need.is !== 'removal') return;
    own.removals.add(need.statement);
    this.touch(need.statement, tier);
  }
}
