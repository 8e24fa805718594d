export interface Attribute {
  readonly name: string;
  /** Absent where the selector only asks that the prop is there. */
  readonly operator?: '=' | '~=' | '|=' | '^=' | '$=' | '*=';
  /** Enzyme reads an unquoted value as a number, a boolean or null where it can. */
  readonly value?: string | number | boolean | null;
}

/** The tests that one node has to pass, such as `a.active[href]`. */
export interface Compound {
  /** How the node stands to the one that the compound before matched. */
  readonly combinator?: ' ' | '>' | '+' | '~';
  /** A tag or a display name. */
  readonly type?: string;
  readonly classes: readonly string[];
  /** With `#name` as an attribute `id`. */
  readonly attributes: readonly Attribute[];
  /** As written, such as `:first-child` or `:not(.a)`. */
  readonly pseudos: readonly string[];
}

export type Selector = readonly Compound[];

/** Stands for an interpolation of a template literal, by its index. */
export const gap = (index: number): string => `\ue000${index}\ue001`;
export const gaps = /\ue000(\d+)\ue001/g;
export const hasGap = (text: unknown): boolean => typeof text === 'string' && text.includes('\ue000');

const word = String.raw`[\w\-\ue000\ue001]`;
const typeName = /^[a-zA-Z_\ue000][\w\-()\ue000\ue001]*/;
const className = new RegExp(String.raw`^\.(-?[a-zA-Z_\ue000]${word}*)`);
const idName = new RegExp(String.raw`^#([a-zA-Z\ue000]${word}*)`);
const attribute = new RegExp(
  String.raw`^\[([a-zA-Z_]${word}*)(?:([~|^$*]?=)("[^"\\]*"|'[^'\\]*'|[\w.\-\ue000\ue001]+))?\]`,
);
const pseudo = /^:(?:first-child|last-child|only-child|empty|focus|not\([^()]+\))/;
const combinator = /^\s*([>+~])\s*|^\s+/;

function attributeValue(text: string): Attribute['value'] {
  if (/^["']/.test(text)) return text.slice(1, -1);
  if (text === 'true' || text === 'false') return text === 'true';
  if (text === 'null') return null;
  return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined;
}

/** Parses one of Enzyme's string selectors. Gives undefined for any that it cannot be sure to read as Enzyme does. */
export function parseSelector(text: string): Selector | undefined {
  let rest = text.trim();
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length);
    return match;
  };
  const compounds: Compound[] = [];
  while (rest) {
    const joint = compounds.length > 0 ? take(combinator) : undefined;
    if (joint === null) return undefined;
    const before = rest;
    const type = take(/^\*/) ? undefined : take(typeName)?.[0];
    const parts = { classes: [] as string[], attributes: [] as Attribute[], pseudos: [] as string[] };
    for (let match; ;) {
      if ((match = take(className))) parts.classes.push(match[1] ?? '');
      else if ((match = take(idName))) parts.attributes.push({ name: 'id', operator: '=', value: match[1] });
      else if ((match = take(pseudo))) parts.pseudos.push(match[0]);
      else if ((match = take(attribute))) {
        const [, name = '', operator, written] = match;
        const value = written === undefined ? undefined : attributeValue(written);
        if (written !== undefined && value === undefined) return undefined;
        parts.attributes.push({ name, operator: operator as Attribute['operator'], value });
      } else break;
    }
    if (rest === before) return undefined;
    compounds.push({ ...parts, type, combinator: joint && ((joint[1] ?? ' ') as Compound['combinator']) });
  }
  return compounds.length > 0 ? compounds : undefined;
}

/** Whether a type selector names a DOM element rather than a component. */
export const isTag = (type: string | undefined): type is string =>
  type !== undefined &&
  type !== 'lazy' &&
  /^(?:[a-z][a-z\d]*(?:-[a-z\d]+)*|clipPath|foreignObject|(?:linear|radial)Gradient)$/.test(type);
