import type { JSXOpeningElement, Node } from '@babel/types';
import { allNodes, floats } from '../model/tree.js';
import { remembered } from '../collections/remembered.js';
import { contains, isCall, isMember, memberName, walk } from '../syntax/ast.js';
import { isTag } from '../syntax/selector.js';
import { elementBehind } from '../trace/render.js';
import type { Closure, Klass, Tree, Value } from '../trace/types.js';
import { is } from '../trace/values.js';
import { conditionsIn } from './conditions.js';

/** A JSX element in a component's source, whether or not a test renders it. */
export interface Written {
  readonly name: string;
  readonly isTag: boolean;
  /** For each attribute, the words of the strings in its value; undefined where it has no string. */
  readonly attributes: ReadonlyMap<string, readonly string[] | undefined>;
  readonly hasSpread: boolean;
  /** It is inside a loop, or the callback of a `map`. */
  readonly isRepeated: boolean;
}

/** What components could render if a condition went the other way, which is what a check for absence has to see. */
export interface Markup {
  readonly elements: readonly Written[];
  readonly hasPortal: boolean;
  /** It adds an event listener of its own, which real events reach and simulated ones do not. */
  readonly listens: boolean;
  readonly conditionalWords: readonly string[];
  readonly switchesHandler: boolean;
  /** It reads a key event's `keyCode`, `which` or `charCode`. */
  readonly readsKeyCodes: boolean;
  /** It names `target`, as it would to read that of an event. */
  readonly readsTarget: boolean;
}

function wordsIn(value: Node | null | undefined): string[] | undefined {
  const words: string[] = [];
  if (value) {
    walk(value, (node) => {
      if (node.type === 'StringLiteral') words.push(...node.value.split(/\s+/));
      else if (node.type === 'TemplateElement') words.push(...node.value.raw.split(/\s+/));
      else if (node.type === 'ObjectProperty' && node.key.type === 'Identifier') words.push(node.key.name);
      else if (node.type === 'MemberExpression' && node.property.type === 'Identifier') words.push(node.property.name);
    });
  }
  return words.length > 0 ? words : undefined;
}

function written({ name: tag, attributes }: JSXOpeningElement, isRepeated: boolean): Written {
  const name = tag.type === 'JSXIdentifier' ? tag.name : tag.type === 'JSXMemberExpression' ? tag.property.name : '';
  const named = attributes.flatMap((each) =>
    each.type === 'JSXAttribute' && each.name.type === 'JSXIdentifier'
      ? [[each.name.name, wordsIn(each.value)] as const]
      : [],
  );
  return {
    name,
    isTag: isTag(name),
    attributes: new Map(named),
    hasSpread: named.length < attributes.length,
    isRepeated,
  };
}

const isLoop = (node: Node): boolean =>
  isCall(node)
    ? isMember(node.callee) && /^(?:map|flatMap|forEach|from)$/.test(memberName(node.callee) ?? '')
    : node.type.startsWith('For');

function markupIn(component: Node): Markup {
  const elements: Written[] = [];
  const names = new Set<string>();
  const loops: Node[] = [];
  walk(component, (node) => {
    if (node.type === 'JSXOpeningElement')
      elements.push(
        written(
          node,
          loops.some((loop) => contains(loop, node)),
        ),
      );
    else if (isLoop(node)) loops.push(node);
    else if (node.type === 'Identifier') names.add(node.name);
  });
  const hasPortal =
    names.has('createPortal') ||
    elements.some(({ name }) => floats({ kind: 'component', name, props: {}, children: [] }));
  const { words, switchesHandler } = conditionsIn(component);
  return {
    elements,
    hasPortal,
    listens: names.has('addEventListener') && names.has('current'),
    conditionalWords: [...words],
    switchesHandler,
    readsKeyCodes: ['keyCode', 'which', 'charCode'].some((name) => names.has(name)),
    readsTarget: names.has('target'),
  };
}

const componentOf = (type: Value): Closure | Klass | undefined =>
  is(type, 'special') ? componentOf(type.inner) : is(type, 'closure') || is(type, 'class') ? type : undefined;

/** Gives the markup of the components that a tree renders, as far as the source shows them. */
export function markupReader(): (tree: Tree) => Markup {
  const read = remembered(markupIn);
  return remembered((tree: Tree): Markup => {
    const below = tree.renderer === 'shallow' ? [] : tree.renderings.flatMap(({ roots }) => allNodes(roots));
    const types = [
      is(tree.element, 'element') ? tree.element.type : undefined,
      ...below.map((node) => elementBehind(node)?.type),
    ];
    const all = [...new Set(types.flatMap((type) => componentOf(type)?.node ?? []))].map(read);
    return {
      elements: all.flatMap(({ elements }) => elements),
      hasPortal: all.some(({ hasPortal }) => hasPortal),
      listens: all.some(({ listens }) => listens),
      conditionalWords: all.flatMap(({ conditionalWords }) => conditionalWords),
      switchesHandler: all.some(({ switchesHandler }) => switchesHandler),
      readsKeyCodes: all.some(({ readsKeyCodes }) => readsKeyCodes),
      readsTarget: all.some(({ readsTarget }) => readsTarget),
    };
  });
}
