// Enzyme tests repeat their lookups, since a wrapper goes stale. A person names the element once.
import { createRequire } from 'node:module';
import type * as Babel from '@babel/types';
import type { Node } from '@babel/types';
import { inserting, replacing } from '../emit/edits.js';
import { groupBy } from '../collections/groups.js';
import { mark, parseVariable, spyFunctions, variable } from '../model/names.js';
import {
  closest,
  dottedName,
  forEachChild,
  isCall,
  isMember,
  memberName,
  parentOf,
  someNode,
  startOf,
  walk,
  type Call,
} from '../syntax/ast.js';
import { isChanged, hasNewName, type Draft, type Simplification } from './rule.js';

const leastUses = 3;

const calledName = ({ callee }: Call): string =>
  (isMember(callee) ? memberName(callee) : dottedName(callee)?.replace(mark, '')) ?? '';

const callsAny = (node: Node, ...names: string[]): boolean =>
  isCall(node) && names.includes(dottedName(node.callee) ?? '');

/** `lastProps(rowSpy)`, or the `props` of one of a spy's instances. */
function isSpiedProps(node: Node): boolean {
  if (!isMember(node)) return callsAny(node, spyFunctions.last, spyFunctions.lastWith);
  const { object } = node;
  const isInstance = isMember(object) && dottedName(object.object)?.endsWith('.mock.instances') === true;
  return memberName(node) === 'props' && (isInstance || callsAny(object, spyFunctions.instanceWith));
}

const isQuery = (node: Node): node is Call =>
  node.type === 'CallExpression' && /^(?:(?:get|query)(?:All)?By[A-Z]|querySelector)/.test(calledName(node));

/** The calls that change nothing, besides queries and matchers. */
const reads =
  /^(?:expect|within|propsOf|textOf|hasClass|getAttribute|hasAttribute|String|Number|Boolean|includes|trim|at)$/;

function startsAssertion(node: Node): boolean {
  const root = isMember(node) ? node.object : node.type === 'CallExpression' ? node.callee : undefined;
  return root
    ? startsAssertion(root) || (isMember(node) && memberName(node) === 'should')
    : dottedName(node) === 'expect' || dottedName(node) === 'assert';
}

const isMatcherCall = (node: Node): node is Call =>
  isCall(node) && isMember(node.callee) && startsAssertion(node) && !/throw/i.test(calledName(node));

/**
 * The lookups of a statement after which the page and the test's variables are as they were before it. Undefined for any
 * other statement. An expected value is taken to change nothing, unless it waits.
 */
function lookupsIn(node: Node): Node[] | undefined {
  const isRead = (call: Call): boolean =>
    isQuery(call) ||
    isMatcherCall(call) ||
    reads.test(calledName(call)) ||
    isSpiedProps(call) ||
    callsAny(call, spyFunctions.instanceWith);
  if (isCall(node) ? !isRead(node) : /Function|Await|Yield|Assignment|Update|New|Conditional|Logical/.test(node.type))
    return undefined;
  const isExpected = (part: Node): boolean =>
    isMatcherCall(node) && part !== node.callee && !someNode(part, ({ type }) => type === 'AwaitExpression');
  const inside: (Node[] | undefined)[] = [];
  forEachChild(node, (part) => void inside.push(lookupsIn(part) ?? (isExpected(part) ? [] : undefined)));
  if (!inside.every((each) => each !== undefined)) return undefined;
  // What an optional chain skips may not be there to be found.
  const own = isQuery(node) || isSpiedProps(node) ? [node] : [];
  return [...own, ...(node.type === 'OptionalCallExpression' ? [] : inside.flat())];
}

const wordsIn = (text: string): string[] => text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? [];

/** `rowProps` for the props of `rowSpy`. */
function nameForProps(props: Node): string {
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
function nameFor({ source }: Draft, query: Call): string {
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
  const known = { a: 'link', p: 'paragraph', li: 'item', tr: 'row', td: 'cell', ul: 'list', ol: 'list', img: 'image' }[
    joined
  ];
  const name =
    (typeof known === 'string' && known) || (joined.length > 1 && isValidIdentifier(joined) ? joined : 'element');
  return method.includes('All') ? name + (/(?:x|ch|ss)$/.test(name) ? 'es' : name.endsWith('s') ? '' : 's') : name;
}

/** Only between two actions is the same query sure to give the same element. */
export const nameRepeatedQuery: Simplification = (node, draft) => {
  const { source, style } = draft;
  if (node.type !== 'BlockStatement' || node.body.length < leastUses || !hasNewName(draft, node)) return [];
  let stretch = 0;
  const queries: [Node, string][] = [];
  for (const statement of node.body) {
    const lookups = statement.type === 'ExpressionStatement' ? lookupsIn(statement) : undefined;
    if (!lookups) stretch++;
    for (const lookup of lookups && isChanged(draft, statement) ? lookups : [])
      queries.push([lookup, `${stretch} ${source.slice(lookup)}`]);
  }
  const uses = [...groupBy(queries, ([, key]) => key).values()]
    .find(({ length }) => length >= leastUses)
    ?.map(([query]) => query);
  const [first] = uses ?? [];
  const statement = first && closest(first, (above) => parentOf(above) === node);
  if (
    !uses ||
    !first ||
    !statement ||
    !source.text.slice(0, startOf(statement)).endsWith(`\n${source.indentOf(statement)}`)
  )
    return [];
  const name = variable(
    isQuery(first) ? nameFor(draft, first) : nameForProps(first),
    'element',
    String(startOf(first)),
  );
  const declaration = `const ${name} = ${source.slice(first)}${style.semicolon}${style.newline}${source.indentOf(statement)}`;
  return [inserting(startOf(statement), declaration), ...uses.map((use) => replacing(use, name))];
};
