import type { Node } from '@babel/types';
import { addTo } from '../collections/groups.js';
import type { Maybe } from '../model/tree.js';
import type { Moment, Trace } from './trace.js';
import type { Value } from './types.js';
import { either, is, optionsOf } from './values.js';

/** What a run showed of the file's code, in one test or, for `undefined`, outside any. */
export interface Recording {
  /** For each wrapper that an expression gave, the expression that gave it first. */
  origins(node: Node, test: number | undefined): readonly Node[];
  /** The strings that an expression gave. */
  strings(node: Node, test: number | undefined): readonly string[];
  /** Whether a branch or the body of a function ran in other tests, and not in this one. */
  skips(node: Node, test: number | undefined): boolean;
}

/** The code that runs if a condition holds, and if it does not. */
export function branchesOf(node: Node): (Node | null | undefined)[] {
  if (node.type === 'LogicalExpression') return [node.right];
  return node.type === 'IfStatement' || node.type === 'ConditionalExpression' ? [node.consequent, node.alternate] : [];
}

/** Lets a recording fill in what the source leaves unknown, and choose among what it leaves open. */
export class Guide {
  /** The recording has told something that the source did not. */
  hasHelped = false;
  /** Wrappers that went where the source cannot follow them, and were seen to come back. */
  readonly recovered = new Set<Value>();
  /** Expressions that gave a wrapper which nothing in the file is known to have made. */
  readonly strays = new Map<Node, Moment[]>();

  constructor(
    private readonly trace: Trace,
    private readonly recording: Recording,
  ) {}

  private helps<Result>(result: Result): Result {
    this.hasHelped = true;
    return result;
  }

  valueOf(node: Node, value: Value, moment: Moment): Value {
    if (is(value, 'wrapper')) return value;
    const test = moment.run?.test.index;
    const origins = this.recording.origins(node, test);
    if (origins.length === 0) {
      const strings = is(value, 'unknown') ? this.recording.strings(node, test) : [];
      return strings.length > 0 ? this.helps(either(...strings)) : value;
    }
    const known = optionsOf(value).filter((option) => is(option, 'wrapper'));
    const made = origins.map((origin) => this.trace.visits.get(origin)?.map(({ wrapper }) => wrapper) ?? []);
    if (known.length > 0) {
      const seen = known.filter((wrapper) => made.some((wrappers) => wrappers.includes(wrapper)));
      const isNarrower = made.every(({ length }) => length > 0) && seen.length > 0 && seen.length < known.length;
      return isNarrower ? this.helps(either(...seen)) : value;
    }
    if (!optionsOf(value).some((option) => is(option, 'unknown'))) return value;
    const latest = made.map((wrappers) => wrappers.at(-1));
    if (latest.includes(undefined)) {
      addTo(this.strays, node, moment);
      return this.helps(value);
    }
    for (const wrapper of latest) this.recovered.add(wrapper);
    return this.helps(either(...latest));
  }

  /** The answer to a condition that the source leaves open. */
  answer(condition: Node, moment: Moment): Maybe {
    const [yes, no] = branchesOf(condition).map((branch) => branch && this.skips(branch, moment));
    return yes ? false : no ? true : undefined;
  }

  skips(code: Node, { run }: Moment): boolean {
    return this.recording.skips(code, run?.test.index) && this.helps(true);
  }
}
