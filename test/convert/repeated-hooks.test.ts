import { expect, it } from 'vitest';
import { convertFile } from '../../src/convert/index.js';
import { defaultOptions } from '../../src/model/conversion.js';
import { analysisOf, conversionOf } from './converting.js';

const suite = (hook, rest = '') =>
  conversionOf(`describe('once', () => {
  let wrapper;
  beforeAll(() => {
    ${hook.join('\n    ')}
  });
  ${rest}
  it('has a title', () => {
    expect(wrapper.find('h2').text()).toBe('Draft');
  });
  it('has a button', () => {
    expect(wrapper.find('button').text()).toBe('Save');
  });
});`).output;

const render = 'wrapper = mount(<Editor />);';
const hooksOf = (output) => output.match(/before\w+|sinon\.\w+|listen|const props|render(?=\()/g);

it.each([
  ['a stub', ["sinon.stub(Math, 'random');", render], '', ['beforeAll', 'sinon.stub', 'beforeEach', 'render']],
  [
    'the clock, but not what the render needs',
    ['sinon.useFakeTimers();', 'const props = {};', 'wrapper = mount(<Editor {...props} />);'],
    '',
    ['beforeAll', 'sinon.useFakeTimers', 'beforeEach', 'const props', 'render'],
  ],
  [
    'what a later hook undoes',
    ['server.listen();', render],
    'afterAll(() => server.close());',
    ['beforeAll', 'listen', 'beforeEach', 'render'],
  ],
  [
    'nothing that can be done again',
    ['window.onPing = sinon.spy();', render],
    '',
    ['beforeEach', 'sinon.spy', 'render'],
  ],
])('keeps in the first hook %s', (_, hook, rest, expected) => {
  expect(hooksOf(suite(hook, rest))).toEqual(expected);
});

it('keeps the one tree where its render needs a stub of the same hook', () => {
  const output = suite(["const stub = sinon.stub(Math, 'random');", 'wrapper = mount(<Editor onSave={stub} />);']);
  expect(hooksOf(output)).toEqual(['beforeAll', 'sinon.stub', 'render']);
  expect(output).toContain('dont-cleanup-after-each');
});

it.each(['to.be.ok', 'to.be.ok()', 'to.not.be.null', 'not.to.be.undefined'])('keeps %s on a wrapper', (words) => {
  const test = `import { expect } from 'chai';\nit('renders', () => {\n  expect(mount(<Editor />)).${words};\n});`;
  expect(conversionOf(test).output).toContain(`expect(container).${words};`);
});

it.each([
  ['a counter of its module', 'let last = 0;\nconst next = () => `field-${++last}`;'],
  ['lodash', "import uniqueId from 'lodash/uniqueId';\nconst next = () => uniqueId('field-');"],
])('keeps the one tree where a test expects an id from %s', (_, counter) => {
  const files = { 'Field.jsx': `${counter}\nexport const Field = () => <input id={next()} name="city" />;` };
  const output = (prop, value) => {
    const tests = `import { Field } from './Field';
describe('once', () => {
  const wrapper = mount(<Field />);
  it('is there', () => expect(wrapper.find('input').exists()).toBe(true));
  it('has it', () => expect(wrapper.find('input').prop('${prop}')).toBe('${value}'));
});`;
    return convertFile(analysisOf(tests, files), defaultOptions).output;
  };
  expect(output('id', 'field-1')).not.toContain('beforeEach');
  expect(output('name', 'city')).toContain('beforeEach');
});
