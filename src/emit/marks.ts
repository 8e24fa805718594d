/**
 * Transforms cannot know which names will be free, or which variables will still be needed. They write marked names,
 * which are valid identifiers, and `finish` settles them once the whole file is there. The mark is within Latin-1, since
 * V8 stores a text with any other character at twice the size.
 */
export const mark = 'þÞ';

export const testingLibrary = '@testing-library/react';

const fromTestingLibrary = [
  'act',
  'cleanup',
  'createEvent',
  'fireEvent',
  'render',
  'screen',
  'within',
  'RenderResult',
] as const;

const fromHelperFile = [
  ...['renderComponent', 'renderShallow', 'renderShallowUntil', 'renderStubbed', 'renderTracked'],
  ...['getByComponent', 'getAllByComponent', 'queryByComponent', 'queryAllByComponent'],
  ...[
    'callHandlers',
    'callProp',
    'containsJsx',
    'frozen',
    'hasClass',
    'isJsx',
    'nodeOf',
    'propsOf',
    'snapshotOf',
    'textOf',
  ],
  ...['TreeNode', 'TreeResult'],
] as const;

export type LibraryName =
  (typeof fromTestingLibrary)[number] | (typeof fromHelperFile)[number] | 'userEvent' | 'renderToStaticMarkup';

/** A name that the file will have to import. */
export const library = (name: LibraryName): string => mark + name;

/** The module of an imported name; undefined for the helper file. */
export function moduleOf(name: string): string | undefined {
  if (name === 'userEvent') return '@testing-library/user-event';
  if (name === 'renderToStaticMarkup') return 'react-dom/server';
  return (fromTestingLibrary as readonly string[]).includes(name) ? testingLibrary : undefined;
}

export const usesHelperFile = new RegExp(`${mark}(?:${fromHelperFile.join('|')})\\b`);

/** The test's user-event session. With `immediate` it waits for no timer, as fake timers require. */
export const user = (immediate: boolean): string => `${mark}${immediate ? 'immediateUser' : 'user'}`;

/** What a variable holds after the conversion; a `twin` is the converted copy of a helper that left tests still use. */
export type Role = 'view' | 'element' | 'node' | 'twin';

export const variable = (name: string, role: Role, serial = ''): string => `${name}${mark}${role}${mark}${serial}`;

export function parseVariable(name: string): { name: string; role: Role } | undefined {
  if (!name.includes(mark)) return undefined;
  const [original, role] = name.split(mark);
  return original && role ? { name: original, role: role as Role } : undefined;
}

/** Follows a test's callee, so that the test can be found again. */
export const testTag = (index: number): string => `/*${mark}${index}*/`;

/** Starts the one comment above a test that is left. */
export const todo = 'TODO(enzyme-to-rtl)';
