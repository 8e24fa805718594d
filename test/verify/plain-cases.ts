import { neighbourCases } from './neighbour-cases.js';
import { classCases } from './plain-class-cases.js';
import { eventCases } from './plain-event-cases.js';
import { pageCases } from './plain-page-cases.js';
import { payloadCases } from './plain-payload-cases.js';
import { readCases } from './plain-read-cases.js';
import { spyCases } from './plain-spy-cases.js';

/** A component, its test, a part of the converted test, and a change to the component that the test has to notice. */
export type Case = [component: string, test: string, becomes: string, breakage: [from: string, to: string]];

export const cases: Record<string, Case> = {
  'a text prop': [
    '() => <Field label="Name" />',
    `expect(shallow(<Case />).find(Field).prop('label')).toBe('Name')`,
    "getByText('Name')",
    ['Name', 'Age'],
  ],
  'a prop that shows as a class': [
    '() => <p><Badge tone="warning" /></p>',
    `expect(shallow(<Case />).find(Badge).prop('tone')).toBe('warning')`,
    "toHaveClass('badge badge-warning', { exact: true })",
    ['warning', 'danger'],
  ],
  'classes that a child passes on among its own': [
    '() => <p><Tag className="new wide" /></p>',
    `expect(shallow(<Case />).find(Tag).prop('className')).toBe('new wide')`,
    "toHaveClass('tag new wide', { exact: true })",
    ['new wide', 'new wide old'],
  ],
  'a spy that is handed to a child': [
    '({ onClose }) => <Dialog onClose={onClose} />',
    `const onClose = jest.fn();\n  expect(shallow(<Case onClose={onClose} />).find(Dialog).prop('onClose')).toBe(onClose)`,
    'lastProps(dialogSpy).onClose',
    ['onClose={onClose}', 'onClose={() => onClose()}'],
  ],
  'a flag that adds an element': [
    '() => <form><Field isRequired /></form>',
    `const field = mount(<Case />).find(Field);\n  expect(field.prop('isRequired')).toBeTruthy()`,
    "querySelector('abbr')).toBeInTheDocument()",
    [' isRequired', ''],
  ],
  'a flag of one of several fields': [
    '() => <form><Group name="Age" isRequired /><Group name="City" isRequired /></form>',
    `expect(mount(<Case />).find({ name: 'City' }).prop('isRequired')).toBeTruthy()`,
    "getByText('City').closest('.group').querySelector('sup')",
    ['"City" isRequired', '"City"'],
  ],
  'a render that is awaited': [
    '() => <h1>Hello</h1>',
    `const wrapper = await mount(<Case />);\n  expect(wrapper.text()).toBe('Hello')`,
    '= render(',
    ['Hello', 'Bye'],
  ],
  'a flag that is off': [
    '() => <form><Field /></form>',
    `const wrapper = mount(<Case />);\n  expect(wrapper.find(Field)).toHaveLength(1);\n  expect(wrapper.find(Field).prop('isRequired')).toBeFalsy()`,
    "querySelector('abbr')).not.toBeInTheDocument()",
    ['<Field', '<Field isRequired'],
  ],
  'a flag with the opposite meaning': [
    '() => <form><Field isEditable /></form>',
    `const wrapper = mount(<Case />);\n  const field = wrapper.findWhere((node) => node.prop('isEditable'));\n  expect(field.prop('isEditable')).toBe(true)`,
    'toBeEnabled()',
    [' isEditable', ''],
  ],
  'a value': [
    '() => <Field value="Ada" />',
    `expect(shallow(<Case />).find(Field).props().value).toBe('Ada')`,
    "toHaveValue('Ada')",
    ['Ada', 'Bo'],
  ],
  'a child with no element of its own to find': [
    '() => <main><Dialog /></main>',
    `const wrapper = shallow(<Case />);\n  expect(wrapper.find(Dialog)).toHaveLength(1)`,
    "getByRole('heading'",
    ['<Dialog />', '<Badge />'],
  ],
  'a handler that goes through two children': [
    '({ onDone }) => <Dialog onClose={onDone} />',
    `const onDone = jest.fn();\n  const wrapper = shallow(<Case onDone={onDone} />);\n  wrapper.find(Dialog).prop('onClose')();\n  expect(onDone).toHaveBeenCalledTimes(1)`,
    "user.click(screen.getByRole('button', { name: 'Close' }))",
    ['{onDone} />', '{() => {}} />'],
  ],
  'a change': [
    '({ onName }) => <Field label="Name" isEditable onChange={(event) => onName(event.target.value)} />',
    `const onName = jest.fn();\n  const wrapper = shallow(<Case onName={onName} />);\n  wrapper.find(Field).simulate('change', { target: { value: 'Bo' } });\n  expect(onName).toHaveBeenCalledWith('Bo')`,
    'user.paste(',
    ['event.target.value', "''"],
  ],
  'a wait for promises': [
    `() => {
  const [isDone, setDone] = React.useState(false);
  React.useEffect(() => void Promise.resolve().then(() => setDone(true)), []);
  return isDone ? <h1 className="end">Done</h1> : null;
}`,
    `const wrapper = mount(<Case />);\n  await new Promise((resolve) => setTimeout(resolve));\n  wrapper.update();\n  expect(wrapper.find('h1').hasClass('end')).toBe(true)`,
    "/>);\n  expect(await screen.findByRole('heading'",
    ['setDone(true)', 'setDone(false)'],
  ],
  'a child that needs a provider': [
    '() => <p><Themed text="Hello" /></p>',
    `const wrapper = shallow(<Case />);\n  expect(wrapper.find(Themed).prop('text')).toBe('Hello')`,
    'renderWithProviders(<Case',
    ['Hello', 'Bye'],
  ],
  'a child that needs legacy context': [
    '() => <div><Greeting name="Ada" /></div>',
    `expect(shallow(<Case />).find(Greeting).prop('name')).toBe('Ada')`,
    'renderWithProviders(<Case',
    ['Ada', 'Bo'],
  ],
  'the text among the children': [
    '() => <Badge tone="info" count="Seven" />',
    `const wrapper = mount(<Case />);\n  expect(wrapper.find('span').childAt(0).text()).toBe('Seven')`,
    'toHaveTextContent(/^Seven$/)',
    ['Seven', 'Eight'],
  ],
  'a search in several elements': [
    '() => <ul><li><i /></li><li><i /></li><i /></ul>',
    `const wrapper = mount(<Case />);\n  const items = wrapper.find('li');\n  expect(items.find('i')).toHaveLength(2)`,
    "querySelectorAll('li i')",
    ['<li><i /></li>', '<li /><i />'],
  ],
  'a snapshot whose props all show': [
    '() => <p><Badge tone="info" count={3} /></p>',
    `expect(shallow(<Case />)).toMatchSnapshot()`,
    'expect(asFragment()).toMatchSnapshot()',
    ['{3}', '{4}'],
  ],
  'a child that is found by a prop': [
    '() => <form><Box name="city" /><Box name="street" /></form>',
    `expect(mount(<Case />).findWhere((node) => node.prop('name') === 'city')).toHaveLength(1)`,
    "querySelectorAll('#cityBox')",
    ['city', 'town'],
  ],
  'a count of child components': [
    '() => <h6><Badge /><Badge /></h6>',
    `expect(mount(<Case />).find('h6').children()).toHaveLength(2)`,
    '.childNodes).toHaveLength(2)',
    ['<Badge />', ''],
  ],
  'a text inside a prop': [
    `() => <Confirm ok={{ label: 'Yes' }} />`,
    `expect(shallow(<Case />).find(Confirm).prop('ok').label).toBe('Yes')`,
    "getByText('Yes')",
    ['Yes', 'Sure'],
  ],
  'a handler inside a prop': [
    `({ onDone }) => <Confirm ok={{ label: 'Yes', onClick: onDone }} />`,
    `const onDone = jest.fn();\n  const wrapper = mount(<Case onDone={onDone} />);\n  const { onClick } = wrapper.find(Confirm).prop('ok');\n  onClick();\n  expect(onDone).toHaveBeenCalledTimes(1)`,
    "/>);\n  await user.click(screen.getByRole('button', { name: 'Yes' }))",
    [': onDone', ': () => {}'],
  ],
  'a class that a child has': [
    '({ isNew }) => <p>{isNew && <Tag className="fresh" />}</p>',
    `expect(shallow(<Case isNew />).find('.fresh').exists()).toBe(true)`,
    'fresh',
    ['isNew &&', 'false &&'],
  ],
  'the lack of a class that a child would have': [
    '({ isNew }) => <p><Note>Cart</Note>{isNew && <Tag className="fresh" />}</p>',
    `expect(shallow(<Case />).find('.fresh')).toHaveLength(0)`,
    "querySelector('.fresh')).not.toBeInTheDocument()",
    ['isNew &&', 'true &&'],
  ],
  'a number on a shape': [
    '() => <svg><marker refX={2 + 5} /></svg>',
    `expect([shallow(<Case />).find('marker').prop('refX')]).toEqual([7])`,
    "Number(container.querySelector('marker').getAttribute('refX'))",
    ['2 + 5', '2'],
  ],
  'a dive through a wrapping component': [
    '((Inner) => () => <Inner name="Ada" />)(({ name }) => <section><h3>{name}</h3></section>)',
    `const wrapper = shallow(<Case />).dive();\n  expect(wrapper.find('h3').text()).toBe('Ada')`,
    "screen.getByRole('heading'",
    ['Ada', 'Bo'],
  ],
  'a dive from a variable': [
    '((Inner) => () => <Inner name="Ada" />)(({ name }) => <section><Badge count={name} /></section>)',
    `const wrapper = shallow(<Case />);\n  expect(wrapper.dive().find(Badge).prop('count')).toBe('Ada')`,
    "screen.getByText('Ada')",
    ['Ada', 'Bo'],
  ],
  'an element that is contained': [
    '() => <div><h4>Hello</h4></div>',
    `expect(shallow(<Case />).contains(<h4>Hello</h4>)).toBe(true)`,
    "toContainHTML('<h4>Hello</h4>')",
    ['<h4>Hello</h4>', '<h5>Hello</h5>'],
  ],
  'markup that is contained': [
    '() => <div><b className="new">Hello</b></div>',
    `expect(mount(<Case />).contains(<b className="new">Hello</b>)).toBe(true)`,
    'toContainHTML(',
    ['"new"', '"new old"'],
  ],
  'a whole style': [
    `() => <div style={{ marginLeft: '2px' }} />`,
    `expect(shallow(<Case />).prop('style')).toEqual({ marginLeft: '2px' })`,
    "toHaveAttribute('style', 'margin-left: 2px;')",
    ["'2px'", "'2px', top: 0"],
  ],
  'some lengths of a style': [
    `() => <div style={{ width: 80, height: '50%', color: 'red' }} />`,
    `expect(shallow(<Case />).prop('style')).toMatchObject({ width: 80, height: '50%' })`,
    ".style).toMatchObject({ width: '80px', height: '50%' })",
    ['80', '81'],
  ],
  'a style that contains a length': [
    `() => <div style={{ marginTop: 4, color: 'red' }} />`,
    `expect(shallow(<Case />).props().style).toEqual(expect.objectContaining({ marginTop: 4 }))`,
    ".style).toMatchObject({ marginTop: '4px' })",
    ['marginTop: 4, ', ''],
  ],
  'a part of a style': [
    `() => <div style={{ width: '50%' }} />`,
    `expect(shallow(<Case />).props().style.width).toBe('50%')`,
    ".style.width).toBe('50%')",
    ['50', '60'],
  ],
  'a prop that must not be handed on': [
    '({ secret, ...rest }) => <div><img alt="Logo" {...rest} /></div>',
    `expect(mount(<Case secret="1" />).find('img').prop('secret')).toBeUndefined()`,
    "not.toHaveAttribute('secret')",
    ['secret, ', ''],
  ],
  ...classCases,
  ...neighbourCases,
  ...eventCases,
  ...payloadCases,
  ...readCases,
  ...spyCases,
  ...pageCases,
  'a number': [
    '({ items }) => <p><Badge tone="info" count={items.length} /></p>',
    `const items = ['a', 'b'];\n  expect(shallow(<Case items={items} />).find(Badge).prop('count')).toBe(items.length)`,
    '.textContent)).toBe(items.length)',
    ['items.length', 'items.length + 1'],
  ],
  'the props of one of several elements': [
    '() => <p><Badge tone="info" count="1" /><Badge tone="warning" count="2" /></p>',
    `expect(shallow(<Case />).find(Badge).get(1).props.tone).toBe('warning')`,
    "toHaveClass('badge badge-warning', { exact: true })",
    ['"info" count="1" /><Badge tone="warning" count="2"', '"warning" count="2" /><Badge tone="info" count="1"'],
  ],
  'the order of components': [
    `() => <p>{['b', 'a'].map((name) => <Badge key={name} tone="info" count={name} />)}</p>`,
    `const badges = mount(<Case />).find(Badge);\n  expect(badges.at(0).prop('count')).toBe('b');\n  expect(badges.last().prop('count')).toBe('a')`,
    "'b'",
    ["'b', 'a'", "'a', 'b'"],
  ],
  'the order of elements': [
    `() => <ul>{['b', 'a'].map((name) => <li key={name}><a href={name}>{name}</a></li>)}</ul>`,
    `expect(mount(<Case />).find('li').at(1).find('a').prop('href')).toBe('a')`,
    "within(screen.getAllByRole('listitem')[1])",
    ["'b', 'a'", "'a', 'b'"],
  ],
  'one component where another could be': [
    '({ isDone }) => <p>{isDone ? <Note>Done</Note> : <Submit label="Send" />}</p>',
    `expect(mount(<Case />).find(Submit)).toHaveLength(1)`,
    "expect(screen.getByRole('button')).toHaveClass('submit')",
    ['</p>', '<Submit label="Again" /></p>'],
  ],
  'found by its children': [
    '() => <p><Note>Saved</Note></p>',
    `expect(mount(<Case />).exists({ children: 'Saved' })).toBe(true)`,
    "getByText('Saved')",
    ['Saved', 'Lost'],
  ],
  'a context that nothing reads': [
    '() => <p><Note>Saved</Note></p>',
    `expect(mount(<Case />, { context: { locale: 'en' } }).text()).toBe('Saved')`,
    '/>);\n  expect(container).toHaveTextContent',
    ['Saved', 'Lost'],
  ],
  'nothing in place of a child': [
    '({ text }) => (text ? <Note>{text}</Note> : null)',
    `expect(shallow(<Case />).type()).toBeNull()`,
    'toBeEmptyDOMElement()',
    ['text ?', '!text ?'],
  ],
  'new props for an element that a helper rendered': [
    '({ text }) => <Note>{text}</Note>',
    `const show = (element) => mount(element);\n  const wrapper = show(<Case text="One" />);\n  wrapper.setProps({ text: 'Two' });\n  wrapper.setProps({ id: 1 });\n  expect(wrapper.text()).toBe('Two')`,
    'text="Two" id={1} />',
    ['{text}<', 'One<'],
  ],
  'a variable that is assigned twice': [
    '() => <p><Badge tone="info" count="7" /></p>',
    `const wrapper = mount(<Case />);\n  let badge = wrapper.find(Badge);\n  expect(badge.prop('tone')).toBe('info');\n  badge = wrapper.find(Badge);\n  expect(badge.prop('count')).toBe('7')`,
    "'badge badge-info', { exact: true });\n  expect(screen.getByText('7'))",
    ['"7"', '"8"'],
  ],
  'a prop that does not show': [
    '() => <p><Badge tone="info" hint="More" /></p>',
    `expect(shallow(<Case />).find(Badge).prop('hint')).toBe('More')`,
    'lastProps(badgeSpy).hint',
    ['More', 'Less'],
  ],
  'a text of which each word has its own element': [
    '() => <p><Words text="dark blue" /></p>',
    `expect(shallow(<Case />).find(Words).prop('text')).toBe('dark blue')`,
    'lastProps(wordsSpy).text',
    ['dark', 'light'],
  ],
  'the text of a child that is dived into': [
    '({ count }) => <p>New: <Badge tone="info" count={count} /></p>',
    `expect(shallow(<Case count={7} />).find(Badge).dive().text()).toBe('7')`,
    "querySelector('.badge')).toHaveTextContent(/^7$/)",
    ['count={count}', 'count={8}'],
  ],
  'a page that only shows what any page would': [
    '() => <main><Orders /></main>',
    `expect(shallow(<Case />).find(Orders)).toHaveLength(1)`,
    'expect(ordersSpy).toHaveBeenCalledTimes(1)',
    ['<Orders />', '<Invoices />'],
  ],
  'a page that puts its own content into a frame': [
    '() => <main><Help /></main>',
    `expect(shallow(<Case />).find(Help)).toHaveLength(1)`,
    "'Ask us'",
    ['<Help />', '<Orders />'],
  ],
  'a callback that compares a prop that does not show': [
    '() => <p><Badge hint="More" /></p>',
    `expect(mount(<Case />).findWhere((node) => node.prop('hint') === 'More')).toHaveLength(1)`,
    "queryAllByComponent('*', { props: { hint: 'More' } })",
    ['More', 'Less'],
  ],
  'a flag that is given as false': [
    '() => <form><Field isRequired={false} /></form>',
    `expect(shallow(<Case />).find(Field).prop('isRequired')).toBe(false)`,
    'lastProps(fieldSpy).isRequired',
    [' isRequired={false}', ''],
  ],
  'a snapshot with a handler': [
    '() => <p><Dialog onClose={() => {}} /></p>',
    `expect(shallow(<Case />)).toMatchSnapshot()`,
    'snapshotOf(',
    [' onClose={() => {}}', ''],
  ],
};
