import type { Case } from './plain-cases.js';

export const eventCases: Record<string, Case> = {
  'an event in a variable': [
    '() => <a href="/" onClick={(event) => event.preventDefault()}>Home</a>',
    `const event = { preventDefault: jest.fn() };\n  mount(<Case />).find('a').simulate('click', event);\n  expect(event.preventDefault).toHaveBeenCalled()`,
    'createEvent.click(',
    ['event.preventDefault()', 'event'],
  ],
  'a focus, and then a key': [
    '({ onEnter, onKey }) => <ul tabIndex={0} onFocus={onEnter} onKeyDown={onKey} />',
    `const spy = jest.fn();\n  const list = mount(<Case onEnter={spy} onKey={spy} />).find('ul');\n  list.simulate('focus');\n  list.simulate('keyDown', { key: 'End' });\n  expect(spy).toHaveBeenCalledTimes(2)`,
    "await user.tab();\n  await user.keyboard('{End}')",
    ['onFocus', 'onScroll'],
  ],
  'a blur': [
    '({ onLeave }) => <input onBlur={onLeave} />',
    `const onLeave = jest.fn();\n  mount(<Case onLeave={onLeave} />).find('input').simulate('blur');\n  expect(onLeave).toHaveBeenCalledTimes(1)`,
    'user.tab()',
    ['onBlur', 'onScroll'],
  ],
  'a blur of a button': [
    '({ onLeave }) => <button onBlur={onLeave}>Go</button>',
    `const onLeave = jest.fn();\n  mount(<Case onLeave={onLeave} />).find('button').simulate('blur');\n  expect(onLeave).toHaveBeenCalledTimes(1)`,
    'user.tab()',
    ['onBlur', 'onScroll'],
  ],
  'a key with a modifier, and a code that nothing reads': [
    `({ onSend }) => <textarea onKeyDown={(event) => event.key === 'Enter' && event.ctrlKey && onSend()} />`,
    `const onSend = jest.fn();\n  mount(<Case onSend={onSend} />).find('textarea').simulate('keyDown', { key: 'Enter', keyCode: 13, ctrlKey: true });\n  expect(onSend).toHaveBeenCalledTimes(1)`,
    "user.keyboard('{Control>}{Enter}{/Control}')",
    ['ctrlKey', 'altKey'],
  ],
  'a key whose code is read': [
    `({ onSend }) => <textarea onKeyDown={(event) => event.keyCode === 13 && onSend()} />`,
    `const onSend = jest.fn();\n  mount(<Case onSend={onSend} />).find('textarea').simulate('keyDown', { key: 'Enter', keyCode: 13 });\n  expect(onSend).toHaveBeenCalledTimes(1)`,
    'fireEvent.keyDown(',
    ['13', '27'],
  ],
  'a mouse button that goes down': [
    '({ onGrab }) => <b onMouseDown={onGrab}>Drag</b>',
    `const onGrab = jest.fn();\n  mount(<Case onGrab={onGrab} />).find('b').simulate('mouseDown', { button: 0 });\n  expect(onGrab).toHaveBeenCalledTimes(1)`,
    "user.pointer({ keys: '[MouseLeft>]'",
    ['onMouseDown', 'onClick'],
  ],
  'a form that is submitted': [
    '({ onSend }) => <form onSubmit={(event) => { event.preventDefault(); onSend(); }}><Submit label="Send" /></form>',
    `const onSend = jest.fn();\n  shallow(<Case onSend={onSend} />).find('form').simulate('submit', { preventDefault() {} });\n  expect(onSend).toHaveBeenCalledTimes(1)`,
    "user.click(screen.getByRole('button', { name: 'Send' }))",
    ['onSubmit', 'onReset'],
  ],
  'a form that is reset': [
    '({ onClear }) => <form onReset={onClear}><button type="reset">Clear</button></form>',
    `const onClear = jest.fn();\n  mount(<Case onClear={onClear} />).find('button').simulate('reset');\n  expect(onClear).toHaveBeenCalledTimes(1)`,
    "user.click(screen.getByRole('button', { name: 'Clear' }))",
    ['onReset', 'onSubmit'],
  ],
  'a change of an option': [
    '({ onPick }) => <select onChange={(event) => onPick(event.target.value)}><option value="s">Small</option><option value="l">Large</option></select>',
    `const onPick = jest.fn();\n  mount(<Case onPick={onPick} />).find('option').at(1).simulate('change');\n  expect(onPick).toHaveBeenCalledWith('l')`,
    "user.selectOptions(screen.getByRole('combobox'), screen.getAllByRole('option')[1])",
    ['value="l"', 'value="m"'],
  ],
  'a call that is all that is left of an act': [
    '({ onLeave }) => <Confirm ok={{ label: "Yes", onClick: onLeave }} />',
    `const onLeave = jest.fn();\n  const wrapper = mount(<Case onLeave={onLeave} />);\n  await act(async () => {\n    const { onClick } = wrapper.find(Confirm).prop('ok');\n    onClick();\n  });\n  expect(onLeave).toHaveBeenCalledTimes(1)`,
    ">);\n  await user.click(screen.getByRole('button', { name: 'Yes' }));\n  expect(",
    ['onClick: onLeave', 'onClick() {}'],
  ],
  'an event that differs from call to call': [
    '({ onUse }) => <b onClick={onUse} onKeyUp={onUse}>Use</b>',
    `const onUse = jest.fn();\n  const wrapper = mount(<Case onUse={onUse} />);\n  for (const name of ['click', 'keyUp']) wrapper.find('b').simulate(name);\n  expect(onUse).toHaveBeenCalledTimes(2)`,
    'fireEvent[name](',
    ['onKeyUp', 'onKeyDown'],
  ],
};
