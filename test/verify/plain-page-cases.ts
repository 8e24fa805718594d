import type { Case } from './plain-cases.js';

export const pageCases: Record<string, Case> = {
  'the component that the test rendered': [
    '() => <Note>Hi</Note>',
    `expect(mount(<Case />).find(Case)).toHaveLength(1)`,
    'expect(container).not.toBeEmptyDOMElement()',
    ['<Note>Hi</Note>', 'null'],
  ],
  'an absent child with a label, like one that is there': [
    '({ hasCity }) => <div><Group name="Street" />{hasCity && <Group name="City" />}</div>',
    `expect(mount(<Case />).find('Group[name="City"]')).toHaveLength(0)`,
    "expect(screen.queryByText('City')).not.toBeInTheDocument()",
    ['hasCity &&', '!hasCity &&'],
  ],
  'a child with a label, among others': [
    '() => <div><Group name="Street" /><Group name="City" /></div>',
    `expect(mount(<Case />).find('Group[name="City"]')).toHaveLength(1)`,
    "expect(screen.getByText('City')).toBeInTheDocument()",
    ['"City"', '"Town"'],
  ],
  'a child with words of its own, where another could stand': [
    '({ isNew }) => <div>{isNew ? <Tag /> : <Help />}</div>',
    `expect(mount(<Case isNew />).find(Tag).exists()).toBe(true)`,
    "expect(screen.getByText('New')).toBeInTheDocument()",
    ['isNew ?', '!isNew ?'],
  ],
  'a text in an element with a class': [
    '() => <div><span className="net">10</span><span className="gross">12</span></div>',
    `expect(mount(<Case />).find('span.gross').text()).toBe('12')`,
    "expect(screen.getByText('12')).toHaveClass('gross')",
    ['"net">10</span><span className="gross"', '"gross">10</span><span className="net"'],
  ],
  'a text in an element with an id': [
    '() => <div><span id="from">Oslo</span><span id="to">Rome</span></div>',
    `expect(mount(<Case />).find('#to').text()).toBe('Rome')`,
    "getByText('Rome', { selector: '#to' })",
    ['"from">Oslo</span><span id="to"', '"to">Oslo</span><span id="from"'],
  ],
  'two clicks in one act': [
    '({ onPick }) => <p><button id="a" onClick={() => onPick(1)}>A</button><button id="b" onClick={() => onPick(2)}>B</button></p>',
    `const onPick = jest.fn();\n  const wrapper = mount(<Case onPick={onPick} />);\n  await act(async () => {\n    wrapper.find('#a').simulate('click');\n    wrapper.find('#b').simulate('click');\n  });\n  expect(onPick.mock.calls).toEqual([[1], [2]])`,
    "/>);\n  await user.click(screen.getByRole('button', { name: 'A' }));\n  await user.click(",
    ['onPick(2)', 'onPick(3)'],
  ],
  'a handler that is given what a box becomes': [
    '({ onSave }) => <Toggle isOn onChange={(isOn) => onSave({ isOn })} />',
    `const onSave = jest.fn();\n  mount(<Case onSave={onSave} />).find(Toggle).invoke('onChange')(false);\n  expect(onSave).toHaveBeenCalledWith({ isOn: false })`,
    "user.click(screen.getByRole('checkbox', { name: 'Lights' }))",
    ['{ isOn }', '{ isOn: !isOn }'],
  ],
  'one of several instances of a class, by its name': [
    '() => <p><Meter name="low" limit={3} /><Meter name="high" limit={9} /></p>',
    `expect(mount(<Case />).find('Meter[name="high"]').prop('limit')).toBe(9)`,
    "instanceWith(meterSpy, 'name', 'high').props.limit",
    ['{9}', '{8}'],
  ],
  'the children that a child is given': [
    '() => <Frame><Fruit /><Nut /></Frame>',
    `expect(shallow(<Case />).children()).toHaveLength(2)`,
    "getAllByRole('listitem')",
    ['<Nut />', ''],
  ],
  'a prop of a child inside a higher-order component': [
    '() => <p><Tracker page="cart" /></p>',
    `expect(mount(<Case />).find('Tracker').prop('page')).toBe('cart')`,
    "jest.spyOn(partsModule, 'Tracker')",
    ['cart', 'shop'],
  ],
};
