import type { Node } from '@babel/types';
import { addTo } from '../collections/groups.js';
import { keyName, parentOf, someNode } from '../syntax/ast.js';
import { modulesOf } from './modules.js';
import type { ForeignCall, Moment, Trace } from './trace.js';
import type { Closure, Home, Machine, Value } from './types.js';
import { is, isHolder, partsOf, wrappersIn } from './values.js';

/** Only the test file's nodes know their parents. */
export const isLocal = (node: Node): boolean => parentOf(node) !== undefined;

/** To the test file, a wrapper that another module made comes from the call into that module. */
export function adopted(result: Value, site: Node): Value {
  for (const value of wrappersIn(result)) if (!isLocal(value.site)) Object.assign(value, { site });
  return result;
}

function homeOf({ environment }: Machine, callee: ForeignCall['callee'], self: Value): Home | undefined {
  const { homes } = modulesOf(environment);
  const owner = is(callee, 'closure') && callee.home && isHolder(self) ? homes.get(self) : undefined;
  return homes.get(callee) ?? (owner && { ...owner, members: [...owner.members, keyName(callee.node) ?? ''] });
}

const withParts = (args: readonly Value[]): Value[] => args.flatMap((value) => [value, ...partsOf(value)]);

/** Keeps account of the calls from a test file into the project's other modules. */
export class ForeignCalls {
  /** The call that is being followed. */
  current?: readonly [site: Node, call: ForeignCall];
  /** The calls that gave an object or a function, each with the span of the clock in which it ran. */
  private readonly makers: { readonly made: NonNullable<ForeignCall['maker']>; start: number; end: number }[] = [];

  constructor(private readonly trace: Trace) {}

  follow(
    machine: Machine,
    site: Node,
    { self, ...given }: Moment & Pick<ForeignCall, 'callee' | 'args'> & { readonly self?: Value },
    work: () => Value,
  ): Value {
    const [outer, start, home] = [this.current, machine.now(), homeOf(machine, given.callee, self)];
    const births = [given.callee, self].flatMap((value) => (isHolder(value) ? value.born : []));
    const madeIt = (span: { start: number; end: number }): boolean =>
      births.some((born) => span.start < born && born < span.end);
    const maker = home ? undefined : this.makers.findLast(madeIt)?.made;
    const call: ForeignCall = { ...given, home, maker, steps: [], declared: [], trees: [], given: [] };
    this.current = [site, call];
    try {
      return (call.result = adopted(work(), site));
    } finally {
      this.current = outer;
      if (isHolder(call.result) && !machine.pass) this.makers.push({ made: [site, call], start, end: machine.now() });
      this.note(site, call);
    }
  }

  private note(site: Node, call: ForeignCall): void {
    const { declared, steps, args, callee } = call;
    const { sharedTests, sharedCalls, elementCalls, source } = this.trace;
    const declaresTests = declared.length > 0 && declared.every((kind) => kind === 'suite' || kind === 'test');
    if (declaresTests) sharedTests.set(site, callee.scope.path);
    const wrappers = args.flatMap(wrappersIn);
    const takesWrapper = wrappers.length > 0;
    const hasOwnTests = (): boolean => someNode(site, (node) => source.blocks.has(node));
    const names = new Set(steps.map(({ name }) => name));
    const isMounted = wrappers.every(({ tree }) => tree.renderer === 'mount');
    if (declaresTests && !takesWrapper && !hasOwnTests()) addTo(sharedCalls, site, call);
    else if (names.delete('expect().toHaveStyleRule') && [...names].join() === '' && isMounted) elementCalls.add(site);
    else if (steps.length > 0 || takesWrapper) this.add(site, call);
  }

  private add(site: Node, call: ForeignCall): void {
    if (!this.trace.foreignCalls.get(site)?.includes(call)) addTo(this.trace.foreignCalls, site, call);
    if (!call.maker) return;
    call.maker[1].isMaker = true;
    this.add(...call.maker);
  }

  /** Another module calls a function, which may be one that the test gave it. */
  calledBack(callee: Closure, args: readonly Value[]): void {
    const [, call] = this.current ?? [];
    const wrappers = call ? args.flatMap(wrappersIn) : [];
    if (!call || wrappers.length === 0) return;
    if (callee.scope.path === this.trace.path) call.given.push(...wrappers);
    else call.escapes ||= withParts(call.args).includes(callee);
  }
}
