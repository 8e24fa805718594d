import type { Case } from './plain-cases.js';

const forwarded = `(() => {
  class Inner extends React.Component {
    state = { page: 2 };
    render = () => <p>Orders</p>;
  }
  return React.forwardRef((props, ref) => <Inner {...props} ref={ref} />);
})()`;

export const readCases: Record<string, Case> = {
  'a class that is searched for in the whole attribute': [
    '() => <button className="pick wide">Pick</button>',
    `expect(shallow(<Case />).prop('className').includes('wide')).toBe(true)`,
    "toHaveClass('wide')",
    ['pick wide', 'pick narrow'],
  ],
  'a word that is not at any index of a text': [
    '() => <p>All saved</p>',
    `expect(mount(<Case />).text().indexOf('Unsaved') === -1).toBeTruthy()`,
    "not.toHaveTextContent('Unsaved')",
    ['All saved', 'Unsaved'],
  ],
  'an element that is absent from a child that is absent': [
    '({ hasCity }) => <div><Group name="Street" isRequired />{hasCity && <Hint text="City" />}</div>',
    `expect(mount(<Case />).find(Hint).find('.hint-text')).toHaveLength(0)`,
    'within: queryAllByComponent(Hint)',
    ['hasCity &&', '!hasCity &&'],
  ],
  'the state of a class behind forwardRef': [
    forwarded,
    `const wrapper = mount(<Case />);\n  expect(wrapper.children().state('page')).toBe(2)`,
    'ref.current.state.page',
    ['page: 2', 'page: 3'],
  ],
  'a render and an event in one act': [
    '({ onPick }) => <Pick label="Take" onPick={onPick} />',
    `const onPick = jest.fn();\n  let wrapper;\n  act(() => {\n    wrapper = mount(<Case onPick={onPick} />);\n    wrapper.find('button').simulate('click');\n  });\n  expect(onPick).toHaveBeenCalledTimes(1)`,
    "/>);\n  fireEvent.click(screen.getByRole('button', { name: 'Take' }));",
    [' onPick={onPick}', ''],
  ],
  'an attribute of the root node': [
    '() => <nav data-area="top" />',
    `expect(mount(<Case />).getDOMNode().attributes['data-area'].value).toBe('top')`,
    "expect(screen.getByRole('navigation')).toHaveAttribute('data-area', 'top')",
    ['"top"', '"side"'],
  ],
  'a class in the list of a node': [
    '() => <main className="page dark" />',
    `expect(mount(<Case />).find('main').getDOMNode().classList.contains('light')).toBe(false)`,
    "not.toHaveClass('light')",
    ['page dark', 'page light'],
  ],
};
