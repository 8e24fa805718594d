// Declares the refs through which tests reach an instance, each as near to its uses as it can stand.
import type { Node } from '@babel/types';
import { groupBy } from '../collections/groups.js';
import { mark, parseVariable } from '../model/names.js';
import {
  closest,
  contains,
  dottedName,
  endOf,
  isCall,
  isFunction,
  parentOf,
  someNode,
  startOf,
  type Call,
} from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import type { Name } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import { applyEdits, inserting, replacing, type Edit } from './edits.js';
import { startWithComments } from './layout.js';
import type { Style } from './style.js';

/** The uses of one variable, and the block that declares it. */
interface Ref {
  readonly uses: readonly Name[];
  readonly block: Node & { readonly body: readonly Node[] };
  readonly component: string;
}

const attributeOf = (use: Name): Node | undefined =>
  parentOf(use)?.type === 'JSXExpressionContainer' ? closest(use, ({ type }) => type === 'JSXAttribute') : undefined;

/** The `cloneElement(element, { ref })` that a ref is given in. */
function copyAround(use: Name): Call | undefined {
  const call = parentOf(use)?.type === 'ObjectProperty' ? closest(use, isCall) : undefined;
  return dottedName(call?.callee ?? use)?.endsWith('cloneElement') ? call : undefined;
}

const isGiven = (use: Name): boolean => (attributeOf(use) ?? copyAround(use)) !== undefined;

/** A render that was a hook's may stand in each test now, and then each has its own ref. */
function variablesOf({ blocks }: Source, uses: readonly Name[]): (readonly Name[])[] {
  const byBlock = [...groupBy(uses, (use) => blockAround(use, blocks))];
  const areApart = byBlock.every(([block, own]) => block?.kind === 'test' && own.some(isGiven));
  return areApart ? byBlock.map(([, own]) => own) : [uses];
}

function refOf(source: Source, uses: readonly Name[]): Ref {
  const given = uses.find(isGiven) ?? (uses[0] as Name);
  const holdsAll = (node: Node): node is Ref['block'] =>
    (node.type === 'BlockStatement' || node.type === 'Program') && uses.every((use) => contains(node, use));
  const tag = closest(given, (node) => node.type === 'JSXOpeningElement')?.name;
  const component = tag ? source.slice(tag.type === 'JSXMemberExpression' ? tag.property : tag) : 'instance';
  return { uses, block: closest(given, holdsAll) ?? source.ast.program, component };
}

function removing(source: Source, use: Name): Edit {
  const [{ text }, attribute, copy] = [source, attributeOf(use) ?? use, copyAround(use)];
  if (copy) return replacing(copy, source.slice(copy.arguments[0] ?? copy));
  return { start: text.slice(0, startOf(attribute)).trimEnd().length, end: endOf(attribute), text: '' };
}

/** It goes right before its first use, or among the variables that a suite's tests share. */
function declaring(source: Source, { newline, semicolon }: Style, { uses, block, component }: Ref, name: string): Edit {
  const callee = source.scopes.lookUp('React', block) ? 'React.createRef' : `${mark}createRef`;
  const declaration = `const ${name} = ${callee}${source.isTypeScript ? `<${component}>` : ''}()${semicolon}`;
  const { body } = block;
  const isShared = body.some((statement) => someNode(statement, (node) => source.blocks.has(node)));
  const isFunctionAbove = (statement: Node | undefined, next: Node | undefined): boolean =>
    statement?.type === 'VariableDeclaration' &&
    someNode(statement, isFunction) &&
    (statement.loc?.end.line ?? 0) + 1 === next?.loc?.start.line;
  let at = body.findIndex((statement) => uses.some((use) => contains(statement, use)));
  while (isShared && isFunctionAbove(body[at - 1], body[at])) at--;

  const [previous, first = block] = [body[at - 1], body[at]];
  const lineBreak = newline + source.indentOf(first);
  if (first.loc?.start.line === block.loc?.start.line && block.type !== 'Program')
    return inserting(startOf(first), `${declaration.replace(/;?$/, ';')} `);
  const isList = previous?.type === 'VariableDeclaration' && previous.loc?.start.line === previous.loc?.end.line;
  const endsLine = previous && /^[ \t]*\r?\n/.test(source.text.slice(endOf(previous), startOf(first)));
  if (isShared && isList && endsLine && !someNode(previous, isFunction))
    return inserting(endOf(previous), lineBreak + declaration);
  return inserting(startWithComments(source, first), declaration + (isShared ? newline : '') + lineBreak);
}

/** The file with a declaration and a name for each ref that is read, and without those that are not. */
export function withRefs(source: Source, style: Style): Source {
  const { references, bindings } = source.scopes;
  const marked = references.filter(({ name }) => parseVariable(name)?.role === 'ref');
  if (marked.length === 0) return source;
  const variables = [...groupBy(marked, ({ name }) => name).values()].flatMap((uses) => variablesOf(source, uses));
  const unread = variables.filter((uses) => uses.every(isGiven));
  const edits = unread.flat().map((use) => removing(source, use));

  // A name that is in use inside or around a block would be hidden or hide another.
  const taken: (readonly [name: string, place: Node])[] = [
    ...references.map((use) => [use.name, use] as const),
    ...bindings.map(({ name, scope }) => [name, scope] as const),
  ];
  const refs = variables.filter((uses) => !unread.includes(uses)).map((uses) => refOf(source, uses));
  for (const ref of refs.sort((one, other) => startOf(one.block) - startOf(other.block))) {
    const { block, component, uses } = ref;
    const isFree = (preferred: string): boolean =>
      !taken.some(([name, place]) => name === preferred && (contains(block, place) || contains(place, block)));
    const own = `${component.replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (start) => start.toLowerCase())}Ref`;
    let name = ['ref', own].find(isFree);
    for (let serial = 2; name === undefined; serial++) name = [`${own}${serial}`].find(isFree);
    taken.push([name, block]);
    edits.push(
      declaring(source, style, ref, name),
      ...uses.map((use) => replacing(name === 'ref' && copyAround(use) ? (parentOf(use) ?? use) : use, name)),
    );
  }
  return new Source(source.path, applyEdits(source.text, edits));
}
