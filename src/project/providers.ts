import { dirname, join, relative } from 'node:path';
import { groupBy } from '../collections/groups.js';
import type { SupportFile } from '../model/conversion.js';
import type { Environment, GlobalSource } from './environment.js';
import { glob } from './glob.js';
import { declaredRange, majorVersion } from './manifest.js';
import { specifiersIn } from './may-use-enzyme.js';
import { findRootProviders, translating, type Provider } from './root-providers.js';
import { findStore, type Store } from './store.js';

/** The function that renders an element inside the app's providers. */
export interface RenderHelper extends GlobalSource {
  /** Set where the project has none: the text of the module to write. */
  readonly text?: string;
  /** Of such a module: the packages and the paths that it imports. */
  readonly needs?: readonly string[];
}

/** Those that have a `MemoryRouter`. */
const routerPackages = ['react-router-dom', 'react-router'] as const;

export const routerPackageOf = ({ root }: Environment): string =>
  routerPackages.find((name) => declaredRange(root, name)) ?? routerPackages[0];

const childrenType = '{ children?: React.ReactNode }';

const specifierFrom = (importer: string, module: string): string =>
  relative(dirname(importer), module)
    .replaceAll('\\', '/')
    .replace(/(?:\/index)?\.[jt]sx?$/, '')
    .replace(/^(?!\.\.)/, './');

function reduxProvider({ module, name, isFactory, historyAt }: Store, path: string): Provider {
  const specifier = specifierFrom(path, module);
  const local = name !== 'default' ? name : isFactory ? 'createStore' : 'store';
  const args = historyAt === undefined ? [] : [...Array<string>(historyAt).fill('undefined'), 'history'];
  return {
    tag: 'Provider',
    attributes: ` store={${isFactory ? 'appStore' : local}}`,
    imports: [
      "import { Provider } from 'react-redux';",
      `import ${name === 'default' ? local : `{ ${local} }`} from '${specifier}';`,
      ...(args.length > 0 ? ["import { createMemoryHistory } from 'history';"] : []),
    ],
    prelude: [
      ...(args.length > 0 ? ['const history = createMemoryHistory();'] : []),
      ...(isFactory ? [`const appStore = ${local}(${args.join(', ')});`] : []),
    ],
  };
}

/** A store that takes the history gets its location from the router that is connected to it. */
function routerProvider(has: (name: string) => boolean, store: Store | undefined): Provider | undefined {
  const binding =
    store?.historyAt === undefined ? undefined : ['connected-react-router', 'react-router-redux'].find(has);
  if (binding)
    return {
      tag: 'ConnectedRouter',
      attributes: ' history={history}',
      imports: [`import { ConnectedRouter } from '${binding}';`],
    };
  const router = routerPackages.find(has);
  return router && { tag: 'MemoryRouter', imports: [`import { MemoryRouter } from '${router}';`] };
}

/** React DnD has this provider from version 9, and its backend is a named export from 11. */
function dragProvider(version = 0): Provider | undefined {
  const backend = version < 11 ? 'HTML5Backend' : '{ HTML5Backend }';
  const imports = ["import { DndProvider } from 'react-dnd';", `import ${backend} from 'react-dnd-html5-backend';`];
  return version < 9 ? undefined : { tag: 'DndProvider', attributes: ' backend={HTML5Backend}', imports };
}

/** A `Field` of redux-form renders only inside a form, whose state is in the store. */
function formProvider(isTyped: boolean): Provider {
  const fields = `({ children }${isTyped ? `: ${childrenType}` : ''}) => <>{children}</>`;
  const prelude = [`const Form = reduxForm({ form: 'test' })(${fields});`];
  return { tag: 'Form', imports: ["import { reduxForm } from 'redux-form';"], prelude };
}

/** The well-known providers of the libraries that a package depends on, outermost first. */
function libraryProvidersOf(root: string, path: string): Provider[] {
  const has = (name: string): boolean => declaredRange(root, name) !== undefined;
  const found = has('react-redux') ? findStore(root) : undefined;
  const store = found?.historyAt === undefined || has('history') ? found : found && { ...found, historyAt: undefined };
  const query = ['@tanstack/react-query', 'react-query'].find(
    (name) => has(name) && (majorVersion(root, name) ?? 0) > 2,
  );
  return [
    store && reduxProvider(store, path),
    query && {
      tag: 'QueryClientProvider',
      attributes: ' client={client}',
      imports: [`import { QueryClient, QueryClientProvider } from '${query}';`],
      prelude: ['const client = new QueryClient();'],
    },
    has('react-intl') && {
      tag: 'IntlProvider',
      attributes: ' locale="en"',
      imports: ["import { IntlProvider } from 'react-intl';"],
    },
    has('react-dnd-html5-backend') && dragProvider(majorVersion(root, 'react-dnd')),
    routerProvider(has, store),
    store && has('redux-form') && formProvider(path.endsWith('.tsx')),
  ].filter((provider) => typeof provider === 'object');
}

/** One of the project's own could fail to render, and so it is not put beside those that may be enough by themselves. */
function providersOf(root: string, path: string): Provider[] {
  const specifierOf = (module: string): string => specifierFrom(path, module);
  const translators = findRootProviders(root, specifierOf, translating).filter(({ isOwn }) => !isOwn);
  const known = libraryProvidersOf(root, path).filter(({ tag }) => translators.every((other) => other.tag !== tag));
  const isAlone = known.every(({ tag }) => tag === 'MemoryRouter');
  return [...known, ...translators, ...findRootProviders(root, specifierOf).filter(({ isOwn }) => isAlone || !isOwn)];
}

const moduleOf = (line: string): string => line.slice(line.indexOf("'")).replace("'.", "'~");

/** Each line once, with the names that come from one module in one pair of braces. */
function merged(imports: readonly string[]): string[] {
  return [...groupBy([...new Set(imports)], (line) => (line.includes('{') ? moduleOf(line) : line)).values()].map(
    (lines) =>
      lines.reduce((all, line) => all.replace(' }', `,${line.slice(line.indexOf('{') + 1, line.indexOf('}'))}}`)),
  );
}

function nested([outer, ...inner]: readonly Provider[]): string[] {
  const [open, close] = [`<${outer?.tag}${outer?.attributes ?? ''}>`, `</${outer?.tag}>`];
  return inner.length > 0 ? [open, ...nested(inner).map((line) => `  ${line}`), close] : [`${open}{children}${close}`];
}

function textOf(providers: readonly Provider[], isTyped: boolean): string {
  const typed = (type: string): string => (isTyped ? `: ${type}` : '');
  const imports = [
    "import { render } from '@testing-library/react';",
    "import React from 'react';",
    ...providers.flatMap((provider) => provider.imports),
  ];
  return [
    ...merged(imports).sort((one, other) => (moduleOf(one) < moduleOf(other) ? -1 : 1)),
    '',
    "/** Renders an element inside the app's providers. */",
    `export function renderWithProviders(ui${typed('React.ReactElement')}) {`,
    ...[...new Set(providers.flatMap(({ prelude = [] }) => prelude))].map((line) => `  ${line}`),
    `  const wrapper = ({ children }${typed(childrenType)}) => (`,
    ...nested(providers).map((line) => `    ${line}`),
    '  );',
    '  return render(ui, { wrapper });',
    '}',
    '',
  ].join('\n');
}

/** The packages and the paths that a provider imports. */
const modulesOf = ({ imports }: Provider, importer: string): string[] =>
  specifiersIn(imports.join('\n')).map((name) => (name.startsWith('.') ? join(dirname(importer), name) : name));

function generatedFor(
  { root, helperFile, runner }: Environment,
  unloadable: readonly string[],
): RenderHelper | undefined {
  const isTyped = helperFile.endsWith('.ts');
  const extension = isTyped ? 'tsx' : runner === 'vitest' || glob(['**/*.jsx'], root).length > 0 ? 'jsx' : 'js';
  const module = join(dirname(helperFile), `render-with-providers.${extension}`);
  const providers = providersOf(root, module).filter(
    (one) => !modulesOf(one, module).some((name) => unloadable.includes(name)),
  );
  const needs = [...new Set(providers.flatMap((one) => modulesOf(one, module)))];
  // A router alone is given to `render` as its wrapper.
  return providers.some(({ tag }) => tag !== 'MemoryRouter')
    ? { module, name: 'renderWithProviders', text: textOf(providers, isTyped), needs }
    : undefined;
}

const createHelpers = (): Map<string, RenderHelper | undefined> => new Map();

/** Chooses the render helper for the rest of the run. One that has to be written does without these modules. */
export function chooseRenderHelper(environment: Environment, unloadable: readonly string[]): void {
  const [own, generated] = [environment.renderHelper(), generatedFor(environment, unloadable)];
  // The generated module is on disk for as long as `--verify` runs, and is not the project's yet.
  environment.perRun(createHelpers).set(environment.scope, own && own.module !== generated?.module ? own : generated);
}

/** The project's own render helper, or else one that can be written for it. */
export function renderHelperOf(environment: Environment): RenderHelper | undefined {
  const helpers = environment.perRun(createHelpers);
  if (!helpers.has(environment.scope)) chooseRenderHelper(environment, []);
  return helpers.get(environment.scope);
}

/** The module of that helper, unless it is the project's own. */
export function providersFileOf(environment: Environment): SupportFile[] {
  const { module: path, text } = renderHelperOf(environment) ?? {};
  return path && text ? [{ path, text }] : [];
}
