import type { Node } from '@babel/types';
import {
  closest,
  forEachChild,
  isCall,
  isFunction,
  isInBlock,
  isMember,
  memberName,
  parentOf,
  walk,
} from '../../syntax/ast.js';
import { firstName } from '../reached-code.js';

/** What tests and components call one and the same thing. */
const synonyms: Readonly<Record<string, string>> = {
  class: 'classname',
  hasclass: 'classname',
  tohaveclassname: 'classname',
  classnames: 'classname',
  tohavetext: 'text',
  toincludetext: 'text',
  children: 'text',
  setstate: 'state',
  tohavestate: 'state',
  tohavestyle: 'style',
  type: 'tag',
  is: 'tag',
  tagname: 'tag',
};

/** Words that say nothing of what is read. */
const noise = new Set('this expect wrapper find to be const undefined a the'.split(' '));

/** `onClick`, `handleClick` and `'click'` are one word. */
export function wordOf(name: string): string {
  const word = name.replace(/^(on|handle)(?=[A-Z])/, '').toLowerCase();
  return Object.hasOwn(synonyms, word) ? (synonyms[word] as string) : word;
}

const split = (text: string): string[] => text.match(/[\p{L}\p{N}][\p{L}\p{N}_-]*/gu) ?? [];

/** The names in a piece of code and the words of its strings, but not those of a test's title. */
export function wordsOf(root: Node): string[] {
  const found: string[] = [];
  const enter = (node: Node, parent?: Node): void => {
    const isTitle = isCall(parent) && parent.arguments[0] === node && isFunction(parent.arguments[1]);
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') found.push(node.name);
    else if (node.type === 'TemplateElement') found.push(...split(node.value.raw));
    else if (node.type === 'StringLiteral' || node.type === 'JSXText') found.push(...split(isTitle ? '' : node.value));
    else if (!isTitle || node.type !== 'TemplateLiteral') forEachChild(node, enter);
  };
  enter(root);
  return [...new Set(found.map(wordOf))].filter((word) => !noise.has(word));
}

/** The words of the assertions and the lookups in some code, and not those of the props and the data that it sets up. */
export function checkedWordsOf(root: Node): string[] {
  const found: string[] = [];
  walk(root, (node) => {
    const isCheck = node.type === 'ExpressionStatement' && /^(?:expect|assert)/.test(firstName(node));
    const method = isMember(node) ? (memberName(node) ?? '') : '';
    if (isCheck || method === 'should') found.push(...wordsOf(isCheck ? node : (closest(node, isInBlock) ?? node)));
    else if (/^(?:find|prop|state)/.test(method)) found.push(...wordsOf(parentOf(node) ?? node));
  });
  return found;
}
