// What a person would call the thing that a query finds.
import { createRequire } from 'node:module';
import type * as Babel from '@babel/types';
import type { Node } from '@babel/types';
import { mark, parseVariable } from '../model/names.js';
import { dottedName, isMember, memberName, walk, type Call } from '../syntax/ast.js';
import type { Draft } from './rule.js';

export const calledName = ({ callee }: Call): string =>
  (isMember(callee) ? memberName(callee) : dottedName(callee)?.replace(mark, '')) ?? '';

const wordsIn = (text: string): string[] => text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? [];

const plainWords = new Map(
  Object.entries({
    ...{ a: 'link', p: 'paragraph', li: 'item', tr: 'row', td: 'cell', ul: 'list', ol: 'list', img: 'image' },
    ...{ listitem: 'item', columnheader: 'header', menuitem: 'menuItem', textbox: 'field' },
  }),
);

/** `rowProps` for the props of `rowSpy`. */
export function nameForProps(props: Node): string {
  let word = '';
  walk(props, (node) => {
    const { role, name = '' } = parseVariable(dottedName(node) ?? '') ?? {};
    if (role === 'spy') word = name.replace(/Spy$/, '');
  });
  // `selectProps` for a `SelectWithLabel`, and `listProps` for a `SingleFieldList`.
  const [main = ''] = word.split(/With(?=[A-Z])/);
  const short = wordsIn(main).length > 2 ? wordsIn(main).at(-1)?.toLowerCase() : main;
  return `${short || 'child'}Props`;
}

/** `saveButton` for the button named Save, `rows` for all the rows, and `title` for `.card-title`. */
export function nameFor({ source }: Draft, query: Call): string {
  const { isValidIdentifier } = createRequire(import.meta.url)('@babel/types') as typeof Babel;
  const [subject, options] = query.arguments;
  const method = calledName(query);
  const written = subject?.type === 'StringLiteral' ? subject.value : '';
  const label = /\bname: (['"])(.*?)\1/.exec(options ? source.slice(options) : '')?.[2] ?? '';
  const words = method.startsWith('querySelector')
    ? wordsIn(
        written
          .replace(/\[.*?\]|:[\w-]+(?:\(.*?\))?/g, '')
          .split(/[\s>]/)
          .at(-1) ?? '',
      ).slice(-2)
    : method.endsWith('Component')
      ? wordsIn(written || (subject && dottedName(subject)) || '').slice(-2)
      : [...wordsIn(label).slice(0, 2), ...wordsIn(written).slice(0, 3)];
  const joined = words
    .map((word, at) => (at > 0 ? word.charAt(0).toUpperCase() + word.slice(1).toLowerCase() : word.toLowerCase()))
    .join('');
  const known = plainWords.get(joined);
  const name = known ?? (joined.length > 1 && isValidIdentifier(joined) ? joined : 'element');
  return method.includes('All') ? name + (/(?:x|ch|ss)$/.test(name) ? 'es' : name.endsWith('s') ? '' : 's') : name;
}

/** `getSaveButton`, or `querySaveButton` for a function that may find none. */
export function nameForFinder(draft: Draft, query: Call): string {
  const found = nameFor(draft, query);
  return `${calledName(query).startsWith('queryBy') ? 'query' : 'get'}${found.charAt(0).toUpperCase()}${found.slice(1)}`;
}
