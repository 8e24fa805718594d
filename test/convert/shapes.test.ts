import { expect, it } from 'vitest';
import { convertSource } from '../../src/index.js';
import { temporaryProject } from '../project/temporary-project.js';

async function converted(code: string): Promise<string> {
  const source = `import { mount, shallow, type ReactWrapper } from 'enzyme';\n${code}`;
  const { tests, output } = await convertSource(source, { cwd: temporaryProject({}) });
  expect(tests.flatMap(({ findings }) => findings)).toEqual([]);
  return output;
}

it("gives `any` for Flow's type of a wrapper", async () => {
  const output = await converted(`// @flow
const show = (): ReactWrapper<*> => mount(<p>Hi</p>);
it('shows', () => expect(show().text()).toBe('Hi'));`);
  expect(output).toContain('const show = (): any => render(<p>Hi</p>);');
});

it('writes anew a default renderer that no test takes, and the options of one that is passed in', async () => {
  const output = await converted(`function show(renderer = shallow) {
  return renderer(<p>Hi</p>, { attachTo: document.getElementById('root') });
}
it('shows', () => expect(show(mount).text()).toBe('Hi'));`);
  expect(output).toContain("{ container: document.getElementById('root') }");
  expect(output).not.toMatch(/shallow|mount/);
});

it('keeps the variable that an event needs, where the `act` around it goes', async () => {
  const output = await converted(`import { act } from 'react-dom/test-utils';
it('prevents', () => {
  const wrapper = mount(<a onClick={(event) => event.preventDefault()}>Go</a>);
  const preventDefault = jest.fn();
  act(() => {
    wrapper.find('a').simulate('click', { preventDefault });
  });
  expect(preventDefault).toHaveBeenCalled();
});`);
  expect(output).toMatch(/const target = .*\n {2}fireEvent\(target,/);
});

it('does so too where a later step makes the event need that variable', async () => {
  const output = await converted(`import { act } from 'react-dom/test-utils';
const Link = () => <a onClick={(event) => event.preventDefault()}>Go</a>;
it('prevents', () => {
  const link = mount(<Link />).find('a');
  const preventDefault = jest.fn();
  act(() => {
    link.simulate('click', { preventDefault });
  });
  expect(link.key()).toBe(null);
});`);
  expect(output).toMatch(/const target = link.element;\n {2}fireEvent\(target,/);
});

it('follows a handler that is deep in the props that a suite shares', async () => {
  const output = await converted(`import { List } from 'lists';
let wrapper;
const props = { events: { onPick: (picked) => wrapper.setProps({ picked }) } };
it('shows', () => {
  wrapper = mount(<List {...props} />);
  expect(wrapper.text()).toBe('');
});`);
  expect(output).not.toContain('setProps');
});

it('gives a parameter that is named `render` the renderer that its tests need', async () => {
  const output = await converted(`import { Row } from 'rows';
const show = (render = mount) => render(<Row />);
it('has a row', () => expect(show().find(Row).props()).toEqual({}));`);
  expect(output).toContain('const show = (render = renderTracked) => render(<Row />);');
});

it('does not clean up before a hook that takes the container out of the page', async () => {
  const output = await converted(`import { Row } from 'rows';
let host;
beforeEach(() => (host = document.body.appendChild(document.createElement('div'))));
afterEach(() => document.body.removeChild(host));
describe('row', () => {
  afterEach(() => {
    document.querySelector('style').remove();
  });
  it('shows', () => expect(mount(<Row />, { attachTo: host }).text()).toBe(''));
});`);
  expect(output).not.toContain('cleanup();');
});

it.each([
  ['() =>', 'left'],
  ['(done) =>', 'idiomatic'],
])('makes a test %s whose timer uses the tree %s', async (head, outcome) => {
  const source = `import { mount } from 'enzyme';
it('shows', ${head} {
  const wrapper = mount(<p>Hi</p>);
  setImmediate(() => expect(wrapper.text()).toBe('Hi'));
});`;
  expect((await convertSource(source, { cwd: temporaryProject({}) })).tests).toMatchObject([{ outcome }]);
});

it('does not write twice a suite that keeps its set-up function on `this`', async () => {
  const source = `import { mount } from 'enzyme';
describe('p', () => {
  this.show = () => (this.wrapper = mount(<p>Hi</p>));
  beforeEach(() => this.show());
  it('shows', () => expect(this.wrapper.text()).toBe('Hi'));
  it('taps', () => void this.wrapper.tap(console.log));
});`;
  const { tests, output } = await convertSource(source, { cwd: temporaryProject({}) });
  expect(tests.map(({ findings }) => findings[0]?.pattern)).toEqual(['shared-setup', 'tap']);
  expect(output.match(/describe\(/g)).toHaveLength(1);
});

it('takes a string for no options of `dive`', async () => {
  const output = await converted(`import { List } from 'lists';
it('dives', () => expect(shallow(<List />).dive('Items').text()).toBe(''));`);
  expect(output).not.toContain('Items');
});

it("looks in the whole page for what a package's component may put in a portal, whatever its name", async () => {
  const output = await converted(`import Trigger from 'triggers';
const Help = () => <Trigger popup={<p className="hint" />} />;
it('has no hint', () => expect(mount(<Help />).find('p.hint').exists()).toBe(false));`);
  expect(output).toContain("baseElement.querySelector('p.hint')");
});
