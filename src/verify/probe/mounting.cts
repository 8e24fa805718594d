import log = require('./log.cjs');
import observer = require('./observe.cjs');

interface Mounted {
  readonly type?: unknown;
  readonly instance?: unknown;
  readonly rendered?: unknown;
}

interface Adapter {
  createElement(type: unknown, props?: object | null, ...children: unknown[]): unknown;
  nodeToElement(node: unknown): unknown;
  createRenderer(options: object): {
    render(element: unknown, context: object): void;
    getNode(): Mounted | null;
    unmount(): void;
  };
}

/** A context's provider and its value, or a component that needs no props. */
type Around = readonly [type: unknown, props: object | null];

interface Mounting {
  /** The wrapper whose adapter and options are used. */
  readonly wrapper: object;
  readonly elementsOf: (adapter: Adapter) => unknown[];
  /** Innermost first. */
  readonly around: readonly Around[];
  readonly legacyContext?: object;
}

/** Mounts some elements with the project's own adapter. `rendered` gives their nodes as they are at that moment. */
function mount({ wrapper, elementsOf, around, legacyContext }: Mounting): { rendered(): unknown; unmount(): void } {
  const options = observer.privateOf(wrapper, 'options') as { adapter: Adapter; context?: object };
  const { adapter } = options;
  const provided = observer.privateOf(wrapper, 'childContext') as object | undefined;
  const context = { ...options.context, ...provided, ...legacyContext };
  const childContextTypes = Object.fromEntries(Object.keys(context).map((name) => [name, () => null]));
  const elements = elementsOf(adapter);
  const Output = (): unknown => adapter.createElement(Symbol.for('react.fragment'), null, ...elements);
  const detached = { attachTo: undefined, hydrateIn: undefined };
  const renderer = adapter.createRenderer({ ...options, ...detached, mode: 'mount', childContextTypes });
  const inner = adapter.createElement(Output);
  renderer.render(
    around.reduce((child, [type, props]) => adapter.createElement(type, props, child), inner),
    context,
  );
  return {
    rendered() {
      let top = renderer.getNode();
      while (top && top.type !== Output) top = [top.rendered].flat()[0] as Mounted | null;
      return top?.rendered;
    },
    unmount: () => renderer.unmount(),
  };
}

/** The router of the project that a test file is in, where it has one. */
function routerFor(file: string): Around | undefined {
  try {
    const { MemoryRouter } = log.load(require.resolve('react-router-dom', { paths: [file] })) as Record<string, unknown>;
    return MemoryRouter ? [MemoryRouter, null] : undefined;
  } catch {
    return undefined;
  }
}

export = { mount, routerFor };
