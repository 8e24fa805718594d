import { describe, expect, it } from 'vitest';
import { convertSource } from '../../src/index.js';
import { manifest } from '../cli/command.js';
import { temporaryProject } from '../project/temporary-project.js';

const form = `import React from 'react';
export const Row = ({ name }) => <li>{name}</li>;
export const Form = ({ onSave }) => (
  <div>
    <input name="title" aria-label="Title" onChange={onSave} />
    <button type="button" className="save" onClick={onSave}>Save</button>
    <Row name="Tea" />
  </div>
);
`;

const testWith = (statements: string, more = '') => `import { mount } from 'enzyme';
import React from 'react';
import { Form } from './Form';
import { helper } from './helpers';

it('works', async () => {
  const onSave = jest.fn();
  const wrapper = mount(<Form onSave={onSave} />);
  ${statements}
});
${more}`;

const convert = (helpers: string, text: string) =>
  convertSource(text, { cwd: temporaryProject({ 'package.json': manifest, 'Form.jsx': form, 'helpers.js': helpers }) });

const click = "await user.click(screen.getByRole('button', { name: 'Save' }));";
const clicking = "export const helper = (tree, selector) => tree.find(selector).simulate('click');";

describe("another module's short helper", () => {
  it.each([
    ['one expression', clicking, "helper(wrapper, '.save');", click],
    [
      'a template, a default and a shorthand',
      "export function helper(tree, name, value = 'Milk') {\n  tree.find(`input[name=\"${name}\"]`).simulate('change', { target: { value } });\n}",
      "helper(wrapper, 'title');",
      "'Milk'",
    ],
    [
      'a constant, a variable and another helper',
      "const SAVE = '.save';\nconst saveOf = (tree) => tree.find(SAVE);\nexport const helper = (tree) => {\n  const button = saveOf(tree);\n  button.simulate('click');\n};",
      'helper(wrapper);',
      click,
    ],
    [
      'an act that it waits for',
      "import { act } from 'react-dom/test-utils';\nexport async function helper(tree, selector) {\n  await act(async () => {\n    tree.find(selector).simulate('click');\n  });\n  tree.update();\n}",
      "await helper(wrapper, '.save');",
      click,
    ],
    [
      'something that was found',
      "export const helper = (button) => button.simulate('click');",
      "helper(wrapper.find('.save'));",
      click,
    ],
    [
      'a flag',
      "export function helper(tree, isThere = true) {\n  const claim = expect(tree.find('li').exists());\n  if (isThere) claim.toBe(true);\n  else claim.toBe(false);\n}",
      'helper(wrapper);',
      "expect(screen.getByRole('listitem')).toBeInTheDocument();",
    ],
    [
      'two calls that stand for the same',
      "export const helper = (tree, at = 0) => tree.find('.save').at(at).simulate('click');",
      'helper(wrapper);\n  helper(wrapper, 0);',
      'user.click(',
    ],
    [
      'an assertion',
      "export const helper = (tree, text) => {\n  expect(tree.find('li').text()).toBe(text);\n};",
      "helper(wrapper, 'Tea');",
      'toHaveTextContent(/^Tea$/)',
    ],
  ])('is converted in place, with %s', async (_, helpers, call, becomes) => {
    const { output, tests, support } = await convert(helpers, testWith(call));
    expect(output).toContain(becomes);
    expect(output).not.toMatch(/helper|test-utils/);
    expect([tests, support]).toMatchObject([[{ isPlain: true, before: expect.stringContaining(call) }], []]);
  });

  it('keeps the text of its arguments, whatever is in it', async () => {
    const helpers = 'export const helper = (tree, tag, texts) => expect(texts).toContain(tree.find(`${tag}`).text());';
    const texts = "[`${1}`, `${2}`, 'a `b` $& c', 'Tea']";
    expect((await convert(helpers, testWith(`helper(wrapper, 'li', ${texts});`))).output).toContain(`expect(${texts})`);
  });

  it('brings the import of a component that it names, and keeps the order of operators', async () => {
    const helpers =
      "import { Row } from './Form';\nexport const helper = (tree, more) => tree.find(Row).length + more;";
    const { output } = await convert(helpers, testWith('expect(2 * helper(wrapper, 1)).toBe(4);'));
    expect(output).toContain("import { Form, Row } from './Form';");
    expect(output).toMatch(/expect\(2 \* \(.*\.length \+ 1\)\)/);
  });

  it.each([
    [
      'would evaluate an argument twice',
      "export const helper = (tree, next) => tree.find('.save').simulate('click', { a: next, b: next });",
      'helper(wrapper, onSave());',
    ],
    [
      'would not evaluate an argument',
      "export const helper = (tree) => tree.find('.save').simulate('click');",
      'helper(wrapper, onSave());',
    ],
    [
      'would capture a name',
      "export const helper = (tree, given) => tree.find('li').map((onSave) => given);",
      'helper(wrapper, onSave);',
    ],
    [
      'reads a global that the test hides',
      "export const helper = (tree) => tree.find('li').text() === name;",
      'const name = 1;\n  helper(wrapper);',
    ],
    [
      "reads its module's state",
      "let count = 0;\nexport const helper = (tree) => tree.find('li').length + count;",
      'helper(wrapper);',
    ],
    [
      'is in a module that does something as it loads',
      `beforeEach(() => jest.useFakeTimers());\n${clicking}`,
      "helper(wrapper, '.save');",
    ],
    [
      'would move an await',
      "import { act } from 'react-dom/test-utils';\nexport const helper = (tree, event) => act(() => {\n  tree.find('.save').simulate('click', event);\n});",
      'helper(wrapper, await onSave());',
    ],
    [
      'is not waited for',
      "export const helper = async (tree) => {\n  await 0;\n  tree.find('.save').simulate('click');\n};",
      'helper(wrapper);',
    ],
  ])('is still called where it %s', async (_, helpers, call) => {
    expect((await convert(helpers, testWith(call))).tests[0]?.after).toContain('helper(');
  });

  it('leaves the bytes of a test that stays on Enzyme, and names its places', async () => {
    const helpers =
      "import { Row } from './Form';\nexport function helper(tree) {\n  tree.find('.save').simulate('click');\n  tree.find(Row).simulate('click');\n}";
    const text = testWith('helper(wrapper);\n  wrapper.getNodesInternal();');
    const { output, tests } = await convert(helpers, text);
    expect(output.replace(/\/\/ TODO.*\n/, '')).toBe(text);
    expect(tests).toMatchObject([{ line: 6, findings: [{ line: 10, column: 3 }] }]);
  });

  it('is converted in one test and still called in another', async () => {
    const left =
      "it('is left', () => {\n  const wrapper = mount(<Form />);\n  helper(wrapper, '.save');\n  wrapper.getNodesInternal();\n});\n";
    const { output } = await convert(clicking, testWith("helper(wrapper, '.save');", left));
    for (const part of [click, left, "import { helper } from './helpers';"]) expect(output).toContain(part);
  });
});

it("follows a longer helper's selector into its act", async () => {
  const helpers = `import { act } from 'react-dom/test-utils';
export function helper(tree, selector) {
  for (let count = 0; count < 2; count++) act(() => { tree.find(selector).simulate('click'); });
}`;
  expect((await convert(helpers, testWith("helper(wrapper, '.save');"))).output).toContain('helper(view, (root) =>');
});
