import type { Case } from './plain-cases.js';

/** Checks that the DOM shows only in part, each with a mistake that a careless plain form would let through. */
export const neighbourCases: Record<string, Case> = {
  'a prop that its child swaps with another unnoticed': [
    '() => <p><Trip there="Oslo" back="Riga" /></p>',
    `expect(shallow(<Case />).find(Trip).prop('there')).toBe('Oslo')`,
    "querySelector('u')).toHaveTextContent(/^Oslo$/)",
    ['there="Oslo" back="Riga"', 'there="Riga" back="Oslo"'],
  ],
  'a text that another child could show instead': [
    '() => <div><Themeless text="Oslo" /><s>Riga</s></div>',
    `expect(shallow(<Case />).find(Themeless).prop('text')).toBe('Oslo')`,
    "querySelector('q')",
    ['text="Oslo" /><s>Riga', 'text="Riga" /><s>Oslo'],
  ],
  'a word that shows as another in the same table does': [
    '() => <p><Lamp state="broken" /></p>',
    `expect(shallow(<Case />).find(Lamp).prop('state')).toBe('broken')`,
    'lastProps(lampSpy).state',
    ['broken', 'off'],
  ],
  'a text that shows in one letter case': [
    '() => <p><Shout text="STOP" /></p>',
    `expect(shallow(<Case />).find(Shout).prop('text')).toBe('STOP')`,
    'lastProps(shoutSpy).text',
    ['STOP', 'stop'],
  ],
  'a number that shows rounded': [
    '() => <p><Score points={7} /></p>',
    `expect(shallow(<Case />).find(Score).prop('points')).toBe(7)`,
    'lastProps(scoreSpy).points',
    ['{7}', '{7.2}'],
  ],
  'a flag that only a made-up class shows': [
    '() => <p><Painted isLoud /></p>',
    `expect(shallow(<Case />).find(Painted).prop('isLoud')).toBe(true)`,
    'lastProps(paintedSpy).isLoud',
    [' isLoud', ''],
  ],
  'a number that shows in the locale of the machine': [
    '() => <p><Price cents={1234.5} /></p>',
    `expect(shallow(<Case />).find(Price).prop('cents')).toBe(1234.5)`,
    'lastProps(priceSpy).cents',
    ['1234.5', '1234.6'],
  ],
  'a child that looks like another': [
    '() => <ul><Fruit /><Fruit />{false && <Nut />}</ul>',
    `expect(shallow(<Case />).find(Fruit)).toHaveLength(2)`,
    'expect(fruitSpy).toHaveBeenCalledTimes(2)',
    ['<Fruit />{', '<Nut />{'],
  ],
  'a first state that an effect overwrites': [
    "() => { const [tone, setTone] = React.useState('calm'); React.useEffect(() => setTone('calm'), []); return <p title={tone} />; }",
    `expect(shallow(<Case />).find('p').prop('title')).toBe('calm')`,
    'firstRenderOnly: true',
    ["useState('calm')", "useState('loud')"],
  ],
  'JSX that gains a child': [
    '() => <div><h3>Menu</h3></div>',
    `expect(shallow(<Case />).contains(<h3>Menu</h3>)).toBe(true)`,
    "toContainHTML('<h3>Menu</h3>')",
    ['Menu</h3>', 'Menu<sup>1</sup></h3>'],
  ],
};
