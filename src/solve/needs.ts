import type { Node } from '@babel/types';
import type { Facts } from '../evidence/facts.js';
import { type Trace } from '../trace/trace.js';
import type { Tree, Wrapper } from '../trace/wrapper.js';

/** How many elements or nodes a value holds: exactly one, one or null, or a list. */
export type Card = 'one' | 'maybe' | 'all';

/** Why a test looks something up. As the `subject`, the selector itself is what is checked. */
export type Purpose = 'act' | 'read' | 'text' | 'subject';

/** How a tree is rendered: by Testing Library alone, with a hold on its root, or with a node for everything. */
export const levels = { plain: 0, root: 1, nodes: 2 } as const;

/** What the uses of some wrappers ask of the value that replaces them. Wrappers that meet in one place share one. */
export interface Need {
  level: number;
  asNodes: boolean;
  /** The nodes are read after their tree has changed, and have to show it as it was. */
  isFrozen: boolean;
  card?: Card;
  purpose: Purpose;
  /** One of the wrappers is no root. */
  hasParts: boolean;
  hasRoots: boolean;
  merged?: Need;
}

const cards: readonly (Card | undefined)[] = [undefined, 'one', 'maybe', 'all'];
const purposes: readonly Purpose[] = ['act', 'read', 'text', 'subject'];

const higher = <Item>(order: readonly Item[], one: Item, other: Item): Item =>
  order.indexOf(other) > order.indexOf(one) ? other : one;

/** Needs only grow, so converting again until none does comes to an end. */
export class Needs {
  grew = false;
  // Each by the call that made the wrapper.
  private readonly roots = new Map<Node, Need>();
  private readonly parts = new Map<Node, Need>();
  private readonly items = new Map<Node, Need>();

  constructor(
    trace: Trace,
    facts: Facts,
    private readonly floor: number,
  ) {
    const shared = [...trace.visits.keys()].filter((site) => facts.visits(site).length > 1);
    const meetings = shared.map((site) => facts.visits(site).map(({ wrapper }) => wrapper));
    // A typed variable has one type, whichever test assigns it.
    const typed = [...trace.holders].filter(([id]) => 'typeAnnotation' in id && id.typeAnnotation);
    for (const wrappers of [...meetings, ...typed.map(([, held]) => held.filter((wrapper) => !wrapper.held))]) {
      const [first, ...others] = wrappers.map((wrapper) => this.of(wrapper));
      for (const other of new Set(others)) {
        if (!first || other === first) continue;
        other.merged = first;
        first.hasParts ||= other.hasParts;
        first.hasRoots ||= other.hasRoots;
        first.asNodes = first.hasParts && first.hasRoots;
      }
    }
  }

  at(site: Node, isPart: boolean, isItem = false): Need {
    const table = isItem ? this.items : isPart ? this.parts : this.roots;
    let need = table.get(site);
    if (!need) {
      // A helper module cannot know what its callers do with found nodes, so they always get a list.
      const isList = isPart && !isItem && this.floor === levels.nodes;
      need = {
        level: this.floor,
        asNodes: isList,
        isFrozen: false,
        card: isList ? 'all' : undefined,
        purpose: 'act',
        hasParts: isPart,
        hasRoots: !isPart,
      };
      table.set(site, need);
    }
    while (need.merged) need = need.merged;
    return need;
  }

  of(wrapper: Wrapper): Need {
    return this.at(wrapper.site, wrapper.held !== undefined, wrapper.isItem);
  }

  ofTree(tree: Tree): Need {
    return this.at(tree.site, false);
  }

  raise(need: Need, { level = 0, asNodes = false, isFrozen = false, card, purpose = 'act' }: Partial<Need>): void {
    const raised = {
      level: Math.max(need.level, level),
      asNodes: need.asNodes || asNodes,
      isFrozen: need.isFrozen || isFrozen,
      card: higher(cards, need.card, card),
      purpose: higher(purposes, need.purpose, purpose),
    };
    const isSame =
      raised.level === need.level &&
      raised.asNodes === need.asNodes &&
      raised.isFrozen === need.isFrozen &&
      raised.card === need.card &&
      raised.purpose === need.purpose;
    if (isSame) return;
    Object.assign(need, raised);
    this.grew = true;
  }
}
