import type { JSXOpeningElement, Node } from '@babel/types';
import { allNodes, floats } from '../model/tree.js';
import { remembered } from '../remembered.js';
import { walk } from '../syntax/ast.js';
import { isTag } from '../syntax/selector.js';
import { elementBehind } from '../trace/render.js';
import type { Closure, Klass, Tree, Value } from '../trace/types.js';
import { is } from '../trace/values.js';

/** A JSX element in a component's source, whether or not a test renders it. */
export interface Written {
  readonly name: string;
  readonly isTag: boolean;
  /** For each attribute, the words of the strings in its value; undefined where it has no string. */
  readonly attributes: ReadonlyMap<string, readonly string[] | undefined>;
  readonly hasSpread: boolean;
}

/** What components could render if a condition went the other way, which is what a check for absence has to see. */
export interface Markup {
  readonly elements: readonly Written[];
  readonly hasPortal: boolean;
  /** It adds an event listener of its own, which real events reach and simulated ones do not. */
  readonly listens: boolean;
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

function written({ name: tag, attributes }: JSXOpeningElement): Written {
  const name = tag.type === 'JSXIdentifier' ? tag.name : tag.type === 'JSXMemberExpression' ? tag.property.name : '';
  const named = attributes.flatMap((each) =>
    each.type === 'JSXAttribute' && each.name.type === 'JSXIdentifier'
      ? [[each.name.name, wordsIn(each.value)] as const]
      : [],
  );
  return { name, isTag: isTag(name), attributes: new Map(named), hasSpread: named.length < attributes.length };
}

function markupIn(component: Node): Markup {
  const elements: Written[] = [];
  const names = new Set<string>();
  walk(component, (node) => {
    if (node.type === 'JSXOpeningElement') elements.push(written(node));
    else if (node.type === 'Identifier') names.add(node.name);
  });
  const hasPortal =
    names.has('createPortal') ||
    elements.some(({ name }) => floats({ kind: 'component', name, props: {}, children: [] }));
  return { elements, hasPortal, listens: names.has('addEventListener') && names.has('current') };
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
    };
  });
}
