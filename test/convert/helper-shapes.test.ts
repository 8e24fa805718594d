import { describe, expect, it } from 'vitest';
import { convertSource } from '../../src/index.js';
import { temporaryProject } from '../project/temporary-project.js';

it('says what keeps a helper from converting', async () => {
  const cwd = temporaryProject({
    'helpers.js': `import { shallow } from 'enzyme';
export const show = (element) => shallow(element).tap(console.log);`,
  });
  const { tests } = await convertSource(
    `import { show } from './helpers';
it('shows', () => void show(<p>Hello</p>));`,
    { cwd },
  );
  const why = expect.stringContaining(
    'The helper `show` does not convert. It has `shallow(element).tap(console.log)`.',
  );
  expect(tests).toMatchObject([{ outcome: 'left', findings: [{ pattern: 'shared-helper', why }] }]);
});

it('follows a helper through the loops of lodash', async () => {
  const cwd = temporaryProject({
    'helpers.js': `import { shallow } from 'enzyme';
import _ from 'lodash';
export function show(element, depth) {
  let wrapper = shallow(element);
  _.times(depth, () => {
    wrapper = wrapper.childAt(0);
  });
  return wrapper;
}`,
  });
  const { tests } = await convertSource(
    `import { show } from './helpers';
it('gives the root', () => expect(show(<p><b /></p>).name()).toBe('p'));
it('gives a part', () => expect(show(<p><b /></p>, 1).name()).toBe('b'));`,
    { cwd },
  );
  expect(tests.map(({ after }) => after.includes('viewOf(show('))).toEqual([true, false]);
});

it('follows a wrapper that is kept on the `this` of a module', async () => {
  const { tests } = await convertSource(
    `import { mount } from 'enzyme';
beforeEach(() => {
  this.wrapper = mount(<p>Hello</p>);
});
it('greets', () => expect(this.wrapper.text()).toBe('Hello'));`,
    { cwd: temporaryProject({}) },
  );
  expect(tests).toMatchObject([{ isPlain: true, after: expect.stringContaining('this.view.container') }]);
});

it('finds the helpers of a package of the monorepo that is not built', async () => {
  const cwd = temporaryProject({
    'package.json': { workspaces: ['packages/*'] },
    'packages/kit/package.json': { name: 'kit', main: 'lib/index.js' },
    'packages/kit/src/index.js': "import { mount } from 'enzyme';\nexport const show = (element) => mount(element);",
  });
  const { tests } = await convertSource(
    `import { show } from 'kit';
it('shows', () => expect(show(<p>Hello</p>).text()).toBe('Hello'));`,
    { cwd },
  );
  expect(tests).toMatchObject([{ isPlain: true }]);
});

describe('a helper module', () => {
  const outcomeWith = async (files: Record<string, string>, test: string) => {
    const { tests, output, support } = await convertSource(test, { cwd: temporaryProject(files) });
    return { left: tests.filter(({ outcome }) => outcome === 'left').length, output, support };
  };

  it('converts the exports of a list beside one that does not', async () => {
    const helpers = `import { mount } from 'enzyme';
const show = (element) => mount(element);
const tapped = (element) => mount(element).tap(console.log);
export { show, tapped };`;
    const test = "import { show } from './helpers';\nit('shows', () => expect(show(<p>Hi</p>).text()).toBe('Hi'));";
    expect(await outcomeWith({ 'helpers.js': helpers }, test)).toMatchObject({ left: 0 });
  });

  it('keeps the other names that CommonJS exports by', async () => {
    const helpers = `const { mount } = require('enzyme');
const mountIt = (element) => mount(element);
module.exports = { show: mountIt };`;
    const test =
      "const { show } = require('./helpers');\nit('shows', () => expect(show(<p>Hi</p>).text()).toBe('Hi'));";
    const { left, support } = await outcomeWith({ 'helpers.js': helpers }, test);
    expect(left).toBe(0);
    expect(support[0].text).toContain('module.exports = { show: mountIt };');
  });

  it('keeps the lines of a text in a method that it adds to wrappers', async () => {
    const helpers = `import { ReactWrapper } from 'enzyme';
Object.assign(ReactWrapper.prototype, {
  poem() {
    const title = this.find('h1').text();
    const first = title.slice(0, 1);
    const rest = title.slice(1);
    return \`\${first}
    \${rest}\`;
  },
});`;
    const test = `import { mount } from 'enzyme';
import './helpers';
it('rhymes', () => expect(mount(<h1>Hi</h1>).poem()).toBe('H\\n    i'));`;
    const { support } = await outcomeWith({ 'helpers.js': helpers }, test);
    expect(support.at(-1).text).toContain('`${first}\n    ${rest}`');
  });

  it('is left where `bind` gives it arguments that the call does not show', async () => {
    const helpers = `import { mount } from 'enzyme';
export const showIn = (Tag, element) => mount(<Tag>{element}</Tag>);
export const show = showIn.bind(null, 'main');`;
    const test = "import { show } from './helpers';\nit('shows', () => expect(show(<p>Hi</p>).text()).toBe('Hi'));";
    expect(await outcomeWith({ 'helpers.js': helpers }, test)).toMatchObject({ left: 1 });
  });

  it('is given the element where it only checks styles', async () => {
    const helpers = `export function expectStyles(styles, component) {
  for (const [name, value] of Object.entries(styles)) expect(component).toHaveStyleRule(name, value);
}`;
    const test = `import { mount } from 'enzyme';
import { expectStyles } from './helpers';
it('is red', () => {
  const wrapper = mount(<p>Hi</p>);
  expectStyles({ color: 'red' }, wrapper);
});`;
    const { output, support } = await outcomeWith({ 'helpers.js': helpers }, test);
    expect(output).toContain("expectStyles({ color: 'red' }, container.querySelector('[class]'));");
    expect(support).toEqual([]);
  });

  it('keeps its tests on Enzyme where they hand their wrappers to a callback of the file', async () => {
    const helpers = `import { mount } from 'enzyme';
export function itHasAText(element, pick) {
  it('has a text', () => expect(pick(mount(element))).toBe('Hi'));
}`;
    const test = `import { mount } from 'enzyme';
import { itHasAText } from './helpers';
itHasAText(<p>Hi</p>, (wrapper) => wrapper.text());
it('shows', () => expect(mount(<p>Hi</p>).text()).toBe('Hi'));`;
    const { left, output, support } = await outcomeWith({ 'helpers.js': helpers }, test);
    expect([left, support]).toEqual([0, []]);
    expect(output).toContain("import { itHasAText } from './helpers';");
  });

  it('leaves the tests beside a call that gives its own tests a callback on Enzyme to convert', async () => {
    const helpers = `import { mount } from 'enzyme';
export function itHasAMargin(element, pick) {
  describe('margin', () => {
    const part = pick(mount(element));
    it('is there', () => expect(part.prop('style').margin).toBe(0));
  });
}`;
    const test = `import { mount } from 'enzyme';
import { itHasAMargin } from './helpers';
describe('p', () => {
  itHasAMargin(<p />, (wrapper) => wrapper.find('p'));
  it('shows', () => expect(mount(<p>Hi</p>).text()).toBe('Hi'));
});`;
    const { left, output } = await outcomeWith({ 'helpers.js': helpers }, test);
    expect(left).toBe(0);
    expect(output).toContain("itHasAMargin(<p />, (wrapper) => wrapper.find('p'));");
  });
});
