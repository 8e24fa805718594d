// What the source shows only in part, and where a wrong guess would break a test or empty its check.
import { describe, expect, it } from 'vitest';
import { convertFile } from '../../src/convert/index.js';
import { defaultOptions } from '../../src/model/conversion.js';
import { analysisOf, conversionOf } from './converting.js';

const outputOf = (head: string, ...lines: string[]): string =>
  conversionOf(`${head}\nit('works', () => {\n  ${lines.join('\n  ')}\n});`).output;

describe('a selector', () => {
  it.each([
    [
      'a class that only a component has above its element',
      'const Field = () => <input className="field" />;',
      '<p><Field className="row" /></p>',
      '.row > .field',
    ],
    [
      'a class that a component does not hand on',
      'const Field = () => <label><input /></label>;',
      '<p><Field className="row" /></p>',
      '.row input',
    ],
    [
      "the id of a package's component",
      "import { Menu } from 'kit';",
      '<Menu><Menu.Item id="home" /></Menu>',
      '#home a',
    ],
  ])('is not given to the DOM where it starts at %s', (_, head, element, selector) => {
    const output = outputOf(head, `mount(${element}).find('${selector}').simulate('click');`);
    expect(output).not.toContain(`querySelector('${selector}')`);
  });

  it('is given to the DOM where the component hands its class on', () => {
    const head = 'const Field = ({ className }) => <label className={className}><b /></label>;';
    const output = outputOf(head, `expect(mount(<p><Field className="row" /></p>).find('.row b')).toHaveLength(1);`);
    expect(output).toContain("querySelectorAll('.row b')");
  });

  it('looks in the whole page where only an element of unknown class might match', () => {
    const head = `import { Layer, join } from 'kit';\nconst Tip = () => <div className={join()}><Layer /></div>;`;
    const output = outputOf(head, `expect(mount(<Tip />).find('.arrow').getDOMNode().id).toBe('up');`);
    expect(output).toContain("baseElement.querySelector('.arrow')");
  });
});

it('finds a field by no label that another tree could claim through its id', () => {
  const head = `const Age = () => <p><label htmlFor="age">Age</label><input id="age" className="short" /></p>;`;
  const check = "expect(second.find('input').hasClass('short')).toBe(true);";
  expect(outputOf(head, 'const second = mount(<Age />);', check)).toContain("{ name: 'Age' }");
  expect(outputOf(head, 'mount(<Age />);', 'const second = mount(<Age />);', check)).not.toContain("'Age'");
});

it('loads jest-dom in a file that only takes one of its matchers', () => {
  const head = "import { toHaveClass } from '@testing-library/jest-dom/matchers';\nexpect.extend({ toHaveClass });";
  const output = outputOf(head, "expect(mount(<Editor />).find('h2').text()).toBe('Draft');");
  expect(output).toContain("import '@testing-library/jest-dom';");
});

it('takes the node of a root from the helper file where a change may have moved it into a portal', () => {
  const head = `import { createPortal } from 'react-dom';
const Card = ({ into }) => (into && into.isConnected ? createPortal(<p />, into) : <p />);`;
  const lines = ['const wrapper = mount(<Card />);', 'wrapper.setProps({ into: host() });'];
  expect(outputOf(head, ...lines, 'expect(wrapper.getDOMNode().id).toBe("");')).not.toContain('firstChild');
});

it("lets a helper's copy render the very component that its module exports", () => {
  const kit = `import React from 'react';
import { mount } from 'enzyme';
export const Child = () => <b />;
export const show = () => mount(<p><Child size={2} /></p>);
`;
  const tests = `import { Child, show } from './kit';\nit('works', () => {\n  expect(show().find(Child).prop('size')).toBe(2);\n});`;
  const { support } = convertFile(analysisOf(tests, { 'kit.jsx': kit }), defaultOptions);
  expect(support.find(({ path }) => path.includes('kit.'))?.text).toContain("import { Child } from './kit';");
});

it('attaches to an element only in the calls that give options', () => {
  const head = `const host = document.createElement('div');
const setup = (options) => mount(<Editor />, options);`;
  const check = (options) => `expect(setup(${options}).find('li')).toHaveLength(2);`;
  expect(outputOf(head, check(''), check('{ attachTo: host }'))).toContain('options && options.attachTo.appendChild(');
});

it("takes the nodes of a helper's tree for a variable that goes on to hold some of them", () => {
  const kit = `import { shallow } from 'enzyme';\nexport const show = (element) => shallow(element);\n`;
  const tests = `import { show } from './kit';
let wrapper;
const check = () => expect(wrapper.find(Hint)).toHaveLength(1);
it('works', () => {
  wrapper = show(<Editor />);
  check();
  wrapper = wrapper.find('.editor');
  check();
});`;
  expect(convertFile(analysisOf(tests, { 'kit.jsx': kit }), defaultOptions).output).toMatch(
    /show\w*\(<Editor \/>\)\.output/,
  );
});
