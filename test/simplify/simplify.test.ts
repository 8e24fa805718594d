import { describe, expect, it } from 'vitest';
import { conversionOf } from '../convert/converting.js';

/** The converted file without its imports. */
const converted = (tests) =>
  conversionOf(tests)
    .output.replace(/^import .*\n/gm, '')
    .trim();

const inTest = (...lines) =>
  converted(`it('works', () => {\n  const wrapper = mount(<Editor />);\n  ${lines.join('\n  ')}\n});`)
    .split('\n')
    .slice(2, -1)
    .map((line) => line.trim());

describe('a set-up function', () => {
  it('loses the flag that chose between two renderers', () => {
    expect(
      converted(`function build(text, deep = false) {
  const element = <p id="note">{text}</p>;
  return deep ? mount(element) : shallow(element);
}
it('is shallow', () => {
  expect(build('a').text()).toContain('a');
});
it('is deep', () => {
  expect(build('b', true).text()).toContain('b');
});`),
    ).toMatchInlineSnapshot(`
      "function build(text) {
        const element = <p id="note">{text}</p>;
        return render(element);
      }
      it('is shallow', () => {
        const { container } = build('a');
        expect(container).toHaveTextContent('a');
      });
      it('is deep', () => {
        const { container } = build('b');
        expect(container).toHaveTextContent('b');
      });"
    `);
  });

  it('keeps a flag that still decides something else', () => {
    const output = converted(`const build = (deep) => {
  if (deep) return mount(<p>{deep ? 'a' : 'b'}</p>);
  else return shallow(<p>{deep ? 'a' : 'b'}</p>);
};
it('is shallow', () => {
  expect(build(false).text()).toContain('b');
});
it('is deep', () => {
  expect(build(true).text()).toContain('a');
});`);
    expect(output).toContain("const build = (deep) => {\n  return render(<p>{deep ? 'a' : 'b'}</p>);\n};");
    expect(output).toContain('build(false)');
  });

  it('spreads the result of render into what it returns', () => {
    expect(
      converted(`function setup() {
  const props = { title: 'Plan' };
  return { props, wrapper: mount(<Editor {...props} />) };
}
it('works', () => {
  const data = setup();
  expect(data.wrapper.find('.editor').text()).toContain(data.props.title);
});`),
    ).toMatchInlineSnapshot(`
      "function setup() {
        const props = { title: 'Plan' };
        return { props, ...render(<Editor {...props} />) };
      }
      it('works', () => {
        const data = setup();
        expect(data.container.querySelector('.editor')).toHaveTextContent(data.props.title);
      });"
    `);
  });

  it('names it a view where another key would hide one of its members', () => {
    const output = converted(`const setup = () => ({ container: 'Plan', wrapper: mount(<Editor />) });
it('works', () => {
  const { wrapper } = setup();
  wrapper.unmount();
});`);
    expect(output).toContain('view: render(<Editor />)');
    expect(output).not.toContain('wrapper');
  });
});

describe('assertions', () => {
  it.each([
    ["expect(wrapper.find('li').length > 1).toBe(true);", /^expect\(.*\.length\)\.toBeGreaterThan\(1\);$/],
    ["expect(/Dr/.test(wrapper.find('h2').text())).toBeTruthy();", /\)\.toHaveTextContent\(\/Dr\/\);$/],
    ["expect(wrapper.html().indexOf('<ol') > -1).toBe(false);", /\.innerHTML\)\.not\.toContain\('<ol'\);$/],
    ["expect(wrapper.find('h2').text()).toBe('Draft');", /\.toHaveTextContent\(\/\^Draft\$\/\);$/],
    ["expect(wrapper.find('.save').type()).toBe('button');", /\.tagName\)\.toBe\('BUTTON'\);$/],
  ])('says %s with a matcher', (assertion, expected) => {
    expect(inTest(assertion)[0]).toMatch(expected);
  });

  it.each([
    ["expect(wrapper.find('h2').text().trim()).toEqual('Draft');", '.toHaveTextContent(/^Draft$/);'],
    ["expect(wrapper.find('h2').getDOMNode().getAttribute('id')).toBe('top');", ".toHaveAttribute('id', 'top');"],
    ["expect(wrapper.find('h2').getDOMNode().getAttribute('id')).toMatch(/t/);", "('id', expect.stringMatching(/t/));"],
    ["expect(wrapper.find('h2').getDOMNode().getAttribute('id')).toBe(wanted);", ".getAttribute('id')).toBe(wanted);"],
    ["expect(wrapper.find('h2').getDOMNode()).toBe(document.activeElement);", ').toHaveFocus();'],
    ["expect(document.activeElement).toEqual(wrapper.find('h2').getDOMNode());", ').toHaveFocus();'],
    ["expect(wrapper.find('h2').getDOMNode().getAttribute('id')).toBeNull();", ").not.toHaveAttribute('id');"],
    ["expect(wrapper.find('h2').text()).toMatch(/Dra/);", '.toHaveTextContent(/Dra/);'],
    ["expect(wrapper.find('h2').text()).toMatch(/^\\s/);", '.textContent).toMatch(/^\\s/);'],
    ["expect(wrapper.find('h2').text().trim()).not.toEqual('Draft');", ".trim()).not.toEqual('Draft');"],
  ])("ends %s in %s where the file has jest-dom's matchers", (assertion, ending) => {
    const [, line] = inTest("expect(wrapper.find('.save').hasClass('big')).toBe(false);", assertion);
    expect(line.slice(-ending.length)).toBe(ending);
  });

  it('joins the lines around a subject that has become short', () => {
    expect(inTest('expect(', "  wrapper.find('.save').prop('disabled'),", ').toBeFalsy();')).toEqual([
      "expect(screen.getByRole('button', { name: 'Save' })).toBeEnabled();",
    ]);
  });

  it('leaves those that did not touch Enzyme', () => {
    const own = 'expect([1].length > 0).toBe(true);';
    expect(inTest("expect(wrapper.find('li')).toHaveLength(2);", own)).toContain(own);
  });
});

describe('a repeated query', () => {
  const looks = ["hasClass('save')).toBe(true", "hasClass('big')).toBe(false", "hasClass('red')).toBe(false"].map(
    (rest) => `expect(wrapper.find('.save').${rest});`,
  );

  it('is named once', () => {
    expect(inTest(...looks)).toMatchInlineSnapshot(`
      [
        "const saveButton = screen.getByRole('button', { name: 'Save' });",
        "expect(saveButton).toHaveClass('save');",
        "expect(saveButton).not.toHaveClass('big');",
        "expect(saveButton).not.toHaveClass('red');",
      ]
    `);
  });

  it('is named across an expected value that a call works out', () => {
    const lines = inTest(looks[0], "expect(wrapper.find('h2').text()).toBe(titleOf(new Date()));", ...looks.slice(1));
    expect(lines.filter((line) => line.startsWith('const'))).toHaveLength(1);
  });

  it('is asked again after anything that could replace the element', () => {
    const lines = inTest(looks[0], "wrapper.setProps({ title: 'Plan' });", ...looks.slice(1));
    expect(lines[0]).toBe("const getSaveButton = () => screen.getByRole('button', { name: 'Save' });");
    expect(lines.filter((line) => line.startsWith('expect(getSaveButton())'))).toHaveLength(3);
  });
});

it('drops a selector that a query has replaced, in a function and in its calls', () => {
  const output = converted(`const click = (tree, selector) => tree.find(selector).simulate('click');
it('works', () => {
  click(mount(<Editor />), '.save');
});`);
  expect(output).toContain("getByRole('button', { name: 'Save' })");
  expect(output).not.toMatch(/selector|\.save/);
});
