// Where a finding says how to rewrite the Enzyme code so that it converts, following that has to work.
import { expect, it } from 'vitest';
import { patterns } from '../../src/patterns.js';
import { conversionOf, mounted } from './converting.js';

const listener = `class Sizer extends React.Component {
  componentDidMount() { window.addEventListener('resize', () => {}); }
  render() { return <p />; }
}
it('works', () => {
  const spy = jest.spyOn(window, 'addEventListener');
  shallow(<Sizer />);
  expect(spy).CHECK;
});`;

const withoutDom = `jest.mock('react-dom');\nit('works', () => { expect(shallow(<Hint text="a" />).text()).toBe('a'); });`;

const borrowed = `let wrapper;
it('renders', () => { wrapper = mount(<Editor />); });
it('reads', () => { expect(wrapper.text()).toContain('One'); });`;

const cases = {
  'shallow-listeners': [
    listener.replace('CHECK', 'toHaveBeenCalled()'),
    listener.replace('CHECK', "toHaveBeenCalledWith('resize', expect.any(Function))"),
  ],
  'dynamic-event': [
    mounted("for (const type of Object.keys(globalThis.events)) wrapper.find('.save').simulate(...[type].concat([]));"),
    mounted("for (const type of ['click', 'focus']) { const args = [type]; wrapper.find('.save').simulate(...args); }"),
  ],
  'no-dom': [withoutDom, withoutDom.replace("jest.mock('react-dom');", '')],
  'chained-action': [
    mounted("expect(globalThis.on && wrapper.setProps({ title: 'A' }).text()).toContain('A');"),
    mounted("wrapper.setProps({ title: 'A' });\n  expect(globalThis.on && wrapper.text()).toContain('A');"),
  ],
  untraced: [
    "it('works', () => { expect(globalThis.make().childAt(0).text()).toBe(mount(<Editor />).text()); });",
    "const make = () => mount(<Editor />);\nit('works', () => { expect(make().text()).toContain('One'); });",
  ],
  'mixed-wrappers': [
    mounted(
      "const size = (found) => found.length;\n  size(wrapper.find('li'));\n  wrapper.find('li').forEach((item) => size(item));",
    ),
    mounted(
      "const size = (found) => found.length;\n  size(wrapper.find('li'));\n  wrapper.find('li').forEach((item) => item.length);",
    ),
  ],
  'shared-tree': [
    borrowed,
    borrowed.replace("it('renders', ", "it('renders', () => { mount(<Editor />); });\nbeforeEach("),
  ],
  reduce: [
    mounted("expect(wrapper.find('li').reduce((first) => first).text()).toBe('One');"),
    mounted("expect(wrapper.find('li').reduce((all, item) => all + item.text(), '')).toBe('OneTwo');"),
  ],
  'enzyme-internals': [
    mounted('expect(wrapper.getNode().state.isOpen).toBe(true);'),
    mounted('expect(wrapper.instance().state.isOpen).toBe(true);'),
  ],
  'set-props-callback': [
    mounted("wrapper.setProps({ title: 'A' }, () => expect(wrapper.text()).toContain('A'));"),
    mounted("wrapper.setProps({ title: 'A' });\n  expect(wrapper.text()).toContain('A');"),
  ],
  tap: [
    mounted("wrapper.find('h2').tap((title) => expect(title.text()).toBe('Draft'));"),
    mounted("const title = wrapper.find('h2');\n  expect(title.text()).toBe('Draft');"),
  ],
  drill: [
    mounted(
      "expect(shallow(<div><Hint render={() => <b>A</b>} /></div>).find(Hint).drill((props) => props.render()).text()).toBe('A');",
    ),
    mounted(
      "expect(shallow(<div><Hint render={() => <b>A</b>} /></div>).find(Hint).renderProp('render')().text()).toBe('A');",
    ),
  ],
};

const patternsIn = (tests) =>
  conversionOf(tests).tests.flatMap(({ findings }) => findings.map(({ pattern }) => pattern));

it.each(Object.entries(cases))('%s converts once its advice is followed', (pattern, [before, after]) => {
  expect(patternsIn(before)).toContain(pattern);
  expect(patternsIn(after)).toEqual([]);
});

it('leaves a test whose wrapper goes through a generator', () => {
  const test = `it('works', () => {
  function* all() { yield mount(<Editor />); }
  expect(all().next().value.text()).toContain('One');
});`;
  expect(patternsIn(test)).toEqual(['escaped-wrapper']);
});

it('has a case for each pattern whose advice is to convert again', () => {
  // Only a run finds a test that fails.
  const promising = Object.keys(patterns).filter((id) => /convert again|conversion again/.test(patterns[id].instead));
  expect(promising.filter((id) => !(id in cases))).toEqual(['failed-before']);
});
