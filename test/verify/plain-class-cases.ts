import type { Case } from './plain-cases.js';

export const classCases: Record<string, Case> = {
  state: [
    `class extends React.Component {
  state = { isOpen: false };
  render() { return <button aria-expanded={this.state.isOpen} onClick={() => this.setState({ isOpen: true })}>More</button>; }
}`,
    `const wrapper = shallow(<Case />);\n  wrapper.simulate('click');\n  expect(wrapper.state().isOpen).toBe(true)`,
    "toHaveAttribute('aria-expanded', 'true')",
    ['isOpen: true', 'isOpen: false'],
  ],
  'state that picks one of several': [
    `class extends React.Component {
  state = { at: 1 };
  render() { return <div>{[0, 1, 2].map((at) => <div key={at} className={at === this.state.at ? 'step current' : 'step'} />)}</div>; }
}`,
    `expect(mount(<Case />).state('at')).toBe(1)`,
    "querySelectorAll('.step')[1]).toHaveClass('current')",
    ['at: 1', 'at: 2'],
  ],
  'a method of the instance': [
    `class extends React.Component {
  state = { count: 0 };
  add = () => this.setState({ count: 1 });
  render() { return <p><button onClick={this.add}>Add</button><output>{this.state.count}</output></p>; }
}`,
    `const wrapper = shallow(<Case />);\n  wrapper.instance().add();\n  expect(wrapper.find('output').text()).toBe('1')`,
    "user.click(screen.getByRole('button', { name: 'Add' }))",
    ['count: 1', 'count: 2'],
  ],
  'an instance in a variable': [
    `class extends React.Component {
  state = { count: 0 };
  add = () => this.setState({ count: this.state.count + 1 });
  render() { return <p><button onClick={this.add}>Add</button><output>{this.state.count}</output></p>; }
}`,
    `const wrapper = shallow(<Case />);\n  const counter = wrapper.instance();\n  counter.add();\n  counter.add();\n  expect(wrapper.find('output').text()).toBe('2')`,
    "/>);\n  await user.click(screen.getByRole('button', { name: 'Add' }))",
    ['+ 1', '+ 2'],
  ],
  'a state that a click leads to': [
    `class extends React.Component {
  state = { tab: 0 };
  render() { return <p>{['One', 'Two'].map((name, tab) => <button key={name} onClick={() => this.setState({ tab })}>{name}</button>)}<output>{this.state.tab}</output></p>; }
}`,
    `const wrapper = shallow(<Case />);\n  wrapper.setState({ tab: 1 });\n  expect(wrapper.find('output').text()).toBe('1')`,
    "user.click(screen.getByRole('button', { name: 'Two' }))",
    ['{this.state.tab}', '0'],
  ],
  'a state that typing leads to': [
    `class extends React.Component {
  state = { name: '' };
  render() { return <p><input value={this.state.name} onChange={({ target }) => this.setState({ name: target.value })} /><output>{this.state.name.length}</output></p>; }
}`,
    `const wrapper = mount(<Case />);\n  wrapper.setState({ name: 'Ada' });\n  expect(wrapper.find('output').text()).toBe('3')`,
    "user.type(screen.getByRole('textbox'), 'Ada')",
    ['.length', ''],
  ],
  'a state that shows nowhere': [
    `class extends React.Component {
  state = { visits: 0 };
  visit(count) { this.setState({ visits: count }); }
  render() { return <Badge count={1} />; }
}`,
    `const wrapper = shallow(<Case />);\n  wrapper.instance().visit(2);\n  expect(wrapper.state('visits')).toBe(2)`,
    'expect(ref.current.state.visits).toBe(2)',
    ['visits: count', 'visits: 1'],
  ],
  'a state that a click sets among others': [
    `class extends React.Component {
  state = { isOpen: false };
  render() { return <p onClick={() => { this.setState({ isOpen: true }); this.props.onOpen(); }}><Note>{this.state.isOpen ? 'Open' : 'Shut'}</Note></p>; }
}`,
    `const onOpen = jest.fn();\n  const wrapper = shallow(<Case onOpen={onOpen} />);\n  wrapper.setState({ isOpen: true });\n  expect(wrapper.find(Note).prop('children')).toBe('Open');\n  expect(onOpen).not.toHaveBeenCalled()`,
    'ref.current.setState({ isOpen: true })',
    ["? 'Open'", "? 'Ajar'"],
  ],
  'the instance of a class inside a provider': [
    `class extends React.Component {
  limit() { return 3; }
  render() { return <hr />; }
}`,
    `expect(mount(<Note><Case /></Note>).find(Case).instance().limit()).toBe(3)`,
    'expect(ref.current.limit()).toBe(3)',
    ['return 3', 'return 4'],
  ],
  'a flag of the state that is read on and off': [
    `class extends React.Component {
  state = { isOpen: false };
  render() { return <button className={this.state.isOpen ? 'open' : ''} onClick={() => this.setState({ isOpen: true })}>More</button>; }
}`,
    `const wrapper = mount(<Case />);\n  const expectOpen = (isOpen) => expect(wrapper.instance().state.isOpen).toBe(isOpen);\n  expectOpen(false);\n  wrapper.simulate('click');\n  expectOpen(true)`,
    "classList.contains('open')).toBe(isOpen)",
    ['isOpen: true', 'isOpen: false'],
  ],
};
