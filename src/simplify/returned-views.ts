// A set-up function returned `{ props, wrapper }`, and its callers would now read `setup().wrapper.container`.
import type { Node, ObjectProperty } from '@babel/types';
import { replacing, type Edit } from '../emit/edits.js';
import { mark, parseVariable, variable } from '../model/names.js';
import {
  dottedName,
  endOf,
  functionAround,
  keyName,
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
function takings({ scopes }: Source, call: Node): Node[] | undefined {
  const parent = parentOf(call);
  if (parent?.type === 'ExpressionStatement') return [];
  const member = memberOn(call);
  if (member) return [member];
  if (parent?.type !== 'VariableDeclarator') return undefined;
  if (parent.id.type === 'ObjectPattern') return parent.id.properties;
  const members = scopes.bindingOf(parent.id)?.references.map(memberOn);
  return members?.every((each) => each !== undefined) && !('typeAnnotation' in parent.id && parent.id.typeAnnotation)
    ? members
    : undefined;
}

const nameOf = (taking: Node): string | undefined =>
  'object' in taking ? memberName(taking as Member) : keyName(taking);

/** Members that are the same whenever they are read. The helper file's others, such as `output`, follow the tree. */
const steady = new Set(['container', 'baseElement', 'rerender', 'unmount', 'asFragment']);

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

/** The render's result is spread into the object where callers only read its members, and is otherwise named `view`. */
export const nameReturnedView: Simplification = (node, { source }) => {
  if (node.type !== 'ObjectProperty' || !/wrapper/i.test(keyName(node) ?? '') || !isView(node.value)) return [];
  const [object, owner] = [parentOf(node), functionAround(node)];
  if (object?.type !== 'ObjectExpression' || !owner || owner.returnType || owner.async) return [];
  const isResult = owner.body === object || parentOf(object)?.type === 'ReturnStatement';
  const returnsElse = someNode(
    owner,
    (other) => other.type === 'ReturnStatement' && other.argument !== object && functionAround(other) === owner,
  );
  const taken = isResult && !returnsElse ? callsOf(source, owner)?.map((call) => takings(source, call)) : undefined;
  const [keys, all] = [object.properties.map(keyName), taken?.flatMap((each) => each ?? [undefined]) ?? [undefined]];
  if (
    keys.includes(undefined) ||
    keys.includes('view') ||
    !all.every((each): each is Node => each !== undefined && nameOf(each) !== undefined)
  )
    return [];
  const own = all.filter((each) => nameOf(each) === keyName(node));
  const isMemberRead = (taking: Node): boolean =>
    steady.has(nameOf(memberOn(taking) ?? object) ?? '') && !isWrite(taking);
  const canSpread = isRender(node.value) && own.every(isMemberRead) && !keys.some((key) => steady.has(key ?? ''));
  if (!canSpread) return [node, ...own].flatMap((taking) => renaming(source, taking));
  return [
    { start: startOf(node), end: startOf(node.value), text: '...' },
    ...own.map((taking) => ({ start: endOf((taking as Member).object), end: endOf(taking), text: '' })),
  ];
};
