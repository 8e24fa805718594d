import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { convertProject, type TestReport } from '../../src/index.js';
import { jestProject, packageWith } from '../fixtures/project.js';
import { runTests, type Run } from '../fixtures/runners.js';
import { writeFiles } from '../project/temporary-project.js';
import { cases } from './plain-cases.js';
import { imports, parts, withSite } from './plain-parts.js';

const componentsOf = (isBroken: boolean): string =>
  imports +
  Object.values(cases)
    .map(([code, , , breakage], at) => `export const Case${at} = ${isBroken ? code.replace(...breakage) : code};\n`)
    .join('');

const tests = `${imports}import { mount, shallow } from 'enzyme';
import { act } from 'react-dom/test-utils';
import { ${Object.keys(cases).map((_, at) => `Case${at}`)} } from './cases';
${Object.entries(cases)
  .map(
    ([name, [, test]], at) =>
      `\nit('${name}', ${test.includes('await') ? 'async ' : ''}() => {\n  ${test.replace(/\bCase\b/g, `Case${at}`)};\n});\n`,
  )
  .join('')}`;

const helper = `import React from 'react';
import { render } from '@testing-library/react';
import { Locale, Theme } from './parts';
export const renderWithProviders = (ui) => render(<Theme.Provider value={{ tone: 'dark' }}><Locale>{ui}</Locale></Theme.Provider>);
`;

const shared = `${imports}import { mount } from 'enzyme';

const setup = (hint) => {
  const count = 2;
  const tone = 'info';
  const wrapper = mount(<p><Badge tone={tone} count={count} hint={hint} /></p>);
  return wrapper;
};

it('counts', () => {
  expect(setup().text()).toBe('2');
});

it('hints', () => {
  expect(setup('More').find(Badge).key()).toBe(null);
});

describe('with a hook', () => {
  let wrapper;
  beforeEach(() => {
    const props = { count: 3, hint: 'More' };
    wrapper = mount(<p><Badge {...props} /></p>);
  });

  it('counts', () => {
    expect(wrapper.text()).toBe('3');
  });

  it('hints', () => {
    expect(wrapper.find(Badge).key()).toBe(null);
  });

  it('has one element', () => {
    expect(wrapper.find('span')).toHaveLength(1);
  });
});
`;

const either = `${imports}import { mount, shallow } from 'enzyme';
import { Row } from './Row';

const mountRow = (props) => mount(<Row {...props} />);
const shallowRow = (props) => shallow(<Row {...props} />);

it('has a badge', () => {
  expect(shallowRow({ count: 2 }).find(Badge).exists()).toBe(true);
});

it('has a text', () => {
  expect(shallowRow().text()).toBe('None');
});

it('counts', () => {
  expect(mountRow({ count: 2 }).text()).toBe('2');
});
`;

const twoRenderers = `${imports}import { mount, shallow } from 'enzyme';
import { Panel } from './Panel';

const shallowPanel = (props) => shallow(<Panel {...props} />);
const mountPanel = (props) => mount(<Panel {...props} />);

it('has a class', () => {
  expect(shallowPanel().hasClass('panel')).toBe(true);
});

it('has a text', () => {
  expect(mountPanel({ children: 'Hi' }).text()).toBe('Hi');
});
`;

const menu = `import React from 'react';
const move = ({ key, currentTarget }) => key === 'ArrowDown' && currentTarget.lastChild.focus();
export const Menu = () => <div role="menu" onKeyDown={move}><button autoFocus>Cut</button><button>Copy</button></div>;
`;

const focus = `import React from 'react';
import { mount } from 'enzyme';
import { Menu } from './Menu';

it('moves the focus', () => {
  const wrapper = mount(<Menu />, { attachTo: document.body.appendChild(document.createElement('div')) });
  wrapper.find('div').simulate('keyDown', { key: 'ArrowDown' });
  expect(document.activeElement.textContent).toBe('Copy');
});
`;

const root = packageWith(jestProject);
let converted: readonly TestReport[];
let sharing: readonly TestReport[];
let mixed: readonly TestReport[];
let broken: Run;

beforeAll(async () => {
  writeFiles(join(root, 'src'), {
    'parts.jsx': parts,
    'with-site.jsx': withSite,
    'cases.jsx': componentsOf(false),
    'cases.test.jsx': tests,
    'shared.test.jsx': shared,
    'Row.jsx': `${imports}export const Row = ({ count }) => <li>{count ? <Badge count={count} /> : 'None'}</li>;\n`,
    'with-either.test.jsx': either,
    'Menu.jsx': menu,
    'with-focus.test.jsx': focus,
    'Panel.jsx': `${imports}export const Panel = (props) => <div className="panel" {...props} />;\n`,
    'with-test-id.test.jsx': twoRenderers,
    'test-utils.jsx': helper,
  });
  const { report } = await convertProject({ cwd: root, paths: ['src'], force: true, verify: true });
  [converted = [], sharing = [], mixed = []] = report.files.map((file) => file.tests);
  writeFiles(join(root, 'src'), { 'cases.jsx': componentsOf(true), 'Menu.jsx': menu.replace("Down'", "Up'") });
  broken = await runTests(root, 'jest');
}, 300_000);

it.each(Object.entries(cases))('writes %s so that it still fails when it should', (name, [, , becomes]) => {
  const test = converted.find((each) => each.name === name)!;
  expect(test.after).toContain(becomes);
  expect(test.verdict).toBe('verified');
  expect(test.isPlain).toBe(!/ByComponent|snapshotOf|callHandlers|firstRenderOnly/.test(becomes));
  expect(broken.failed.map((each) => each.name)).toContain(name);
});

it('keeps tests plain that share their set-up with one that is not', () => {
  expect(sharing.filter(({ isPlain }) => !isPlain).map(({ name }) => name)).toEqual(['hints', 'with a hook hints']);
  expect(sharing.map(({ verdict }) => verdict)).toEqual(Array(5).fill('verified'));
  expect(readFileSync(join(root, 'src/shared.test.jsx'), 'utf8')).toContain('const setup = setupWith(render);');
});

it('renders for real through a function whose trees have child components in only some tests', () => {
  expect(mixed.map(({ verdict, isPlain }) => [verdict, isPlain])).toEqual(Array(3).fill(['verified', true]));
  expect(readFileSync(join(root, 'src/with-either.test.jsx'), 'utf8').match(/^const .*/gm)).toEqual([
    'const renderRow = (props) => render(<Row {...props} />);',
  ]);
});

it('keeps one of two functions that differ only in a test id', () => {
  expect(readFileSync(join(root, 'src/with-test-id.test.jsx'), 'utf8').match(/^const .*/gm)).toEqual([
    'const renderPanel = (props) => render(<Panel {...props} data-testid="panel" />);',
  ]);
});

it('presses an arrow key where the focus is, inside a menu that takes none', () => {
  expect(readFileSync(join(root, 'src/with-focus.test.jsx'), 'utf8')).toContain("await user.keyboard('{ArrowDown}');");
  expect(broken.failed.map(({ name }) => name)).toContain('moves the focus');
});
