// Enzyme tests repeat their lookups, since a wrapper goes stale. A person names the element once.
import { createRequire } from 'node:module';
import type * as Babel from '@babel/types';
import type { Node } from '@babel/types';
import { inserting, replacing } from '../emit/edits.js';
import { groupBy } from '../collections/groups.js';
import { mark, variable } from '../model/names.js';
import {
  closest,
  dottedName,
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

/** Whether the page and the test's variables are after a statement as they were before it. */
const onlyLooks = (statement: Node): boolean =>
  statement.type === 'ExpressionStatement' &&
  !someNode(statement, (node) =>
    node.type === 'CallExpression'
      ? !(isQuery(node) || reads.test(calledName(node)) || (startsAssertion(node) && !/throw/i.test(calledName(node))))
      : /Function|Await|Yield|Assignment|Update|New|Conditional|Logical|Optional/.test(node.type),
  );

const wordsIn = (text: string): string[] => text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? [];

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
  const queries: [Call, string][] = [];
  for (const statement of node.body) {
    if (!onlyLooks(statement)) stretch++;
    else
      walk(
        statement,
        (inner) =>
          void (
            isQuery(inner) &&
            isChanged(draft, statement) &&
            queries.push([inner, `${stretch} ${source.slice(inner)}`])
          ),
      );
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
  const name = variable(nameFor(draft, first), 'element', String(startOf(first)));
  const declaration = `const ${name} = ${source.slice(first)}${style.semicolon}${style.newline}${source.indentOf(statement)}`;
  return [inserting(startOf(statement), declaration), ...uses.map((use) => replacing(use, name))];
};
