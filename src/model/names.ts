/**
 * A strategy cannot know which names will be free, or which variables will still be needed. It writes marked names,
 * which are valid identifiers, and `emit/tidy.ts` settles them once the whole file is there. The mark is within Latin-1,
 * since V8 stores a text with any other character at twice the size.
 */
export const mark = 'þÞ';

export const testingLibrary = '@testing-library/react';

const modules = {
  ...{ act: testingLibrary, cleanup: testingLibrary, createEvent: testingLibrary, fireEvent: testingLibrary },
  ...{ render: testingLibrary, screen: testingLibrary, waitFor: testingLibrary, within: testingLibrary },
  RenderResult: testingLibrary,
  userEvent: '@testing-library/user-event',
  cloneElement: 'react',
  createRef: 'react',
  MemoryRouter: 'react-router-dom',
  renderToStaticMarkup: 'react-dom/server',
} as const;

export type LibraryName = keyof typeof modules;

/** The exports of the helper file. */
export type HelperName =
  | `render${'Component' | 'Output' | 'Shallow' | 'ShallowUntil' | 'Stubbed' | 'Tracked'}`
  | `${'get' | 'query' | 'queryAll'}ByComponent`
  | `call${'Handlers' | 'Prop'}`
  | `${'handler' | 'props' | 'snapshot' | 'text' | 'view'}Of`
  | `${'contains' | 'is'}Jsx`
  | `Tree${'Node' | 'Result'}`
  | 'queryAllBySelector'
  | 'frozen'
  | 'hasClass';

/** The module of an imported name; undefined for the helper file. */
export const moduleOf = (name: string): string | undefined =>
  Object.hasOwn(modules, name) ? modules[name as LibraryName] : undefined;

/** Whether the result of a render has a member of this name. */
export const isViewMember = (name: string): boolean =>
  /^(?:container|baseElement|asFragment|debug|rerender(?:With)?|unmount|root|output|instance|(?:get|query|find)(?:All)?By[A-Z]\w+)$/.test(
    name,
  );

/** The test's user-event session. An immediate one waits for no timer, as fake timers require. */
export const sessions = { usual: `${mark}user`, immediate: `${mark}immediateUser` } as const;

/**
 * What a name stands for after the conversion. A `copy` is the converted form of a declaration that other tests still
 * use as it was; `shallow` and `tracked` are copies for the tests on the helper file.
 */
export type Role = 'view' | 'element' | 'node' | 'ref' | 'spy' | 'copy' | 'shallow' | 'tracked';

/** Names that differ only in their `serial` are different variables with the same preferred names. */
export const variable = (name: string, role: Role, serial = ''): string => `${name}${mark}${role}${mark}${serial}`;

/** The functions that a file gets to put a spy on a component, and to read the props of its calls. */
export const spyFunctions = {
  withStatics: variable('spyWithStatics', 'copy'),
  last: variable('lastProps', 'copy'),
  lastWith: variable('lastPropsWith', 'copy'),
  instanceWith: variable('instanceWith', 'copy'),
  /** Only marks a component of the test file whose declaration has to make it a mock function. */
  mocked: variable('mocked', 'copy'),
} as const;

/** The variable for the JSX of a render. */
export const namedElement = 'ui';

/** The serial of a spy that lasts for a whole suite, as its tree does. */
export const lasting = 'lasting';

export function parseVariable(name: string): { name: string; role: Role } | undefined {
  if (!name.includes(mark)) return undefined;
  const [original, role] = name.split(mark);
  return original && role ? { name: original, role: role as Role } : undefined;
}

/** Follows a test's callee, so that the test can be found again. */
export const testTag = (index: number): string => `/*${mark}${index}*/`;

/** Starts the one comment above a test that is left. */
export const todo = 'TODO(enzyme-to-rtl)';

/** What the made-up tests of a helper module give its helpers, and the function that calls those for them. */
export const standIns = { value: '$any', selector: '$selector', caller: '$use' } as const;
