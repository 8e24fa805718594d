import type { Case } from './plain-cases.js';

export const payloadCases: Record<string, Case> = {
  'a chosen file': [
    '({ onSee }) => <input type="file" onChange={(event) => onSee(event.target.files[0].name)} />',
    `const onSee = jest.fn();\n  mount(<Case onSee={onSee} />).find('input').simulate('change', { target: { files: [{ name: 'a.png' }] } });\n  expect(onSee).toHaveBeenCalledWith('a.png')`,
    "{ target: { files: [{ name: 'a.png' }] } }",
    ['.name', '.type'],
  ],
  'a dropped file': [
    '({ onSee }) => <p onDrop={(event) => onSee(event.dataTransfer.files.length)}>Here</p>',
    `const onSee = jest.fn();\n  mount(<Case onSee={onSee} />).find('p').simulate('drop', { dataTransfer: { files: [1, 2] }, preventDefault() {} });\n  expect(onSee).toHaveBeenCalledWith(2)`,
    'fireEvent.drop(',
    ['onDrop', 'onDragEnd'],
  ],
  'a scroll': [
    '({ onSee }) => <ul onScroll={(event) => onSee(event.target.scrollTop)} />',
    `const onSee = jest.fn();\n  mount(<Case onSee={onSee} />).find('ul').simulate('scroll', { target: { scrollTop: 40 } });\n  expect(onSee).toHaveBeenCalledWith(40)`,
    '{ target: { scrollTop: 40 } }',
    ['scrollTop', 'scrollLeft'],
  ],
  'a paste': [
    '({ onSee }) => <input onPaste={(event) => onSee(event.clipboardData.getData())} />',
    `const onSee = jest.fn();\n  mount(<Case onSee={onSee} />).find('input').simulate('paste', { clipboardData: { getData: () => 'Hi' } });\n  expect(onSee).toHaveBeenCalledWith('Hi')`,
    'fireEvent.paste(',
    ['onPaste', 'onCopy'],
  ],
  'a place on the page': [
    '({ onSee }) => <p onMouseMove={(event) => onSee(event.pageX)}>Here</p>',
    `const onSee = jest.fn();\n  mount(<Case onSee={onSee} />).find('p').simulate('mouseMove', { pageX: 7 });\n  expect(onSee).toHaveBeenCalledWith(7)`,
    '{ pageX: 7 })',
    ['pageX', 'pageY'],
  ],
  'the end of a transition': [
    '({ onSee }) => <p onTransitionEnd={(event) => onSee(event.propertyName)}>Here</p>',
    `const onSee = jest.fn();\n  mount(<Case onSee={onSee} />).find('p').simulate('transitionEnd', { propertyName: 'height' });\n  expect(onSee).toHaveBeenCalledWith('height')`,
    'createEvent.transitionEnd(',
    ['propertyName', 'type'],
  ],
  'a number in a field': [
    '({ onSee }) => <input type="number" onChange={(event) => onSee(Number(event.target.value) + 1)} />',
    `const onSee = jest.fn();\n  mount(<Case onSee={onSee} />).find('input').simulate('change', { target: { value: 10, name: 'size' } });\n  expect(onSee).toHaveBeenCalledWith(11)`,
    '{ target: { value: 10 } }',
    ['+ 1', '- 1'],
  ],
  'the number in a field, after new props': [
    '({ size }) => <input type="number" value={size * 2} readOnly />',
    `const wrapper = mount(<Case size={1} />);\n  wrapper.setProps({ size: 4 });\n  expect(wrapper.find('input').prop('value')).toBe(8)`,
    'toHaveValue(8)',
    ['value', 'defaultValue'],
  ],
  'a key that React would rename': [
    `({ onSee }) => <p onKeyDown={({ key }) => ['Escape', 'Esc'].includes(key) && onSee()}>Here</p>`,
    `const onSee = jest.fn();\n  mount(<Case onSee={onSee} />).find('p').simulate('keyDown', { key: 'Esc' });\n  expect(onSee).toHaveBeenCalled()`,
    'callHandlers(',
    [", 'Esc'", ''],
  ],
  'a field that nothing reads': [
    '({ onSee }) => <button onClick={() => onSee(1)}>Go</button>',
    `const onSee = jest.fn();\n  mount(<Case onSee={onSee} />).find('button').simulate('click', { nativeEvent: {} });\n  expect(onSee).toHaveBeenCalledWith(1)`,
    'user.click(',
    ['(1)', '(2)'],
  ],
};
