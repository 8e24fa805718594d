import type { Argument, HandlerCall } from '../mutants/replay-plan.js';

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

interface Field {
  readonly nodeType?: unknown;
  readonly value?: unknown;
  readonly defaultValue?: unknown;
  readonly checked?: unknown;
}

/**
 * What a change says of its field. React's `Simulate` has no event of the DOM behind it and leaves the field as it is,
 * which no real change can do. So there, an element says something only by a value that the test put into it.
 */
function changeOf(field: Field | undefined, nativeEvent: unknown): object {
  const isSimulated = field?.nodeType !== undefined && !('isTrusted' in Object(nativeEvent));
  if (isSimulated) return field.value === field.defaultValue ? {} : { value: field.value };
  return { value: field?.value, checked: field?.checked };
}

function argumentOf(value: unknown): Argument {
  if (typeof value !== 'object' || value === null) return isPrimitive(value) ? String(value) : null;
  try {
    const { type = 'change', target, nativeEvent } = value as { type?: unknown; target?: Field; nativeEvent?: unknown };
    const isEvent = target !== undefined || 'preventDefault' in value;
    const changed = type === 'change' || type === 'input' ? changeOf(target, nativeEvent) : {};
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
