// Finds the classes and handlers that a component gives its elements only at times.
import type { Node } from '@babel/types';
import {
  dottedName,
  forEachChild,
  isCall,
  isFunction,
  isMember,
  isNullish,
  keyName,
  memberName,
} from '../syntax/ast.js';

export interface Conditions {
  /** The words of the strings that depend on a condition. One that ends in `*` is the start of a computed word. */
  readonly words: ReadonlySet<string>;
  /** Some element has a handler under one condition, and none under another. */
  readonly switchesHandler: boolean;
}

const isHandlerName = (name: unknown): boolean => typeof name === 'string' && /^on[A-Z]/.test(name);

/** The libraries that join class names take an object of conditions. */
const joinsClasses = (callee: Node): boolean => /class|(?:^|\.)(?:cx|cn|clsx)$/i.test(dottedName(callee) ?? '');

function wordsOf(node: Node): string[] {
  if (node.type === 'StringLiteral') return node.value.split(/\s+/);
  return node.type === 'TemplateLiteral' ? node.quasis.flatMap(({ value }) => value.raw.split(/\s+/)) : [];
}

/** The parts of a node that run only under a condition. */
function branchesOf(node: Node): readonly (Node | null | undefined)[] {
  if (node.type === 'ConditionalExpression' || node.type === 'IfStatement') return [node.consequent, node.alternate];
  return node.type === 'LogicalExpression' ? [node.right] : node.type === 'SwitchCase' ? node.consequent : [];
}

function givesHandlerAtTimes(node: Node, isInBranch: boolean): boolean {
  if (node.type === 'ObjectProperty') return isInBranch && isHandlerName(keyName(node));
  if (node.type === 'AssignmentExpression')
    return isInBranch && isMember(node.left) && isHandlerName(memberName(node.left));
  if (node.type !== 'JSXAttribute' || !isHandlerName(node.name.name)) return false;
  const value = node.value?.type === 'JSXExpressionContainer' ? node.value.expression : undefined;
  return value?.type === 'ConditionalExpression'
    ? [value.consequent, value.alternate].some(isNullish)
    : value?.type === 'LogicalExpression' && value.operator === '&&';
}

export function conditionsIn(component: Node): Conditions {
  const words = new Set<string>();
  let switchesHandler = false;

  /** `constant` has the words that the other branch gives too. It is undefined outside any branch. */
  function visit(node: Node, constant: readonly string[] | undefined): void {
    switchesHandler ||= givesHandlerAtTimes(node, constant !== undefined);
    if (constant) for (const word of wordsOf(node)) if (!constant.includes(word)) words.add(word);
    if (node.type === 'TemplateLiteral')
      for (const { value } of node.quasis.slice(0, -1)) {
        const start = /[\w-]+$/.exec(value.raw)?.[0];
        if (start) words.add(`${start}*`);
      }
    if (isCall(node) && joinsClasses(node.callee))
      for (const argument of node.arguments)
        for (const entry of argument.type === 'ObjectExpression' ? argument.properties : [])
          if (entry.type === 'ObjectProperty' && entry.value.type !== 'BooleanLiteral')
            for (const word of keyName(entry)?.split(/\s+/) ?? wordsOf(entry.key)) words.add(word);

    const branches = branchesOf(node);
    // An element that a condition brings has its own classes whenever it is there.
    const inherited = node.type === 'JSXElement' || isFunction(node) ? undefined : constant;
    forEachChild(node, (child) => {
      const other = branches.includes(child)
        ? branches.flatMap((each) => (each && each !== child ? wordsOf(each) : []))
        : undefined;
      visit(child, other ?? inherited);
    });
  }

  visit(component, undefined);
  return { words, switchesHandler };
}
