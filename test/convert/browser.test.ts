// What only a real browser, or a component that the source does not show, would have shown to be wrong.
import { expect, it } from 'vitest';
import { convertSource } from '../../src/index.js';
import { temporaryProject } from '../project/temporary-project.js';

async function convert(body: string, runner: 'karma' | 'jest' = 'karma') {
  const text = `import { mount, shallow } from 'enzyme';\nimport { Tip } from 'tips';\nit('works', () => {\n  ${body};\n});\n`;
  const { tests } = await convertSource(text, { cwd: temporaryProject({ 'package.json': {} }), runner });
  return tests[0]!;
}

it('leaves a shallow render that is meant to throw, but only in a browser', async () => {
  const body = 'expect(() => shallow(<Tip />)).to.throw()';
  expect((await convert(body)).findings).toMatchObject([{ pattern: 'browser-error' }]);
  expect((await convert(body, 'jest')).findings).toEqual([]);
});

it('gives made-up touches to the handler, since a browser takes only its own', async () => {
  const body = "mount(<p onTouchStart={spy} />).find('p').simulate('touchStart', { touches: [{ clientX: 1 }] })";
  expect((await convert(body)).after).toContain('callHandlers(');
  expect((await convert(body, 'jest')).after).toContain('fireEvent.touchStart(');
});

it('finds a custom element by its `className`, which is no class in the DOM', async () => {
  const { after } = await convert("expect(mount(<x-tip className='on' />).find('x-tip.on')).to.have.length(1)");
  expect(after).toContain("queryAllByComponent('x-tip', { className: 'on' })");
});

it('takes `getDOMNode()` for a list where the test does', async () => {
  const { after } = await convert('const [button] = mount(<Tip />).getDOMNode()');
  expect(after).toContain('const [button] = Array.from(container.children)');
});
