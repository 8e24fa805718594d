import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { convertProject } from '../../src/index.js';
import { environmentOf } from '../../src/project/project.js';
import { renderHelperOf } from '../../src/project/providers.js';
import { jestProject, packageWith } from '../fixtures/project.js';
import { runTests } from '../fixtures/runners.js';
import { temporaryProject, writeFiles, type Files } from '../project/temporary-project.js';

const store = `import { createStore } from 'redux';
export default function makeStore() {
  return createStore(() => ({ unread: 2 }));
}
`;

const inbox = `import React from 'react';
import { useSelector } from 'react-redux';
export const Unread = ({ label }) => <p><b>{label}</b><i>{useSelector(({ unread }) => unread)}</i></p>;
export const Inbox = () => <main><Unread label="New" /></main>;
`;

const test = `import { shallow } from 'enzyme';
import React from 'react';
import { Inbox, Unread } from './Inbox';

it('labels the count', () => {
  expect(shallow(<Inbox />).find(Unread).prop('label')).toBe('New');
});
`;

const dependencies = { 'react-redux': '7', redux: '4' };

const appWith = (storeText: string): string =>
  packageWith({
    ...jestProject,
    'package.json': { ...(jestProject['package.json'] as object), dependencies },
    'src/store.js': storeText,
    'src/Inbox.jsx': inbox,
    'src/Inbox.test.jsx': test,
  });

const [app, onlineApp] = [appWith(store), appWith(`${store}new XMLHttpRequest().send();\n`)];
const nodeApp = appWith(store);

it("writes a helper around the app's store, with which the test still fails when it should", async () => {
  const { report } = await convertProject({ cwd: app, paths: ['src'], force: true, verify: true });
  expect(report.files[0]!.tests).toMatchObject([{ isPlain: true, verdict: 'verified' }]);
  expect(readFileSync(join(app, 'src/Inbox.test.jsx'), 'utf8')).toContain('renderWithProviders(<Inbox />)');
  expect(readFileSync(join(app, 'src/render-with-providers.jsx'), 'utf8')).toContain("from './store'");
  writeFiles(app, { 'src/Inbox.jsx': inbox.replace('New', 'Old') });
  expect((await runTests(app, 'jest')).failed).toMatchObject([{ name: 'labels the count' }]);
}, 120_000);

it('keeps the stubs where loading the store would send a request', async () => {
  const { report } = await convertProject({ cwd: onlineApp, paths: ['src'], force: true, verify: true });
  expect(report.files[0]!.tests).toMatchObject([{ isPlain: false, verdict: 'verified' }]);
  expect(existsSync(join(onlineApp, 'src/render-with-providers.jsx'))).toBe(false);
}, 120_000);

function helperFor(packages: object, files: Files = {}) {
  const root = temporaryProject({ 'package.json': { dependencies: packages }, 'src/a.test.js': '', ...files });
  return renderHelperOf(environmentOf(join(root, 'src/a.test.js'), {}));
}

it('nests the providers of the libraries that the package depends on', () => {
  const packages = { ...dependencies, 'react-intl': '5', 'react-router-dom': '5', 'react-query': '3' };
  const files = { 'src/app/store/index.js': 'export const store = configureStore({ reducer });' };
  const { text } = helperFor(packages, files)!;
  expect(text).toContain("import { store } from './app/store';");
  expect(text!.match(/<\w.*>/g)).toEqual([
    '<Provider store={store}>',
    '<QueryClientProvider client={client}>',
    '<IntlProvider locale="en">',
    '<MemoryRouter>{children}</MemoryRouter>',
  ]);
});

it('puts the fields of redux-form into a form, where there is a store for it', () => {
  const packages = { ...dependencies, 'redux-form': '8' };
  const { text } = helperFor(packages, { 'src/store.js': 'export default createStore(reducer);' })!;
  expect(text).toContain("const Form = reduxForm({ form: 'test' })(({ children }) => <>{children}</>);");
  expect(text).toContain('<Provider store={store}>\n      <Form>{children}</Form>');
  expect(helperFor(packages)).toBeUndefined();
});

it.each([
  ['8', undefined],
  ['10', "import HTML5Backend from 'react-dnd-html5-backend';"],
  ['14', "import { HTML5Backend } from 'react-dnd-html5-backend';"],
])('imports the backend of React DnD %s as that exports it', (version, line) => {
  const helper = helperFor({ 'react-dnd': version, 'react-dnd-html5-backend': version });
  expect(helper?.text?.match(/import.*backend';/)?.[0]).toBe(line);
});

it('gives a store that takes the history the router that is connected to it', () => {
  const packages = { ...dependencies, history: '4', 'connected-react-router': '6', 'react-router-dom': '5' };
  const files = {
    'src/store.ts': 'export default (state = {}, history: History) => createStore(reducer(history), state);',
  };
  const { text } = helperFor(packages, files)!;
  expect(text).toContain('const history = createMemoryHistory();\n  const appStore = createStore(undefined, history);');
  expect(text).toContain('<ConnectedRouter history={history}>{children}</ConnectedRouter>');
});

it('writes none for a router alone, for a store that needs arguments, or beside a helper of the project', () => {
  expect(helperFor({ 'react-router-dom': '5' })).toBeUndefined();
  expect(helperFor(dependencies, { 'src/store.ts': 'export default (api: Api) => createStore(api);' })).toBeUndefined();
  const own = "import * as library from '@testing-library/react';\nexport const render = library.render;";
  expect(helperFor(dependencies, { 'src/store.js': store, 'src/test-utils.js': own })).toEqual({
    module: expect.stringContaining('test-utils.js'),
    name: 'render',
  });
});

const main = (elements: string, more = ''): string => `import { ThemeProvider, createTheme } from 'styles';
import { HelmetProvider } from 'react-helmet-async';
import { AuthProvider } from 'auth';
import palette, { dark } from '../look/palette.js';
${more}
export const Root = ({ isDark, own }) => ${elements};
`;

it("takes the harmless providers of the app's root, with what their props are made of", () => {
  const elements = `<AuthProvider><HelmetProvider><ThemeProvider mode="auto" theme={isDark ? dark : theme}>
    <App /></ThemeProvider></HelmetProvider></AuthProvider>`;
  const { text } = helperFor(
    {},
    {
      'src/app/Root.js': main(elements, 'const theme = createTheme(palette);'),
      'src/app/deeper/index.js': main('<ThemeProvider theme={dark} />'),
    },
  )!;
  expect(text).toContain(
    "import { ThemeProvider, createTheme } from 'styles';\nimport palette from './look/palette';\n",
  );
  expect(text).toContain('  const theme = createTheme(palette);\n');
  expect(text!.match(/<\w.*>/g)).toEqual([
    '<HelmetProvider>',
    '<ThemeProvider mode="auto" theme={theme}>{children}</ThemeProvider>',
  ]);
});

it.each(['src/__tests__/mountWithTheme.js', 'src/lib/test_util.tsx', '.storybook/preview.js'])(
  'takes those of %s',
  (path) => {
    const files = {
      'src/index.js': main('<ThemeProvider theme={own} />'),
      [path]: main('<ThemeProvider theme={dark} />'),
    };
    expect(helperFor({}, files)?.text).toContain('<ThemeProvider theme={dark}>');
  },
);

it.each([
  'theme={own}',
  'theme={this.theme}',
  'theme={() => dark}',
  'theme={later}',
  'theme={window.theme}',
  '{...dark}',
])('takes no provider with %s', (attribute) => {
  const files = { 'src/app/index.js': main(`<ThemeProvider ${attribute} />`, 'let later = dark;') };
  expect(helperFor({}, files)).toBeUndefined();
});

it("takes the project's own ThemeProvider only where no library's provider could be spoiled by it", () => {
  const files = { 'src/App.js': "import ThemeProvider from './theme';\nexport default () => <ThemeProvider />;" };
  expect(helperFor({}, files)?.text).toContain('<ThemeProvider>{children}</ThemeProvider>');
  expect(helperFor({ 'react-intl': '5' }, files)?.text).not.toContain('ThemeProvider');
});

it('does without the one provider that cannot load, also where the runner gives no DOM', async () => {
  const { jest } = jestProject['package.json'] as { jest: object };
  writeFiles(nodeApp, {
    'package.json': {
      ...(jestProject['package.json'] as object),
      jest: { ...jest, testEnvironment: 'node' },
      dependencies: { ...dependencies, 'react-intl': '5' },
    },
  });
  const { report } = await convertProject({ cwd: nodeApp, paths: ['src'], force: true, verify: true });
  expect(report.files[0]!.tests).toMatchObject([{ isPlain: true, verdict: 'verified' }]);
  expect(report.notices).toEqual([expect.stringContaining('do without the provider from react-intl')]);
  expect(readFileSync(join(nodeApp, 'src/render-with-providers.jsx'), 'utf8')).not.toContain('Intl');
}, 120_000);

it('gives IntlProvider the messages that the root gives it, and takes a router from react-router', () => {
  const root = `import { IntlProvider } from 'react-intl';
import texts from './texts.json';
render(<IntlProvider locale="de" messages={texts}><App /></IntlProvider>);`;
  const { text } = helperFor(
    { 'react-intl': '5', 'react-router': '6' },
    { 'src/index.jsx': root, 'src/texts.json': {} },
  )!;
  expect(text).toContain('<IntlProvider locale="de" messages={texts}>');
  expect(text).toContain("import { MemoryRouter } from 'react-router';");
});
