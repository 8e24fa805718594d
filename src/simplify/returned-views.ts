// A set-up function returned `{ props, wrapper }`, and its callers would now read `setup().wrapper.container`.
import type { Node, ObjectProperty } from '@babel/types';
import { replacing, type Edit } from '../emit/edits.js';
import { assignmentOf } from '../emit/local-variables.js';
import { isViewMember, mark, parseVariable, variable } from '../model/names.js';
import {
  dottedName,
  endOf,
  functionAround,
  isCast,
  isMember,
  keyName,
  withoutCasts,
  memberName,
  memberOn,
  parentOf,
  someNode,
  startOf,
  type Member,
} from '../syntax/ast.js';
import { isWrite } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import { callsOf, type Simplification } from './rule.js';

const isRender = (node: Node): boolean =>
  node.type === 'CallExpression' && dottedName(node.callee)?.startsWith(`${mark}render`) === true;

function isView(node: Node): boolean {
  if (node.type === 'ConditionalExpression') return isView(node.consequent) && isView(node.alternate);
  return isRender(node) || (node.type === 'Identifier' && parseVariable(node.name)?.role === 'view');
}

/** The members and the parts of patterns by which a caller takes from a result. Undefined where it hands that on. */
function takings(source: Source, call: Node): Node[] | undefined {
  const parent = parentOf(call);
  if (parent?.type === 'AwaitExpression') return takings(source, parent);
  if (parent?.type === 'ExpressionStatement') return [];
  const member = memberOn(call);
  if (member) return [member];
  if (parent?.type !== 'VariableDeclarator') return undefined;
  if ('typeAnnotation' in parent.id && parent.id.typeAnnotation) return undefined;
  if (parent.id.type === 'ObjectPattern') return parent.id.properties;
  const members = source.scopes.bindingOf(parent.id)?.references.map(memberOn);
  return members?.every((each) => each !== undefined) ? members : undefined;
}

const nameOf = (taking: Node): string | undefined =>
  'object' in taking ? memberName(taking as Member) : keyName(taking);

/** Whether it is a result of Testing Library's own. The helper file's follow the tree, which a copy would not. */
function isPlainView(source: Source, written: Node): boolean {
  const node = withoutCasts(written);
  const binding = source.scopes.bindingOf(node);
  if (!binding) return node.type === 'CallExpression' && dottedName(node.callee) === `${mark}render`;
  const first = binding.declaration.type === 'VariableDeclarator' ? binding.declaration.init : binding.declaration;
  const values = [
    ...(first ? [first] : []),
    ...binding.references.filter(isWrite).map((use) => assignmentOf(use)?.right),
  ];
  return values.length > 0 && values.every((value) => value?.type === 'CallExpression' && isPlainView(source, value));
}

/** How a caller takes the view once that is spread into the result. Undefined where it cannot. */
function takingAll(source: Source, taking: Node): Edit[] | undefined {
  if (isMember(taking))
    return isWrite(taking) ? undefined : [{ start: source.outerEnd(taking.object), end: endOf(taking), text: '' }];
  const pattern = parentOf(taking);
  const binding = taking.type === 'ObjectProperty' ? source.scopes.bindingOf(taking.value) : undefined;
  if (!binding || pattern?.type !== 'ObjectPattern' || parseVariable(binding.name)?.role !== 'view') return undefined;
  // A variable without a use goes by itself.
  if (binding.references.length === 0) return [];
  const others = pattern.properties.filter((each) => each !== taking).map((each) => source.slice(each));
  const gap = /^\{( ?)/.exec(source.slice(pattern))?.[1] ?? '';
  const all = [...others, `...${binding.name}`].join(', ');
  return [replacing(pattern, others.length === 0 ? binding.name : `{${gap}${all}${gap}}`)];
}

function renaming({ scopes }: Source, taking: Node): Edit[] {
  const key = 'property' in taking ? taking.property : taking.type === 'ObjectProperty' ? taking.key : taking;
  const isShort = taking.type === 'ObjectProperty' && taking.shorthand;
  const binding = isShort && parentOf(taking)?.type === 'ObjectPattern' ? scopes.bindingOf(taking.value) : undefined;
  const isPlain = binding?.references.every((use) => parentOf(use)?.type !== 'ObjectProperty');
  if (binding?.id === (taking as ObjectProperty).value && isPlain) {
    const name = variable(binding.name, 'view');
    return [replacing(taking, `view: ${name}`), ...binding.references.map((use) => replacing(use, name))];
  }
  return [isShort ? { start: startOf(key), end: startOf(key), text: 'view: ' } : replacing(key, 'view')];
}

/** The render's result is spread into the object where callers take it apart, and is otherwise named `view`. */
export const nameReturnedView: Simplification = (node, { source }) => {
  if (
    node.type !== 'ObjectProperty' ||
    !/wrapper|^view$/i.test(keyName(node) ?? '') ||
    !isView(withoutCasts(node.value))
  )
    return [];
  const [object, owner] = [parentOf(node), functionAround(node)];
  if (object?.type !== 'ObjectExpression' || !owner || owner.returnType) return [];
  const isResult = owner.body === object || parentOf(object)?.type === 'ReturnStatement';
  const returnsElse = someNode(
    owner,
    (other) => other.type === 'ReturnStatement' && other.argument !== object && functionAround(other) === owner,
  );
  const taken = isResult && !returnsElse ? callsOf(source, owner)?.map((call) => takings(source, call)) : undefined;
  const [keys, all] = [object.properties.map(keyName), taken?.flatMap((each) => each ?? [undefined]) ?? [undefined]];
  if (keys.includes(undefined) || !all.every((each): each is Node => each !== undefined && nameOf(each) !== undefined))
    return [];
  const own = all.filter((each) => nameOf(each) === keyName(node));
  const takers = own.map((taking) => takingAll(source, taking));
  const edits = takers.every((each) => each !== undefined) ? takers.flat() : [];
  if (edits.length > 0 && isPlainView(source, node.value) && !keys.some((key) => isViewMember(key ?? ''))) {
    const value = source.slice(node.value);
    if (keys.length === 1) return [replacing(object, value), ...edits];
    return [replacing(node, isCast(node.value) ? `...(${value})` : `...${value}`), ...edits];
  }
  return keys.includes('view') ? [] : [node, ...own].flatMap((taking) => renaming(source, taking));
};
