import type { Node } from '@babel/types';
import { forEachChild, isCall, isFunction } from '../../syntax/ast.js';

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
