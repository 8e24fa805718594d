import type { JSXElement, Node, Program } from '@babel/types';
import { contains, someNode, startOf, walk } from '../../syntax/ast.js';
import { declaredNames, namesIn } from '../reached-code.js';

const mostRivals = 4;

const isComponentName = (name: string): boolean => /^[A-Z]/.test(name) && name !== 'Fragment';

/** Gives the other components that a module could render in an element's place, those that it names nearest first. */
export function rivalsIn(program: Program, isStatic: (node: Node) => boolean): (element: JSXElement) => string[] {
  const declarations = new Map(program.body.flatMap((node) => declaredNames(node).map((name) => [name, node])));
  const declared = [...declarations]
    .filter(([, node]) => someNode(node, ({ type }) => type === 'JSXElement'))
    .map(([name, node]) => ({ name, at: startOf(node) }));
  const rendered: typeof declared = [];
  walk(program, (node) => {
    const tag = node.type === 'JSXElement' && !isStatic(node) ? node.openingElement.name : undefined;
    if (tag?.type === 'JSXIdentifier' && declarations.has(tag.name))
      rendered.push({ name: tag.name, at: startOf(node) });
  });
  const uses = new Map(declared.map(({ name }) => [name, namesIn(declarations.get(name) ?? program)]));
  return (element) => {
    const { name: own } = element.openingElement;
    if (own.type !== 'JSXIdentifier' || !isComponentName(own.name)) return [];
    // One that renders the element itself would do so without end, and one that wraps its component is not another.
    const around = [own.name, ...[...declarations].flatMap(([name, node]) => (contains(node, element) ? name : []))];
    const isAround = (name: string): boolean => around.some((outer) => name === outer || uses.get(name)?.has(outer));
    // What the module declares beside a component of its own is of the same kind, also where it renders none of them.
    const mentions = uses.has(own.name) ? [...declared, ...rendered] : rendered;
    const nearest = mentions.toSorted((a, b) => Math.abs(a.at - startOf(element)) - Math.abs(b.at - startOf(element)));
    return [...new Set(nearest.map(({ name }) => name))]
      .filter((name) => name !== own.name && isComponentName(name) && !isAround(name))
      .slice(0, mostRivals);
  };
}
