import contained = require('./contained.cjs');
import log = require('../log.cjs');
import observer = require('./observe.cjs');

type Fields = Record<string, unknown>;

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
    simulateEvent(node: unknown, event: string, mock: object): void;
    unmount(): void;
  };
}

/** A context's provider and its value, or a component that needs no props. */
type Around = readonly [type: unknown, props: object | null];

interface Surroundings {
  /** Innermost first. */
  readonly around: readonly Around[];
  readonly legacyContext?: object;
  readonly kind?: 'router' | 'helper';
}

/** The test file that a tree belongs to, from which packages are found. */
interface Home {
  readonly file: string;
  /** The package that has its `MemoryRouter`. */
  readonly router: string;
  /** The project's modules that it reaches. */
  readonly sources: readonly string[];
  /** The packages that those import. */
  readonly packages: readonly string[];
  readonly sought?: readonly string[];
  readonly fleeting?: readonly string[];
  /** Gives a module as the tests have it. */
  readonly load?: (module: string) => unknown;
  /** Under Jest: gives it past any mock. */
  readonly loadActual?: (module: string) => unknown;
  readonly helper?: {
    readonly load: () => unknown;
    /** Set where the project does not have it yet: how to load each module that it imports. */
    readonly needs?: Readonly<Record<string, () => unknown>>;
  };
}

interface Fiber {
  readonly return: Fiber | null;
  readonly type?: { readonly $$typeof?: symbol } | null;
  readonly memoizedProps?: Fields;
  readonly stateNode?: Fields | null;
}

interface Mounting extends Surroundings {
  /** The wrapper whose adapter and options are used. */
  readonly wrapper: object;
  readonly elementsOf: (adapter: Adapter) => unknown[];
}

interface Container {
  remove(): void;
}

interface Page {
  readonly body?: { appendChild(child: Container): Container };
  createElement(tag: string): Container;
}

interface Stage extends Pick<ReturnType<Adapter['createRenderer']>, 'simulateEvent' | 'unmount'> {
  /** The nodes of the elements, as they are at that moment. */
  rendered(): unknown;
}

const optionsOf = (wrapper: object): { adapter: Adapter; context?: object } =>
  observer.privateOf(wrapper, 'options') as { adapter: Adapter };

/** A container in the document, as Testing Library's is. A tooltip, say, looks for its target there. */
function newContainer(): Container | undefined {
  const { document } = globalThis as { document?: Page };
  return document?.body?.appendChild(document.createElement('div'));
}

/** Mounts some elements with the project's own adapter. */
function mount({ wrapper, elementsOf, around, legacyContext }: Mounting): Stage {
  const options = optionsOf(wrapper);
  const { adapter } = options;
  const provided = observer.privateOf(wrapper, 'childContext') as object | undefined;
  const context = { ...options.context, ...provided, ...legacyContext };
  const childContextTypes = Object.fromEntries(Object.keys(context).map((name) => [name, () => null]));
  const elements = elementsOf(adapter);
  const Output = (): unknown => adapter.createElement(Symbol.for('react.fragment'), null, ...elements);
  const place = { attachTo: newContainer(), hydrateIn: undefined };
  const renderer = adapter.createRenderer({ ...options, ...place, mode: 'mount', context, childContextTypes });
  const inner = adapter.createElement(Output);
  try {
    renderer.render(
      around.reduce((child, [type, props]) => adapter.createElement(type, props, child), inner),
      context,
    );
  } catch (error) {
    place.attachTo?.remove();
    throw error;
  }
  return {
    rendered() {
      let top = renderer.getNode();
      while (top && top.type !== Output) top = [top.rendered].flat()[0] as Mounted | null;
      return top?.rendered;
    },
    simulateEvent: (...args) => renderer.simulateEvent(...args),
    unmount() {
      renderer.unmount();
      place.attachTo?.remove();
    },
  };
}

/** The contexts above a DOM element or a class's instance. */
function surroundingsOf(instance: Fields): Surroundings {
  const link = Object.keys(instance).find(
    (key) => /^_+react(?:Internal|Fiber)/.test(key) && key !== '_reactInternalInstance',
  );
  const around: Around[] = [];
  let legacyContext: object | undefined;
  for (let fiber = instance[link ?? ''] as Fiber | null | undefined; fiber; fiber = fiber.return) {
    if (fiber.type?.$$typeof === Symbol.for('react.provider'))
      around.push([fiber.type, { value: fiber.memoizedProps?.value }]);
    legacyContext ??= fiber.stateNode?.__reactInternalMemoizedMergedChildContext as object | undefined;
  }
  return { around, legacyContext };
}

function routerFor({ file, router }: Home): Surroundings | undefined {
  try {
    const { MemoryRouter } = log.load(require.resolve(router, { paths: [file] })) as Fields;
    return MemoryRouter ? { around: [[MemoryRouter, null]], kind: 'router' } : undefined;
  } catch {
    return undefined;
  }
}

/** Whether each module of a helper that has yet to be written can be loaded. Those that cannot are named. */
async function loadsAll({ file, helper }: Home): Promise<boolean> {
  let loads = true;
  for (const [module, load] of Object.entries(helper?.needs ?? {})) {
    const { trouble } = await contained(async () => void (await load()));
    if (trouble) log.emit({ is: 'unloadable', file, module, trouble });
    loads &&= !trouble;
  }
  return loads;
}

/** The contexts that the project's render helper puts around an element. */
async function providedBy(load: () => unknown, wrapper: object): Promise<Surroundings | undefined> {
  // Testing Library adds hooks as it loads, which no runner allows this late.
  const { RTL_SKIP_AUTO_CLEANUP: before = '' } = process.env;
  process.env.RTL_SKIP_AUTO_CLEANUP = 'true';
  let render: ((ui: unknown) => { unmount?(): void }) | undefined;
  const loading = await contained(async () => void (render = (await load()) as typeof render));
  process.env.RTL_SKIP_AUTO_CLEANUP = before;
  if (loading.trouble) return undefined;
  let found: Surroundings | undefined;
  const ref = (element: Fields | null): void => void (found ??= element ? surroundingsOf(element) : undefined);
  const { trouble } = await contained(() => {
    const result = render?.(optionsOf(wrapper).adapter.createElement('span', { ref }));
    return () => result?.unmount?.();
  });
  return found && !trouble ? { ...found, kind: 'helper' } : undefined;
}

/** A module does what it does as it loads only once, so one that reached for the network then stays out. */
const unfit = new WeakSet<object>();

/** What a component may lack when it cannot render by itself: the providers of the project's helper, or its router. */
async function* fallbacksFor(home: Home, wrapper: object): AsyncIterable<Surroundings> {
  const [{ helper }, router] = [home, routerFor(home)];
  // A router alone is simpler than a new module.
  if (router && helper?.needs) yield router;
  const provided =
    helper && !unfit.has(helper) && (await loadsAll(home)) ? await providedBy(helper.load, wrapper) : undefined;
  if (provided) yield provided;
  else if (helper) unfit.add(helper);
  if (router && !helper?.needs) yield router;
}

export = { mount, surroundingsOf, fallbacksFor };
