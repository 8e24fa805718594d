import type { Node } from '@babel/types';
import { dottedName, isCall, isFunction, someNode } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import { readIfPossible } from './disk.js';
import type { GlobalSource } from './environment.js';
import { glob } from './glob.js';
import { exportsIn } from '../syntax/exports.js';

/** The app's Redux store, or the function that makes one. */
export interface Store extends GlobalSource {
  readonly isFactory: boolean;
  /** Of a function that takes the router's history: the position of that parameter. */
  readonly historyAt?: number;
}

const places = ['**/{,configure,create,make,redux}{,-,_}store{,/index}.{js,jsx,ts,tsx}'];
const makers = new Set(['createStore', 'legacy_createStore', 'configureStore']);

const makesStore = (node: Node): boolean =>
  someNode(node, (part) => isCall(part) && makers.has(dottedName(part.callee) ?? ''));

/** The functions and values that a statement declares, by their names. */
function declaredBy(statement: Node | null | undefined): [name: string, value: Node][] {
  if (statement?.type === 'ExportNamedDeclaration' || statement?.type === 'ExportDefaultDeclaration')
    return declaredBy(statement.declaration);
  if (statement?.type === 'FunctionDeclaration') return [[statement.id?.name ?? '', statement]];
  const declarators = statement?.type === 'VariableDeclaration' ? statement.declarations : [];
  return declarators.flatMap(({ id, init }) => (id.type === 'Identifier' && init ? [[id.name, init]] : []));
}

function exportedValues(body: readonly Node[]): [name: string, value: Node][] {
  const declared = new Map(body.flatMap(declaredBy));
  return body.flatMap(exportsIn).map(({ exported, local = '', node }) => [exported, declared.get(local) ?? node]);
}

const isHistory = (parameter: Node): boolean => parameter.type === 'Identifier' && parameter.name === 'history';

/** TypeScript refuses a call that leaves out a parameter which is not optional. */
const needsArguments = (value: Node): boolean =>
  isFunction(value) &&
  value.params.some(
    (each) => each.type === 'Identifier' && each.typeAnnotation && each.optional !== true && !isHistory(each),
  );

function storeOf(module: string, name: string, value: Node): Store {
  const at = isFunction(value) ? value.params.findIndex(isHistory) : -1;
  return { module, name, isFactory: isFunction(value), historyAt: at < 0 ? undefined : at };
}

function storesIn(module: string): Store[] {
  try {
    return exportedValues(parseSource(readIfPossible(module) ?? '', module).program.body)
      .filter(([, value]) => makesStore(value) && !needsArguments(value))
      .map(([name, value]) => storeOf(module, name, value));
  } catch {
    return [];
  }
}

/** Looks in the modules with the usual names. A function comes first, since it gives each test a store of its own. */
export function findStore(root: string): Store | undefined {
  const ignore = ['**/{node_modules,build,dist,lib,examples}/**'];
  const stores = glob(places, root, { caseSensitiveMatch: false, ignore }).flatMap(storesIn);
  return stores.find(({ isFactory }) => isFactory) ?? stores[0];
}
