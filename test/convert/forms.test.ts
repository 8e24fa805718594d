import { describe, expect, it } from 'vitest';
import { convertFile } from '../../src/convert/index.js';
import { convertSource } from '../../src/index.js';
import { defaultOptions } from '../../src/model/conversion.js';
import { manifest } from '../cli/command.js';
import { temporaryProject } from '../project/temporary-project.js';
import { analysisOf, conversionOf, mounted } from './converting.js';

const outputOf = (tests: string): string => conversionOf(tests).output;

it('writes an element again only where every earlier change of its props is in sight', () => {
  const inLoop = "['A', 'B'].forEach((title) => wrapper.setProps({ [title]: true }));";
  expect(outputOf(mounted("wrapper.setProps({ title: 'C' });"))).toContain(
    'rerender(<Editor onSave={onSave} title="C" />)',
  );
  expect(outputOf(mounted(`${inLoop}\n  wrapper.setProps({ onSave });`))).not.toContain('rerender(');
});

it('writes an element again with what a hook has set, and in a loop that sets the same props each time', () => {
  const output = outputOf(`let wrapper;
beforeEach(() => {
  wrapper = mount(<Editor />);
  wrapper.setProps({ title: 'A', hidden: true });
});
it('works', () => {
  for (const title of ['B', 'C']) {
    wrapper.setProps({ title });
  }
});`);
  expect(output).toContain('rerender(<Editor title="A" hidden />)');
  expect(output).toContain('rerender(<Editor title={title} hidden />)');
});

it.each([
  ['<Editor {...props} />', '{ ...props, hidden: true }', '<Editor {...props} hidden />'],
  ['<Editor {...props} title="B" />', 'props', '<Editor title="B" {...props} />'],
])('spreads an object once when %s is given %s', (element, given, expected) => {
  const test = `it('works', () => {\n  const wrapper = mount(${element});\n  wrapper.setProps(${given});\n});`;
  expect(outputOf(`const props = { title: 'A' };\n${test}`)).toContain(`rerender(${expected})`);
});

it('puts a new prop on a line of its own where the others have theirs', () => {
  const test = `it('works', () => {\n  const wrapper = mount(<Editor\n    title="A"\n  />);\n  wrapper.setProps({ hidden: true });\n});`;
  const analysis = analysisOf(test);
  const evidence = { observations: () => [] };
  expect(convertFile(analysis, defaultOptions, { evidence }).output).toContain(
    'rerender(\n    <Editor\n      title="A"\n      hidden\n    />\n  );',
  );
});

it('converts the tests that dive from a shared tree, although one of them is left', () => {
  const { tests } = conversionOf(`const outer = shallow(<div><Editor /></div>);
const editor = () => outer.find(Editor).dive();
it('closes', () => {
  const wrapper = editor();
  wrapper.instance().forceUpdate();
  expect(wrapper.state('isOpen')).toBe(true);
});
it('is left', () => {
  editor().tap(() => {});
});`);
  expect(tests.map(({ outcome }) => outcome)).toEqual(['literal', 'left']);
});

it.each([
  ['a constant', 'const editor = <Editor title="A" />;', 'mount(editor)'],
  ['a helper', 'const setup = (props) => mount(<Editor {...props} />);', "setup({ title: 'A' })"],
])('writes the element of %s again', (_, declaration, render) => {
  const test = `it('works', () => {\n  const wrapper = ${render};\n  wrapper.setProps({ hidden: true });\n});`;
  expect(outputOf(`${declaration}\n${test}`)).toContain('rerender(<Editor title="A" hidden />)');
});

it("makes an array of an element's children before it loops over them", () => {
  const output = outputOf(mounted("wrapper.find('ul').children().forEach((item) => item.simulate('click'));"));
  expect(output).toMatch(/Array\.from\(.*\.childNodes\)\.forEach/);
});

it.each([
  ['<p>One</p>', 'asFragment()'],
  ['<td>One</td>', 'container'],
])('takes a snapshot of %s by %s, which keeps all of it', (jsx, subject) => {
  const test = `it('works', () => {\n  expect(mount(${jsx})).toMatchSnapshot();\n});`;
  expect(outputOf(test)).toContain(`expect(${subject}).toMatchSnapshot()`);
});

it('finds a styled component by its class', () => {
  const head = "import { enzymeFind } from 'styled-components/test-utils';\n";
  const output = outputOf(head + mounted("expect(enzymeFind(wrapper, Hint).text()).toBe('Be brief');"));
  expect(output).toContain('Hint.styledComponentId');
  expect(output).not.toContain('enzymeFind');
});

it.each(["store.dispatch({ type: 'add' })", "history.push('/next')", "window.dispatchEvent(new Event('resize'))"])(
  'puts %s inside act',
  (call) => {
    const head = "import { history, store } from 'some-package';\n";
    expect(outputOf(head + mounted(`${call};`))).toContain(`act(() => {\n    ${call};`);
  },
);

it('leaves timers outside act on React 16, where that could change what they do', () => {
  expect(outputOf(mounted('jest.runAllTimers();'))).not.toContain('act(');
});

it('gives each test the render of a hook whose result is looked into at once', () => {
  const { tests } = conversionOf(`let list;
beforeEach(() => {
  list = mount(<Editor />).find('.editor');
});
it('reads', () => {
  expect(list.text()).toContain('One');
});
it('looks', () => {
  expect(list.find(Hint).prop('tone')).toEqual({ level: 1 });
});`);
  expect(tests.map(({ isPlain }) => isPlain)).toEqual([true, false]);
});

it('turns the clean-up off before Testing Library is loaded', async () => {
  const { output } = await convertSource(
    `const React = require('react');
const wrapper = require('enzyme').mount(<button>More</button>);
it('clicks', () => { wrapper.simulate('click'); });
it('reads', () => { expect(wrapper.text()).toBe('More'); });`,
    { cwd: temporaryProject({ 'package.json': manifest }) },
  );
  expect(output.split('\n')[0]).toContain('dont-cleanup-after-each');
});

it('goes on cleaning up around a suite that shares a tree', () => {
  const { output } = conversionOf(`describe('one editor', () => {
  const wrapper = mount(<Editor />);
  it('changes', () => { wrapper.setProps({ title: 'Plan' }); });
  it('stays changed', () => { expect(wrapper.text()).toContain('Plan'); });
});
it('starts anew', () => { expect(mount(<Editor />).text()).toContain('Draft'); });`);
  expect(output).toContain('afterEach(() => {\n  if (!keepsTrees) cleanup();\n});');
  expect(output).toMatch(
    /describe\('one editor', \(\) => \{\n {2}keepTreesForThisSuite\(\);\n\n {2}let view;\n\n {2}beforeAll\(/,
  );
});

it('writes fireEvent for a team that does without user-event', () => {
  const test = mounted("wrapper.find('.save').simulate('click');\n  expect(onSave).toHaveBeenCalled();");
  expect(conversionOf(test).output).toContain('await user.click(');
  const { output, packages } = conversionOf(test, { events: 'fire-event' });
  expect(output).toContain("  fireEvent.click(screen.getByRole('button', { name: 'Save' }));");
  expect(packages).not.toContain('@testing-library/user-event');
});

it("drops a callback's own type for its wrappers", async () => {
  const { output } = await convertSource(
    `import { mount } from 'enzyme';
it('finds', () => {
  expect(mount(<p>Go</p>).findWhere((node: { text(): string }) => node.text() === 'Go').length).toBe(2);
});`,
    { path: 'a.test.tsx' },
  );
  expect(output).toContain('filter((node) =>');
});

it('keeps one of two functions that come out the same, under the name that the user gave', () => {
  const output = outputOf(`const mountEditor = (props) => mount(<Editor {...props} />);
const setup = (props) => mount(<Editor {...props} />);
it('works', () => {
  expect(mountEditor().text()).toBe(setup().text());
});`);
  expect(output.match(/const \w+ = \(props\)/g)).toEqual(['const setup = (props)']);
  expect(output.match(/setup\(\)/g)).toHaveLength(2);
});

it('keeps both where the other is out of sight', () => {
  const output = outputOf(`const mountEditor = (props) => mount(<Editor {...props} />);
const setup = (props) => mount(<Editor {...props} />);
it('works', () => {
  const setup = 'A';
  expect(mountEditor().text()).toBe(setup);
});
it('works too', () => {
  expect(setup().text()).toBe('A');
});`);
  expect(output.match(/const \w+ = \(props\)/g)).toHaveLength(2);
});

it.each([' ', '\n  ', ' // Empty.\n  '])('gives the render in a lone assertion a statement of its own', (gap) => {
  expect(outputOf(`it('works', () =>${gap}expect(mount(<Editor />).text()).toBe('A'));`)).toContain(
    `it('works', () => {
${gap.includes('//') ? '  // Empty.\n' : ''}  const { container } = render(<Editor />);
  expect(container).toHaveTextContent(/^A$/);
});`,
  );
});

it('leaves an assertion whose promise the runner waits for as the result of its test', () => {
  const output = outputOf("it('works', () => expect(Promise.resolve(mount(<Editor />).text())).resolves.toBe('A'));");
  expect(output).toContain("it('works', () => expect(");
});

it('leaves one blank line where neighbouring statements go', () => {
  const output = outputOf(mounted('onSave();\n\n  wrapper.update();\n  wrapper.update();\n\n  onSave();'));
  expect(output).toContain('onSave();\n\n  onSave();');
});

it('gives no null to a variable that is read after the check that it is there', () => {
  const statements =
    "const hint = wrapper.find(Hint);\n  expect(hint.exists()).toBe(true);\n  expect(hint.prop('tone')).toEqual({ level: 1 });";
  expect(outputOf(mounted(statements))).toContain('const hint = getByComponent(Hint);\n  expect(hint).toBeTruthy();');
});

it('keeps only the call where a copy of a suite no longer reads its result', () => {
  const output = outputOf(`describe('Editor', () => {
  let wrapper;
  let spy;
  let idle;
  beforeEach(() => {
    wrapper = mount(<Editor />);
    spy = jest.spyOn(window, 'focus');
    idle = jest.spyOn(window, 'blur');
  });
  it('converts', () => {
    expect(wrapper.find('h2').text()).toBe('Draft');
  });
  it('is left', () => {
    wrapper.tap(() => {});
    expect(spy).not.toHaveBeenCalled();
  });
});`);
  expect(output.match(/.*jest.spyOn.*/g)?.map((line) => line.trim())).toEqual([
    "jest.spyOn(window, 'focus');",
    "idle = jest.spyOn(window, 'blur');",
    "spy = jest.spyOn(window, 'focus');",
    "idle = jest.spyOn(window, 'blur');",
  ]);
});

describe("a user's action in a file whose other test turns fake timers on", () => {
  const faking = "it('waits', () => {\n  jest.useFakeTimers();\n  jest.useRealTimers();\n});\n";
  const restoring = 'afterEach(() => jest.useRealTimers());\n';
  const clicking = mounted("wrapper.find('.save').simulate('click');");

  it.each([
    ['no hook turns them off', faking, '{ delay: null }'],
    [
      "only another suite's hook does",
      `describe('more', () => {\n${restoring}it('is', () => {});\n});\n${faking}`,
      '{ delay: null }',
    ],
    ['a hook turns them off', restoring + faking, ''],
  ])('does not hang where %s', (_, others, options) => {
    expect(conversionOf(others + clicking).output).toContain(`userEvent.setup(${options})`);
  });
});

it.each([
  [
    'of something else',
    'const pick = (item) => item.key;',
    '({ which }) => which === 13 && pick(globalThis.item)',
    'fireEvent.keyDown(',
  ],
  [
    'in a function that gets the event',
    "const isEnter = ({ key }) => key === 'Enter';",
    '(event) => isEnter(event) || event.which',
    'callHandlers(',
  ],
  [
    'of the native event',
    '',
    "(event) => { const own = event.nativeEvent; return own.key === 'Enter' || event.which; }",
    'callHandlers(',
  ],
])('minds that a real event fills in `key`, where a handler reads one %s', (_, helper, handler, becomes) => {
  const test = `${helper}
it('presses', () => {
  mount(<input onKeyDown={${handler}} />).find('input').simulate('keyDown', { which: 13 });
});`;
  expect(conversionOf(test).output).toContain(becomes);
});

it("keeps the simulated event for a test that asks for the event's class", () => {
  const test = mounted(
    "wrapper.find('.save').simulate('click');\n  expect(onSave.mock.calls[0][0].constructor.name).toBe('SyntheticEvent');",
  );
  expect(conversionOf(test).output).toContain('callHandlers(');
});

it.each([
  ['a b', ".textContent).not.toContain('a b')"],
  ['ab', ".not.toHaveTextContent('ab')"],
])('denies %j in a way that folded spaces cannot break', (part, becomes) => {
  const test = `it('denies', () => {\n  expect(mount(<pre>{'a  b'}</pre>).text()).not.toContain('${part}');\n});`;
  expect(conversionOf(test).output).toContain(becomes);
});
