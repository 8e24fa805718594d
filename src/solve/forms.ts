import type { Node } from '@babel/types';
import { higherCount, joinForms, levels, type Form, type Origin } from '../model/needs.js';
import type { Site } from '../model/steps.js';
import type { SharedForm } from '../transforms/rule-context.js';

interface Cell {
  form: SharedForm;
  /** The steps whose choice rests on the form. */
  readonly readers: Set<Site>;
  merged?: Cell;
}

/** The form of each wrapper. Forms only grow, so choosing again until none does comes to an end. */
export class Forms {
  private readonly cells = { root: new Map<Node, Cell>(), found: new Map<Node, Cell>(), item: new Map<Node, Cell>() };

  /** No tree is rendered at a lower level than `floor`. */
  constructor(private readonly floor: number) {}

  private cellOf({ site, part }: Origin): Cell {
    let cell = this.cells[part].get(site);
    if (!cell) {
      // A helper module cannot know what its callers do with found nodes, so they always get a list.
      const isList = part === 'found' && this.floor === levels.nodes;
      const kinds = { hasParts: part !== 'root', hasRoots: part === 'root' };
      const form = {
        level: this.floor,
        asNodes: part !== 'root' && this.floor === levels.nodes,
        isFrozen: false,
        count: isList ? 'all' : undefined,
        purpose: 'act',
        ...kinds,
      } as const;
      this.cells[part].set(site, (cell = { form, readers: new Set() }));
    }
    while (cell.merged) cell = cell.merged;
    return cell;
  }

  /** Wrappers that meet in one place get one form. Only nodes can stand for a root and for its parts alike. */
  unite(origins: readonly Origin[]): void {
    const [first, ...others] = new Set(origins.map((origin) => this.cellOf(origin)));
    for (const other of first ? others : []) {
      const { form } = (other.merged = first as Cell);
      const [hasParts, hasRoots] = [form.hasParts || other.form.hasParts, form.hasRoots || other.form.hasRoots];
      const count = higherCount(other.form.count, form.count);
      other.merged.form = { ...form, count, hasParts, hasRoots, asNodes: hasParts && hasRoots };
    }
  }

  read(origin: Origin, reader: Site | undefined): SharedForm {
    const cell = this.cellOf(origin);
    if (reader) cell.readers.add(reader);
    return cell.form;
  }

  /** Gives the steps that have to choose again. */
  raise(origin: Origin, wanted: Partial<Form>): Iterable<Site> {
    const cell = this.cellOf(origin);
    const form = joinForms(cell.form, wanted);
    if ((Object.keys(form) as (keyof Form)[]).every((key) => form[key] === cell.form[key])) return [];
    cell.form = { ...cell.form, ...form };
    return cell.readers;
  }
}
