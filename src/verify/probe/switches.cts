import type { Argument, HandlerCall } from '../replay-plan.js';

const mostCalls = 500;

/** What the components that `mutants/instrument.ts` rewrote have asked since the last `reset`. */
const state = {
  active: undefined as number | undefined,
  reached: new Set<number>(),
  calls: [] as HandlerCall[],
  steps: 0,
  /** More steps than these are taken for an endless loop. */
  mostSteps: Infinity,
};

const isPrimitive = (value: unknown): boolean => value !== undefined && Object(value) !== value;

function argumentOf(value: unknown): Argument {
  if (typeof value !== 'object' || value === null) return isPrimitive(value) ? String(value) : null;
  try {
    const { type = 'change', target } = value as { type?: unknown; target?: { value?: unknown; checked?: unknown } };
    const isEvent = target !== undefined || 'preventDefault' in value;
    const changed = type === 'change' || type === 'input' ? { value: target?.value, checked: target?.checked } : {};
    const fields = Object.entries(isEvent ? changed : value).filter(([, field]) => isPrimitive(field));
    return Object.fromEntries(fields.map(([name, field]) => [name, String(field)]));
  } catch {
    return null;
  }
}

/** What the components call. */
const switches = {
  on(id: number): boolean {
    if (++state.steps > state.mostSteps && state.active !== undefined) {
      state.active = undefined;
      throw new Error('An endless loop');
    }
    if (state.active === undefined) state.reached.add(id);
    return id === state.active;
  },
  handler(handler: number, args: readonly unknown[]): void {
    if (state.active === undefined && state.calls.length < mostCalls) {
      state.calls.push({ handler, args: args.map(argumentOf) });
    }
  },
};

function reset(active?: number, mostSteps = Infinity): void {
  Object.assign(state, { active, mostSteps, reached: new Set(), calls: [], steps: 0 });
}

export = { state, switches, reset };
