// TypeScript refuses a type argument for a method of an `any`, which is how many tests declare their wrappers.
import type { Node } from '@babel/types';
import {
  dottedName,
  endOf,
  functionAround,
  isCall,
  isFunction,
  isMember,
  keyName,
  memberName,
  parentOf,
  walk,
  type FunctionNode,
} from '../syntax/ast.js';
import type { Source } from '../syntax/source.js';
import { inserting, replacing, type Edit } from './edits.js';

const deepest = 20;

function resultsOf(owner: FunctionNode): Node[] {
  if (owner.body.type !== 'BlockStatement') return [owner.body];
  const results: Node[] = [];
  walk(owner.body, (node) => {
    if (node.type === 'ReturnStatement' && node.argument && functionAround(node) === owner) results.push(node.argument);
  });
  return results;
}

/** Whether the file shows that a value is an `any` after these steps: a key reads a member, and `()` calls. */
function isAny(source: Source, node: Node | null | undefined, path: readonly string[] = [], depth = 0): boolean {
  const follow = (next: Node | null | undefined, rest = path): boolean => isAny(source, next, rest, depth + 1);
  if (!node || depth > deepest) return false;
  if (isMember(node)) return follow(node.object, [memberName(node) ?? '', ...path]);
  if (isCall(node)) return follow(node.callee, ['()', ...path]);
  if (isFunction(node))
    return (node.returnType ? [node.returnType] : resultsOf(node)).some((result) => follow(result, path.slice(1)));
  switch (node.type) {
    case 'TSAnyKeyword':
      return true;
    case 'TSTypeAnnotation':
    case 'TSAsExpression':
      return follow(node.typeAnnotation);
    case 'AwaitExpression':
      return follow(node.argument);
    case 'TSNonNullExpression':
      return follow(node.expression);
    case 'ArrayExpression':
      return node.elements.some((item) => follow(item, path.slice(1)));
    case 'ObjectExpression':
      return node.properties.some(
        (each) => each.type === 'ObjectProperty' && keyName(each) === path[0] && follow(each.value, path.slice(1)),
      );
    default:
  }
  const binding = source.scopes.bindingOf(node);
  if (!binding) return false;
  const { id, declaration, references } = binding;
  if (id.typeAnnotation) return follow(id.typeAnnotation);
  if (declaration.type === 'FunctionDeclaration' && declaration.id === id) return follow(declaration);
  if (declaration.type !== 'VariableDeclarator') return false;
  // A variable without a type takes that of its last value, but not in another function.
  if (!declaration.init) return references.some((use) => functionAround(use) !== functionAround(id));
  return follow(declaration.init, declaration.id === id ? path : [keyName(parentOf(id) ?? id) ?? '', ...path]);
}

/** Takes the type argument from each such call, and gives it to an `Array.from` around that. */
export function untypedCalls(source: Source): Edit[] {
  const edits: Edit[] = [];
  if (!source.isTypeScript) return edits;
  walk(source.ast.program, (node) => {
    if (!isCall(node) || !node.typeParameters || !isMember(node.callee) || !isAny(source, node.callee.object)) return;
    const around = parentOf(node);
    edits.push(replacing(node.typeParameters, ''));
    if (around?.type === 'TSNonNullExpression') edits.push({ start: endOf(node), end: endOf(around), text: '' });
    if (isCall(around) && !around.typeParameters && dottedName(around.callee) === 'Array.from')
      edits.push(inserting(endOf(around.callee), source.slice(node.typeParameters)));
  });
  return edits;
}
