// What `--verify` makes of the code around a test: shared trees, components of the test file, and clean-up.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { convertProject, type TestReport } from '../../src/index.js';
import { jestProject, packageWith } from '../fixtures/project.js';
import { runTests } from '../fixtures/runners.js';
import { writeFiles } from '../project/temporary-project.js';

const beacon = `export const Beacon = () => null;\n`;

const components = `import React from 'react';
import { Beacon } from './Beacon';
export const Theme = React.createContext();
export class Shop extends React.Component {
  state = { visits: 0 };
  visit = () => this.setState({ visits: this.state.visits + 1 });
  render() {
    const { aisle = 1, children } = this.props;
    return (
      <form>
        <input type="search" name="wanted" className="field" />
        <Beacon place={{ aisle }} menu={<b>Offers</b>} />
        {children && React.cloneElement(children, { stock: [aisle] })}
      </form>
    );
  }
}
`;

const head = `import React from 'react';
import { mount, shallow } from 'enzyme';
import { Beacon } from './Beacon';
import { Shop, Theme } from './Shop';
`;

const suites = `${head}
const setup = (props) => ({ props, wrapper: mount(<Shop {...props} />) });

describe('untouched', () => {
  let wrapper;
  beforeAll(() => {
    wrapper = setup({ aisle: 2 }).wrapper;
  });
  it('spies in a hook', () => {
    expect(wrapper.find(Beacon).prop('place')).toEqual({ aisle: 2 });
  });
  it('reads several props', () => {
    expect(wrapper.find('input').props()).toMatchObject({ type: 'search', name: 'wanted' });
  });
});

describe('changed at last', () => {
  const wrapper = mount(<Shop aisle={3} />);
  it('spies in a describe', () => {
    expect(wrapper.find(Beacon).prop('place')).toEqual({ aisle: 3 });
  });
  it('changes last', () => {
    wrapper.instance().visit();
    expect(wrapper.state('visits')).toBe(1);
  });
});

describe('changed at first', () => {
  let wrapper;
  beforeAll(() => {
    wrapper = mount(<Shop aisle={4} />);
  });
  it('changes first', () => {
    wrapper.instance().visit();
    expect(wrapper.state('visits')).toBe(1);
  });
  it('spies for a whole suite', () => {
    expect(wrapper.state('visits')).toBe(1);
    expect(wrapper.find(Beacon).prop('place')).toEqual({ aisle: 4 });
  });
});
`;

const single = `${head}
const Shelf = () => <ul />;
let wrapper;

afterEach(() => {
  if (wrapper) wrapper.unmount();
  wrapper = null;
});

it('mocks a component of the file', () => {
  // eslint-disable-next-line react/jsx-one-expression-per-line
  wrapper = shallow(<Shop aisle={5}><Shelf /></Shop>);
  expect(wrapper.find(Shelf).prop('stock')).toEqual([5]);
});

it('still finds that by its name', () => {
  wrapper = shallow(<Shop><Shelf key="a" /></Shop>);
  expect(wrapper.find('Shelf').key()).toBe('a');
});

it('mocks a component of the test', () => {
  const Rack = () => null;
  wrapper = mount(<Shop aisle={6}><Rack /></Shop>);
  expect(wrapper.find('Rack').props()).toEqual({ stock: [6] });
});

it('takes a ref inside a provider', () => {
  wrapper = mount(<Theme.Provider value="dark"><Shop /></Theme.Provider>);
  wrapper.instance().visit();
  expect(wrapper.state('visits')).toBe(1);
});

it('takes a prop apart', () => {
  wrapper = mount(<Shop />);
  const { name } = wrapper.find('input').props();
  expect(name).toBe('wanted');
});

it('renders a prop', () => {
  wrapper = mount(<Shop />);
  expect(mount(wrapper.find(Beacon).prop('menu')).text()).toBe('Offers');
});
`;

const watched = `${head}
const onError = jest.spyOn(console, 'error');
afterEach(() => {
  expect(onError).not.toHaveBeenCalled();
});

it('unmounts before a hook that checks', () => {
  const wrapper = mount(<Shop />);
  expect(wrapper.find('input').prop('name')).toBe('wanted');
  wrapper.unmount();
});
`;

const resetting = `${head}
const Shelf = () => <ul />;
beforeEach(() => {
  jest.resetAllMocks();
});

it('runs after a reset', () => {
  const wrapper = mount(<Shop aisle={7}><Shelf /></Shop>);
  expect(wrapper.find(Shelf).prop('stock')).toEqual([7]);
});
`;

const root = packageWith(jestProject);
const textOf = (name: string): string => readFileSync(join(root, `src/${name}.test.jsx`), 'utf8');
let converted: Map<string, TestReport>;

beforeAll(async () => {
  writeFiles(join(root, 'src'), {
    'Beacon.jsx': beacon,
    'Shop.jsx': components,
    'suites.test.jsx': suites,
    'single.test.jsx': single,
    'watched.test.jsx': watched,
    'resetting.test.jsx': resetting,
  });
  const { report } = await convertProject({ cwd: root, paths: ['src'], force: true, verify: true });
  converted = new Map(report.files.flatMap(({ tests }) => tests.map((test) => [test.name.replace(/.* > /, ''), test])));
}, 120_000);

it('needs the helper file only for a key, and where a reset would empty a mock', () => {
  const others = [...converted].filter(([, { isPlain, verdict }]) => !isPlain || verdict !== 'verified');
  expect(others.map(([name]) => name).sort()).toEqual(['runs after a reset', 'still finds that by its name']);
});

it('gives each test the tree of a suite, unless a later test sees it changed', async () => {
  await expect(textOf('suites')).toMatchFileSnapshot('expected/suites.jsx');
});

it('mocks components where they are declared, and leaves unmounting to the clean-up', async () => {
  await expect(textOf('single')).toMatchFileSnapshot('expected/single.jsx');
});

it('keeps an unmount whose effect a later hook checks', () => {
  expect(textOf('watched')).toContain('unmount();');
});

it('keeps these tests able to fail', async () => {
  const broken = components
    .replace(/aisle( \}|\])/g, 'aisle: 0$1')
    .replace('[aisle: 0]', '[0]')
    .replace('wanted', 'given')
    .replace('+ 1', '+ 2')
    .replace('Offers', 'News');
  writeFiles(root, { 'src/Shop.jsx': broken });
  expect((await runTests(root, 'jest')).failed).toHaveLength(converted.size - 1);
}, 60_000);
