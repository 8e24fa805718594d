export interface DomAttribute {
  readonly name: string;
  /** It is there or not, and the element has a boolean property of the prop's name. */
  readonly isFlag: boolean;
}

const flags = new Set('checked disabled hidden multiple readOnly required'.split(' '));

const strings = new Set(
  `accept action alt autoComplete cite colSpan d dateTime dir download fill form height href id lang max maxLength method
  min minLength name pattern placeholder rel role rowSpan rows cols scope src srcSet step tabIndex target title type value
  width x y x1 y1 x2 y2 cx cy r rx ry points stroke transform`.split(/\s+/),
);

const renamed = new Map([
  ['className', 'class'],
  ['htmlFor', 'for'],
  ...['viewBox', 'refX', 'refY', 'markerWidth', 'markerHeight', 'markerUnits'].map((name) => [name, name] as const),
  ...['strokeWidth', 'strokeDasharray', 'strokeLinecap', 'fillOpacity', 'markerEnd', 'textAnchor', 'vectorEffect'].map(
    (name) => [name, name.replace(/[A-Z]/, '-$&').toLowerCase()] as const,
  ),
]);

/** The attribute that shows a prop of a DOM element, if one does. */
export function attributeFor(prop: string): DomAttribute | undefined {
  const isPlain = strings.has(prop) || flags.has(prop) || /^(?:aria|data)-/.test(prop);
  const name = renamed.get(prop) ?? (isPlain ? prop.toLowerCase() : undefined);
  return name === undefined ? undefined : { name, isFlag: flags.has(prop) };
}
