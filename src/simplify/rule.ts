import type { Node } from '@babel/types';
import type { Edit } from '../emit/edits.js';
import type { Style } from '../emit/style.js';
import { mark } from '../model/names.js';
import { callOn, isFunction, parentOf, type Call, type FunctionNode } from '../syntax/ast.js';
import type { Binding } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';

/** A converted file whose new names are still marked. */
export interface Draft {
  readonly source: Source;
  readonly style: Style;
  /** The file as the user had it. */
  readonly original: string;
  /** The names that nothing read before the conversion, and are not ours to remove. */
  readonly idle: ReadonlySet<string>;
  /** The converted file has jest-dom's matchers, or can import them. */
  readonly hasJestDom: boolean;
  /** The set-up gives Chai the words of chai-dom. */
  readonly hasChaiDom: boolean;
  /** One of those is `tagName`. */
  readonly hasTagName: boolean;
}

/** Gives the edits that make a node simpler and keep what it checks. It gives none where it does not apply. */
export type Simplification = (node: Node, draft: Draft) => readonly Edit[];

export const hasNewName = ({ source }: Draft, node: Node): boolean => source.slice(node).includes(mark);

/** Whether the conversion changed a node. Other code keeps its bytes. */
export const isChanged = ({ source, original }: Draft, node: Node): boolean => !original.includes(source.slice(node));

function bindingOfFunction({ scopes }: Source, owner: FunctionNode): Binding | undefined {
  const holder = parentOf(owner);
  const named =
    owner.type === 'FunctionDeclaration' ? owner : holder?.type === 'VariableDeclarator' ? holder : undefined;
  const statement = named === owner ? owner : named && parentOf(named);
  const binding = named?.id ? scopes.bindingOf(named.id) : undefined;
  return statement && !parentOf(statement)?.type.startsWith('Export') && !binding?.id.typeAnnotation
    ? binding
    : undefined;
}

/** Every call of a function. Undefined where it may also be called in a way that the file does not show. */
export function callsOf(source: Source, owner: Node | undefined): Call[] | undefined {
  const calls = isFunction(owner) ? bindingOfFunction(source, owner)?.references.map(callOn) : undefined;
  const isPlain = (call: Call | undefined): call is Call =>
    call?.arguments.every(({ type }) => type !== 'SpreadElement') === true;
  return calls?.length && calls.every(isPlain) ? calls : undefined;
}
