import { expect, it } from 'vitest';
import { convertFile } from '../../src/convert/index.js';
import { defaultOptions } from '../../src/model/conversion.js';
import type { Files } from '../project/temporary-project.js';
import { analysisOf } from './converting.js';

const outputOf = (tests: string, files?: Files): string => convertFile(analysisOf(tests, files), defaultOptions).output;
const inTest = (statements: string): string => `it('works', () => {\n  ${statements}\n});\n`;

it.each([
  ['shallow((<Editor />), { disableLifecycleMethods: true })', 'renderShallow((<Editor />), { disableLifecycleMethods'],
  ['mount(((<Editor />) /* ) */), ({}))', 'renderTracked(((<Editor />) /* ) */))'],
])('keeps the parentheses of the element in %s', (call, expected) => {
  expect(outputOf(inTest(`expect(${call}.find(Hint).prop('text')).toBe('Be brief');`))).toContain(expected);
});

it("puts the set-up's options after the parentheses of an element", () => {
  const files = {
    'jest.config.js': "module.exports = { setupFilesAfterEnv: ['./setup.js'] };",
    'setup.js': "require('enzyme').configure({ disableLifecycleMethods: true });",
  };
  expect(outputOf(inTest('shallow((\n    <Editor />\n  ));'), files)).toContain(
    'renderShallow((\n    <Editor />\n  ), { disableLifecycleMethods: true });',
  );
});

it.each([
  [
    'const setup = (title) => { const ui = <Editor title={title} />; return mount(ui); };',
    "setup('A')",
    "cloneElement(uiElement, { title: 'B' })",
  ],
  ['const setup = (ui) => mount(ui);\nconst make = () => <Editor />;', 'setup(make())', "rerenderWith({ title: 'B' })"],
])('names no variable of another function: %s', (helper, call, expected) => {
  const output = outputOf(`${helper}\n${inTest(`const wrapper = ${call};\n  wrapper.setProps({ title: 'B' });`)}`);
  expect(output).toContain(expected);
});

it('keeps the name of a variable that is only declared beside a wrapper', () => {
  const output = outputOf(`let title, wrapper;
beforeEach(() => { title = 'A'; });
it('stays', () => { wrapper = mount(<Editor title={title} />); wrapper.tap(() => {}); });
it('goes', () => { wrapper = mount(<Editor title={title} />); expect(wrapper.text()).toContain(title); });`);
  expect(output.match(/\btitle\w+/g)).toBeNull();
  expect(output).toContain('render(<Editor title={title} />)');
});

const feed = {
  'Feed.jsx': `import React from 'react';
export const Mode = React.createContext({});
export class Feed extends React.Component {
  static contextType = Mode;
  state = { count: 0 };
  componentDidMount() { this.props.listen((count) => this.setState({ count })); }
  render() { return <p>{this.state.count}</p>; }
}
export function Late() {
  const [isReady, setReady] = React.useState(false);
  React.useEffect(() => { Promise.resolve(true).then(setReady); }, []);
  return <button onClick={() => {}}>{isReady ? 'Go' : 'Wait'}</button>;
}
export const Name = () => <button onClick={() => {}}>Hello {React.useContext(Mode).name}</button>;`,
};
const withFeed = (statements: string): string =>
  outputOf(`import { Feed, Late, Name } from './Feed';\n${inTest(statements)}`, feed);

it.each([
  ['const listen = jest.fn();', 'listen.mock.calls[0][0](1);'],
  ['let tell; const listen = (callback) => { tell = callback; };', 'tell(1);'],
  ['const all = {}; const listen = jest.fn((callback) => { all.tell = callback; });', 'all.tell(1);'],
])('calls a callback of the component inside act: %s', (setUp, call) => {
  expect(withFeed(`${setUp}\n  mount(<Feed listen={listen} />);\n  ${call}`)).toContain(`act(() => {\n    ${call}`);
});

it('gives a class its context through the provider of its contextType, or leaves the test', () => {
  const render = 'const wrapper = shallow(<Feed listen={() => {}} />, { context: { name: 1 } });';
  expect(withFeed(render)).toContain('({ children }) => <Feed.contextType.Provider value={{ name: 1 }}>');
  expect(withFeed(`${render}\n  wrapper.setContext({ name: 2 });`)).toContain('[render-options]');
});

it('awaits no click while work from mounting is pending', () => {
  expect(withFeed("mount(<Late />).find('button').simulate('click');")).toContain('fireEvent.click(');
});

it('does not go by the source of a hook that the test has replaced', () => {
  const stub = "const spy = jest.spyOn(React, 'useContext');\n  spy.mockReturnValue({ name: 'Ada' });";
  const click = "mount(<Name />).find('button').simulate('click');";
  expect(withFeed(click)).toContain("name: 'Hello'");
  expect(withFeed(`${stub}\n  ${click}`)).not.toContain("name: 'Hello'");
});

it('starts no session of user-event in a file with a clipboard of its own', () => {
  const stub = "Object.defineProperty(navigator, 'clipboard', { value: {} });";
  expect(withFeed(`${stub}\n  mount(<Name />).find('button').simulate('click');`)).toContain('fireEvent.click(');
});

it('counts below a wrapper as it was when the test found it', () => {
  const found =
    "const wrapper = mount(<Editor />);\n  const list = wrapper.find('ul');\n  const items = list.children();";
  const change = "wrapper.find('button').simulate('click');";
  expect(outputOf(inTest(`${found}\n  ${change}\n  expect(list.find('li')).toHaveLength(2);`))).toContain('frozen(');
  expect(outputOf(inTest(`${found}\n  ${change}\n  expect(items).toHaveLength(2);`))).toContain('items = Array.from(');
});

it("sets a shallow root's state past the test's spy on setState", () => {
  const output = outputOf(
    inTest(`const wrapper = shallow(<Editor />);
  const spy = jest.spyOn(wrapper.instance(), 'setState');
  wrapper.setState({ isOpen: false });
  expect(spy).not.toHaveBeenCalled();`),
  );
  expect(output).toContain('Object.getPrototypeOf(instance).setState.call(instance, { isOpen: false })');
});

const gate = {
  'Gate.jsx': `import React from 'react';
import { Sheet } from 'sheets';
export function Gate({ load }) {
  const [isOpen, setOpen] = React.useState(false);
  React.useEffect(() => { (async () => { await load(); setOpen(true); })(); }, []);
  return isOpen ? <Sheet /> : null;
}
export const Sign = () => <button>Shut</button>;`,
};

it('does not take a tree for empty whose effect awaits something', () => {
  const test = `it('works', async () => {
  const wrapper = mount(<Gate load={() => {}} />);
  await Promise.resolve();
  wrapper.update().find('button.close').simulate('click');
});`;
  expect(outputOf(`import { Gate } from './Gate';\n${test}`, gate)).toContain(
    "baseElement.querySelector('button.close')",
  );
});

it('does not go by the source of a module that the set-up mocks', () => {
  const test = `import { Sign } from './Gate';\n${inTest("mount(<Sign />).find('button').simulate('click');")}`;
  const setUp = {
    'jest.config.js': "module.exports = { setupFilesAfterEnv: ['./setup.js'] };",
    'setup.js': "jest.mock('./Gate', () => require('./fakes'));",
  };
  expect(outputOf(test, gate)).toContain("name: 'Shut'");
  expect(outputOf(test, { ...gate, ...setUp })).not.toContain("name: 'Shut'");
});

it("keeps the trees of a file whose beforeAll looks into an earlier test's", () => {
  const analysis = analysisOf(`let wrapper;
it('renders', () => { wrapper = mount(<Editor />); });
describe('title', () => {
  let title;
  beforeAll(() => { title = wrapper.find('h2'); });
  it('reads', () => { expect(title.text()).toBe('Draft'); });
});`);
  const { output } = convertFile(analysis, defaultOptions, {
    evidence: { observations: () => [] },
  });
  expect(output).toContain('dont-cleanup-after-each');
});
