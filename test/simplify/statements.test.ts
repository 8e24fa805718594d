import { describe, expect, it } from 'vitest';
import { convertFile } from '../../src/convert/index.js';
import { defaultOptions } from '../../src/model/conversion.js';
import { analysisOf, conversionOf, mounted } from '../convert/converting.js';

const checked = (tests, changes = {}) => {
  const analysis = analysisOf(tests);
  const environment = { ...analysis.environment, ...changes };
  return convertFile({ ...analysis, environment }, defaultOptions, { bans: new Map() }).output;
};

describe('a comment', () => {
  it('stays at the end of a line that goes into act', () => {
    const { output } = conversionOf(mounted('wrapper.instance().setState({ isOpen: false }); // closes it'));
    expect(output).toMatch(/setState\(\{ isOpen: false \}\); \/\/ closes it\n\s*\}\);\n/);
  });

  it('stays above that line where it is a directive', () => {
    const { output } = conversionOf(mounted('// @ts-ignore\n  wrapper.instance().setState({ isOpen: 0 });'));
    expect(output).toMatch(/act\(\(\) => \{\n\s*\/\/ @ts-ignore\n.*setState/);
  });
});

it('reads a text that contains a string as a claim about the element', () => {
  const { output } = conversionOf(mounted("expect(wrapper.text()).toEqual(expect.stringContaining('Draft'));"));
  expect(output).toContain("expect(container).toHaveTextContent('Draft');");
});

it('joins a wait with the query that follows it', () => {
  const output = checked(`it('works', async () => {
  const wrapper = mount(<Editor />);
  await new Promise((resolve) => setTimeout(resolve));
  wrapper.update();
  expect(wrapper.find('button').hasClass('save')).toBe(true);
});`);
  expect(output).toContain("expect(await screen.findByRole('button', { name: 'Save' })).toHaveClass('save');");
});

it('drops a parameter that only chose the renderer', () => {
  const { output } = conversionOf(`function build(text, deep = false) {
  const draw = deep ? mount : shallow;
  return draw(<p>{text}</p>);
}
it('is deep', () => {
  expect(build('b', true).text()).toContain('b');
});`);
  expect(output).toContain("build('b')");
  expect(output).not.toContain('deep =');
});

it("says a tag's name with chai-dom, where that has the word", () => {
  const tests = `import { expect } from 'chai';\n${mounted("expect(wrapper.find('.save').type()).to.equal('button');")}`;
  expect(checked(tests, { loadsChaiDom: true, chaiDomHasTagName: true })).toContain(".to.have.tagName('button')");
  expect(checked(tests, { loadsChaiDom: true })).not.toContain('have.tagName');
});

it('renames a copied variable that only the tests left on Enzyme read', () => {
  const { output } = conversionOf(`describe('once', () => {
  let wrapper;
  beforeAll(() => {
    wrapper = shallow(<Editor />);
  });
  it('is a class', () => {
    expect(typeof Editor).toBe('function');
  });
  describe('later', () => {
    it('stays', () => {
      expect(wrapper.privateField).toBeUndefined();
    });
  });
});`);
  expect(output.match(/let wrapper/g)).toHaveLength(1);
});

it('takes empty HTML for an empty page only where the children are real, as `shallow` printed them', () => {
  const test = (renderer) => `const Blank = () => null;
const Note = () => <Blank />;
it('works', () => {
  expect(${renderer}(<Note />).html()).toBe('');
});`;
  expect(conversionOf(test('mount')).output).toContain('toBeEmptyDOMElement');
  expect(conversionOf(test('shallow')).output).toContain(
    "expect(output.jsx && renderToStaticMarkup(output.jsx)).toBe('')",
  );
});

it('picks from a list before it casts', () => {
  const simplified = (tests) => convertFile(analysisOf(tests, {}, 'tsx'), defaultOptions).output;
  expect(simplified(mounted("expect(wrapper.find('ul').childAt(1).hasClass('last')).toBe(false);"))).toMatch(
    /expect\([^\n]*\.childNodes\[1\]\)\.not\.toHaveClass/,
  );
});
