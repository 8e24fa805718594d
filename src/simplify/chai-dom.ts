// Takes chai-dom's words for what a test reads from an element by hand, in a project that loads those anyway.
import type { Node } from '@babel/types';
import { replacing } from '../emit/edits.js';
import { callOn, dottedName, isMember, memberName, memberOn, withoutCasts } from '../syntax/ast.js';
import { methodCall } from './expectation.js';
import { isChanged, type Draft, type Simplification } from './rule.js';

/** `subject.should.be.true` or `expect(subject).to.equal(expected)`, in parts. */
interface Chain {
  readonly subject: Node;
  readonly isShould: boolean;
  /** What follows `should` or `to`. */
  readonly words: string;
  readonly expected?: Node;
}

function chainAt(node: Node): Chain | undefined {
  const [expected, other] = node.type === 'CallExpression' ? node.arguments : [];
  const words: string[] = [];
  let link = node.type === 'CallExpression' ? node.callee : node;
  for (; link.type === 'MemberExpression' && !other; link = link.object) {
    const { object } = link;
    const isExpect = object.type === 'CallExpression' && dottedName(object.callee) === 'expect';
    const subject = memberName(link) === 'should' ? object : isExpect && !object.arguments[1] && object.arguments[0];
    if (subject) return { subject, isShould: subject === object, words: words.join('.'), expected };
    words.unshift(memberName(link) ?? '');
  }
  return undefined;
}

const objectOf = (node: Node, member: string): Node | undefined =>
  isMember(node) && memberName(node) === member ? node.object : undefined;

/** The element that a chain is about, and what chai-dom calls the same check. */
function claimOf(
  { source, hasTagName }: Draft,
  { subject, words, expected }: Chain,
): [element: Node, words: string] | undefined {
  if (words === 'be.true' || words === 'be.false') {
    const not = words === 'be.true' ? '' : 'not.';
    const [list, name] = methodCall(subject, 'contains') ?? [];
    const owner = list && objectOf(list, 'classList');
    if (owner && name) return [owner, `${not}have.class(${source.slice(name)})`];
    const parent = subject.type === 'CallExpression' && not === '' && objectOf(subject.callee, 'hasChildNodes');
    if (parent) return [parent, 'not.be.empty'];
    const isTruth = subject.type === 'CallExpression' && dottedName(subject.callee) === 'Boolean';
    const [scope, selector] = (isTruth && methodCall(subject.arguments[0] ?? subject, 'querySelector')) || [];
    // The document is no element.
    const fits = scope && selector && dottedName(scope) !== 'document';
    return fits ? [scope, `${not}contain(${source.slice(selector)})`] : undefined;
  }
  if (words !== 'equal' || (expected?.type !== 'StringLiteral' && expected?.type !== 'TemplateLiteral'))
    return undefined;
  const [holder, attribute] = methodCall(subject, 'getAttribute') ?? [];
  if (holder && attribute) return [holder, `have.attr(${source.slice(attribute)}, ${source.slice(expected)})`];
  const named = hasTagName ? objectOf(subject, 'localName') : undefined;
  if (named) return [named, `have.tagName(${source.slice(expected)})`];
  const parent = objectOf(subject, 'textContent');
  return parent && [parent, `have.text(${source.slice(expected)})`];
}

export const sayWithChaiDom: Simplification = (node, draft) => {
  const chain = draft.hasChaiDom && !memberOn(node) && !callOn(node) ? chainAt(node) : undefined;
  const [element, words] = (chain && claimOf(draft, chain)) ?? [];
  if (!chain || !element || element !== withoutCasts(element)) return [];
  if (!isChanged(draft, chain.subject) || draft.source.commentsIn(node).length > 0) return [];
  const code = draft.source.slice(element);
  const isPlain = element.extra?.parenthesized !== true;
  return isPlain ? [replacing(node, chain.isShould ? `${code}.should.${words}` : `expect(${code}).to.${words}`)] : [];
};
