import type { Case } from './plain-cases.js';

export const spyCases: Record<string, Case> = {
  'a prop that the DOM does not show': [
    '() => <p><Beacon page="cart" /></p>',
    `expect(mount(<Case />).find(Beacon).prop('page')).toBe('cart')`,
    "jest.spyOn(partsModule, 'Beacon')",
    ['cart', 'shop'],
  ],
  'a prop of a class': [
    '() => <p><Meter limit={3} /></p>',
    `expect(shallow(<Case />).find('Meter').prop('limit')).toBe(3)`,
    "jest.spyOn(Meter.prototype, 'render')",
    ['3', '4'],
  ],
  'a prop of a memo': [
    '() => <p><Clock zone="UTC" /></p>',
    `expect(mount(<Case />).find(Clock).props()).toEqual({ zone: 'UTC' })`,
    "jest.spyOn(Clock, 'type')",
    ['UTC', 'CET'],
  ],
  'one of several children, by its name': [
    '() => <p><Beacon name="in" page="cart" /><Beacon name="out" page="shop" /></p>',
    `expect(mount(<Case />).find('Beacon[name="in"]').prop('page')).toBe('cart')`,
    "lastPropsWith(beaconSpy, 'name', 'in')",
    ['cart', 'till'],
  ],
  'a handler that no action reaches': [
    '({ onDone }) => <p><Beacon onSent={(count) => onDone(count + 1)} /></p>',
    `const onDone = jest.fn();\n  mount(<Case onDone={onDone} />).find(Beacon).prop('onSent')(1);\n  expect(onDone).toHaveBeenCalledWith(2)`,
    'lastProps(beaconSpy).onSent(1)',
    ['+ 1', '- 1'],
  ],
  'an absent child that is a function, whose spy might see nothing': [
    '({ isOn }) => <p>{isOn && <Sensor />}</p>',
    `expect(mount(<Case />).find('Probe').exists()).toBe(false)`,
    "expect(queryByComponent('Probe')).toBeNull()",
    ['isOn &&', '!isOn &&'],
  ],
  'what a closed child would show': [
    '({ onPick }) => <Drawer><div><Pick label="Rename" onPick={() => onPick(1)} /></div></Drawer>',
    `const onPick = jest.fn();\n  shallow(<Case onPick={onPick} />).find(Pick).prop('onPick')();\n  expect(onPick).toHaveBeenCalledWith(1)`,
    "'Drawer').mockImplementation(({ children }) => children || null);",
    ['(1)', '(2)'],
  ],
  'an anonymous child beside one that cannot render': [
    '() => <div><p><Chart /></p><div><Sensor range={4} /></div></div>',
    `expect(shallow(<Case />).find(Sensor).prop('range')).toBe(4)`,
    'expect(lastProps(sensorSpy).range).toBe(4)',
    ['{4}', '{5}'],
  ],
  'a child that shows nothing, and is never there': [
    '({ isOn }) => <p>{isOn && <Pixel />}</p>',
    `expect(mount(<Case />).find('Pixel').exists()).toBe(false)`,
    'expect(pixelSpy).not.toHaveBeenCalled()',
    ['isOn &&', '!isOn &&'],
  ],
  'an absent child that a table holds': [
    '((views) => ({ kind = 0 }) => React.createElement(views[kind]))([Note, Beacon])',
    `expect(mount(<Case />).find('Beacon').exists()).toBe(false)`,
    'ByComponent(',
    ['kind = 0', 'kind = 1'],
  ],
  'an absent class that a table holds': [
    '((views) => ({ kind = 0 }) => React.createElement(views[kind]))([Note, Pixel])',
    `expect(mount(<Case />).find('Pixel').exists()).toBe(false)`,
    'expect(pixelSpy).not.toHaveBeenCalled()',
    ['kind = 0', 'kind = 1'],
  ],
  'a child that no test of the file shows': [
    '({ isOn }) => <p>{isOn && <Warning />}</p>',
    `expect(mount(<Case />).find(Warning)).toHaveLength(0)`,
    "queryByRole('alert'",
    ['isOn &&', '!isOn &&'],
  ],
  'a child that cannot render': [
    '() => <div><h2>Route</h2><Chart /></div>',
    `expect(shallow(<Case />).find('h2').text()).toBe('Route')`,
    "jest.spyOn(partsModule, 'Chart').mockImplementation(() => null)",
    ['Route', 'Trip'],
  ],
  'a handler that a child wraps': [
    '({ onClose }) => <Dialog onClose={() => onClose(7)} />',
    `const onClose = jest.fn();\n  shallow(<Case onClose={onClose} />).find(Dialog).prop('onClose')();\n  expect(onClose).toHaveBeenCalledWith(7)`,
    "user.click(screen.getByRole('button', { name: 'Close' }))",
    ['(7)', '(8)'],
  ],
};
