// Which parameters of a helper module's functions take a wrapper or a selector, to judge by how they are used.
import type { Node } from '@babel/types';
import {
  callOn,
  closest,
  dottedName,
  isCall,
  isFunction,
  isMember,
  memberName,
  memberOn,
  parentOf,
  someNode,
  walk,
  type FunctionNode,
} from '../syntax/ast.js';
import { isEnzymeModule, moduleOfBinding } from '../syntax/imports.js';
import type { Binding } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import type { Renderer } from '../trace/types.js';
import { isComponentName } from '../transforms/lookups/selectors.js';
import { slotsIn, type Slots } from '../transforms/rendering/slots.js';

const onlyWrappersHave = new Set([
  ...['update', 'simulate', 'setProps', 'setState', 'hostNodes', 'dive', 'findWhere', 'childAt', 'getDOMNode'],
  ...['instance', 'prop', 'hasClass', 'exists', 'isEmptyRender', 'html'],
]);
const calledOnWrappers = new Set(['text', 'props', 'state', 'unmount']);

export function functionOf({ declaration }: Binding): Node {
  return declaration.type === 'VariableDeclarator' && declaration.init ? declaration.init : declaration;
}

/** The parameter of a function of the module that this use of a name is given to. */
function receiverOf({ scopes }: Source, name: Node): Node | undefined {
  const call = parentOf(name);
  const callee = isCall(call) ? scopes.bindingOf(call.callee) : undefined;
  const called = callee && functionOf(callee);
  return isCall(call) && isFunction(called) ? called.params[(call.arguments as Node[]).indexOf(name)] : undefined;
}

/** The places in a class that read the field which this use of a name is put in, as in `this.wrapper = wrapper`. */
function readsOfField(name: Node): Node[] {
  const [assignment, owner] = [parentOf(name), closest(name, ({ type }) => type === 'ClassBody')];
  const assigned = assignment?.type === 'AssignmentExpression' ? dottedName(assignment.left) : undefined;
  const field = assignment?.type === 'TSParameterProperty' ? `this.${dottedName(name)}` : assigned;
  const reads: Node[] = [];
  if (owner && field?.startsWith('this.'))
    walk(owner, (node) => void (isMember(node) && dottedName(node) === field && reads.push(node)));
  return reads;
}

/** The uses of a parameter, also in the module's other functions and in the fields that it is put in. */
function usesOf(source: Source, parameter: Node, seen = new Set<Node>()): Node[] {
  if (seen.has(parameter)) return [];
  seen.add(parameter);
  const direct = (source.scopes.bindingOf(parameter)?.references ?? []).flatMap((name) => {
    const receiver = receiverOf(source, name);
    return receiver ? usesOf(source, receiver, seen) : [name, ...readsOfField(name)];
  });
  return [...direct, ...readsOfField(parameter)];
}

function isUsedAsWrapper(use: Node): boolean {
  const member = memberOn(use);
  const [name = '', call] = [member && memberName(member), member && callOn(member)];
  // Arrays and strings have some of a wrapper's methods too, such as `find`, but not with a selector.
  const takesSelector = name === 'find' && call?.arguments[0] !== undefined && !isFunction(call.arguments[0]);
  return takesSelector || onlyWrappersHave.has(name) || (call !== undefined && calledOnWrappers.has(name));
}

function isTypedAsWrapper(parameter: Node): boolean {
  const annotation = parameter.type === 'Identifier' ? parameter.typeAnnotation : undefined;
  const type = annotation && 'typeAnnotation' in annotation ? annotation.typeAnnotation : undefined;
  const name = type?.type === 'TSTypeReference' ? type.typeName : type?.type === 'GenericTypeAnnotation' && type.id;
  return name ? /^(?:React|Shallow)Wrapper$/.test(dottedName(name) ?? '') : false;
}

function isUsedAsSelector(use: Node): boolean {
  const call = parentOf(use);
  return (
    isCall(call) &&
    call.arguments[0] === use &&
    isMember(call.callee) &&
    /^(?:find|exists)$/.test(memberName(call.callee) ?? '')
  );
}

/** A selector may also stand in the message of an error. */
const isInMessage = (use: Node): boolean =>
  parentOf(use)?.type === 'TemplateLiteral' && !isUsedAsSelector(parentOf(use) ?? use);

/** A helper that takes wrappers is for shallow ones if it dives, or if its module imports no other renderer. */
function rendererOf({ scopes }: Source, parameter: Node, uses: readonly Node[]): Renderer {
  const imported = scopes.bindings
    .filter((binding) => isEnzymeModule(moduleOfBinding(binding)))
    .map(({ name }) => name);
  const dives = uses.some((name) => dottedName(memberOn(name) ?? name)?.endsWith('.dive'));
  const isTyped = someNode(parameter, (node) => node.type === 'Identifier' && node.name === 'ShallowWrapper');
  return isTyped || dives || (imported.includes('shallow') && !imported.includes('mount')) ? 'shallow' : 'mount';
}

export function slotsOf(source: Source, { params }: FunctionNode): Slots {
  const slots = new Map<string, Renderer | 'selector'>();
  for (const [slot, parameter] of slotsIn(params)) {
    const uses = usesOf(source, parameter);
    const others = uses.filter((use) => !isUsedAsSelector(use));
    // A component needs no translation, and the type of a key cannot be written anew.
    const isTranslated = !isComponentName(dottedName(parameter)) && !(source.isTypeScript && slot.includes('.'));
    if (uses.some(isUsedAsWrapper) || isTypedAsWrapper(parameter)) slots.set(slot, rendererOf(source, parameter, uses));
    else if (others.length < uses.length && others.every(isInMessage) && isTranslated) slots.set(slot, 'selector');
  }
  return slots;
}

/** Each function of a module. */
export function functionsIn(top: Node): FunctionNode[] {
  const all: FunctionNode[] = [];
  walk(top, (node) => void (isFunction(node) && all.push(node)));
  return all;
}
