import type { Node } from '@babel/types';
import { callOn, dottedName, isCall, isFunction, memberName, memberOn, parentOf, someNode } from '../syntax/ast.js';
import { isEnzymeModule, moduleOfBinding } from '../syntax/imports.js';
import type { Binding } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import type { Renderer } from '../trace/types.js';
import { slotsIn, type Slot } from '../transforms/slots.js';

const onlyWrappersHave = new Set([
  ...['update', 'simulate', 'setProps', 'setState', 'hostNodes', 'dive', 'findWhere', 'childAt', 'getDOMNode'],
  ...['instance', 'prop', 'hasClass', 'exists', 'isEmptyRender', 'html'],
]);

/** An export of a helper module, and where it takes wrappers. */
export interface Helper {
  readonly exported: string;
  readonly binding: Binding;
  readonly wrappers: ReadonlyMap<Slot, Renderer>;
  /** It takes no wrapper, or else one as its last parameter, which it only updates. */
  readonly needsNoWrapper: boolean;
}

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

function takesWrapper(source: Source, parameter: Node, seen = new Set<Node>()): boolean {
  if (seen.has(parameter)) return false;
  seen.add(parameter);
  const binding = source.scopes.bindingOf(parameter);
  const receivers = binding?.references.flatMap((name) => receiverOf(source, name) ?? []) ?? [];
  if (receivers.some((receiver) => takesWrapper(source, receiver, seen))) return true;
  const methods =
    binding?.references.flatMap((name) => memberOn(name) ?? []).map((member) => memberName(member) ?? '') ?? [];
  // Arrays and strings have some of a wrapper's methods too, such as `find`, but not with a selector.
  const takesSelector = binding?.references.some((name) => {
    const member = memberOn(name);
    const [selector] = (member && callOn(member))?.arguments ?? [];
    return member && memberName(member) === 'find' && selector && !isFunction(selector);
  });
  return takesSelector === true || methods.some((name) => onlyWrappersHave.has(name));
}

/** A helper that takes wrappers is for shallow ones if it dives, or if its module imports no other renderer. */
function rendererOf({ scopes }: Source, parameter: Node): Renderer {
  const imported = scopes.bindings
    .filter((binding) => isEnzymeModule(moduleOfBinding(binding)))
    .map(({ name }) => name);
  const dives = scopes
    .bindingOf(parameter)
    ?.references.some((name) => dottedName(memberOn(name) ?? name)?.endsWith('.dive'));
  const isTyped = someNode(parameter, (node) => node.type === 'Identifier' && node.name === 'ShallowWrapper');
  return isTyped || dives || (imported.includes('shallow') && !imported.includes('mount')) ? 'shallow' : 'mount';
}

/** Whether a use of a name is the statement `name.update()`. */
function isRefresh(name: Node): boolean {
  const member = memberOn(name);
  const call = member && memberName(member) === 'update' ? callOn(member) : undefined;
  return call !== undefined && parentOf(call)?.type === 'ExpressionStatement';
}

export function exportsOf(source: Source): Helper[] {
  const { program } = source.ast;
  const names = program.body.flatMap((statement): [string, Node][] => {
    const declaration = 'declaration' in statement ? statement.declaration : undefined;
    const id = declaration && 'id' in declaration ? declaration.id : undefined;
    if (statement.type === 'ExportDefaultDeclaration') return [['default', id ?? statement.declaration]];
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) return [];
    const ids =
      declaration?.type === 'VariableDeclaration'
        ? declaration.declarations.map((declarator) => declarator.id)
        : id
          ? [id]
          : [];
    const listed = statement.specifiers.flatMap((specifier): [string, Node][] =>
      'local' in specifier ? [[source.slice(specifier.exported), specifier.local]] : [],
    );
    return [...ids.map((each): [string, Node] => ['name' in each ? String(each.name) : '', each]), ...listed];
  });
  return names.flatMap(([exported, node]) => {
    const binding = source.scopes.bindingOf(node);
    const callee = binding && functionOf(binding);
    const parameters: readonly Node[] = isFunction(callee) ? callee.params : [];
    const wrappers = new Map(
      slotsIn(parameters).flatMap(([slot, parameter]) =>
        takesWrapper(source, parameter) ? [[slot, rendererOf(source, parameter)] as const] : [],
      ),
    );
    const last = wrappers.has(`${parameters.length - 1}`) ? parameters.at(-1) : undefined;
    const isOnlyUpdated = last !== undefined && source.scopes.bindingOf(last)?.references.every(isRefresh) === true;
    const needsNoWrapper = wrappers.size === Number(isOnlyUpdated);
    return binding ? { exported, binding, wrappers, needsNoWrapper } : [];
  });
}

/** A made-up call of a helper, with a tree wherever it takes a wrapper. */
export function callOf({ binding, wrappers }: Helper): string {
  const callee = functionOf(binding);
  const parameters: readonly (Node | undefined)[] = isFunction(callee) ? callee.params : [undefined];
  const valueAt = (slot: Slot): string => (wrappers.has(slot) ? `$${wrappers.get(slot)}($any)` : '$any');
  const args = parameters.map((_, index) => {
    const keyed = [...wrappers.keys()].filter((slot) => slot.startsWith(`${index}.`));
    const fields = keyed.map((slot) => `${JSON.stringify(slot.slice(slot.indexOf('.') + 1))}: ${valueAt(slot)}`);
    return fields.length > 0 ? `{ ...$any, ${fields.join(', ')} }` : valueAt(`${index}`);
  });
  return `${binding.name}(${args.join(', ')})`;
}
