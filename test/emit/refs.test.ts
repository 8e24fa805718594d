import { expect, it } from 'vitest';
import { conversionOf, mounted } from '../convert/converting.js';

const isOpen = "expect(wrapper.state('isOpen')).toBe(true);";

it("gives a hook's render a ref in only those tests that read it, once it stands in each", () => {
  const { output } = conversionOf(`describe('Editor', () => {
  let wrapper;
  beforeEach(() => {
    wrapper = mount(<Editor />);
  });
  it('is open', () => {
    ${isOpen}
  });
  it('has a title', () => {
    expect(wrapper.find('h2').text()).toBe('Draft');
  });
  it('has a tone', () => {
    expect(wrapper.find(Hint).prop('tone')).toEqual({ level: 1 });
  });
});`);
  expect(output).toContain(
    "it('is open', () => {\n    const ref = React.createRef();\n    render(<Editor ref={ref} />);",
  );
  expect(output).toContain("it('has a title', () => {\n    render(<Editor />);");
  expect(output.match(/createRef/g)).toHaveLength(1);
});

it('hides no name of the file, and is hidden by none', () => {
  const { output } = conversionOf(`const ref = 'main';\n${mounted(isOpen)}expect(ref).toBeTruthy();`);
  expect(output).toContain('const editorRef = React.createRef();');
  expect(output).toContain('expect(editorRef.current.state.isOpen)');
});

it('keeps only the call of a set-up function whose result was needed for the instance alone', () => {
  const { output } = conversionOf(`function setup() {
  const wrapper = mount(<Editor />);
  return { wrapper };
}
it('is open', () => expect(setup().wrapper.state('isOpen')).toBe(true));`);
  expect(output).toContain('  setup();\n');
  expect(output).not.toContain('view');
});

it('names set-up functions for what tells them apart, and declares the ref above them all', () => {
  const { output } = conversionOf(`const shallowHint = () => shallow(<Hint text="Hi" />);
const mountHint = () => mount(<Editor />);
it('greets', () => expect(shallowHint().text()).toBe('Hi'));
it('has a text', () => expect(shallowHint().type()).toBe('small'));
it('is open', () => expect(mountHint().state('isOpen')).toBe(true));
it('has a tone', () => expect(mountHint().find(Hint).prop('tone')).toEqual({ level: 1 }));`);
  expect(output.match(/^const \w+/gm)).toEqual(
    ['ref', 'renderHint', 'renderHintWithRef', 'renderHintTracked'].map((name) => `const ${name}`),
  );
});

it.each([
  [
    'an element that has a ref',
    `it('is open', () => {\n  const wrapper = mount(<Editor ref={() => {}} />);\n  ${isOpen}\n});`,
  ],
  ['a function component', "it('has none', () => expect(mount(<Hint />).instance()).toBeNull());"],
  [
    'a read after the test',
    `let wrapper;\nafterEach(() => {\n  ${isOpen}\n});\nit('renders', () => {\n  wrapper = mount(<Editor />);\n});`,
  ],
])('takes no ref for %s', (_, tests) => {
  const { output, tests: results } = conversionOf(tests);
  expect(output).not.toContain('createRef');
  expect(results[0]?.isPlain).toBe(false);
});

it('leaves a test of state where only idiomatic ones are asked for', () => {
  expect(conversionOf(mounted(isOpen), { idiomaticOnly: true }).tests[0]?.outcome).toBe('left');
});
