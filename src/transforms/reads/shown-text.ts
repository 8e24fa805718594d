// Finds the text that a prop causes by a query for that text.
import type { Node } from '@babel/types';
import { name, object, text, type Code } from '../../model/code.js';
import { hasClass } from '../../model/match.js';
import { rootScope, within } from '../lookups/document.js';
import type { Selection } from '../lookups/selection.js';
import { ownTextOf } from '../../evidence/roles.js';
import { depths } from '../../model/needs.js';
import { type TreeNode, allNodes, domNodes, wholeText } from '../../model/tree.js';
import { isMember, keyName, memberName } from '../../syntax/ast.js';
import { judged, hostsIn, stableClasses } from '../lookups/locate.js';
import { mindsOrder } from '../lookups/position.js';
import { allowsQueries } from '../lookups/queries.js';
import type { RuleContext } from '../rule-context.js';
import type { Witness } from './witnesses.js';

/** Any member may be, but for a string in a constant object that has no type of the user's. */
function mayBeOptional({ source: { scopes } }: RuleContext, node: Node): boolean {
  if (!isMember(node)) return false;
  const { declaration, id } = scopes.bindingOf(node.object) ?? {};
  const object = declaration?.type === 'VariableDeclarator' && !id?.typeAnnotation ? declaration.init : undefined;
  const own =
    object?.type === 'ObjectExpression' && object.properties.find((each) => keyName(each) === memberName(node));
  return !own || own.type !== 'ObjectProperty' || own.value.type !== 'StringLiteral';
}

function byText(ctx: RuleContext, site: Node, scope: Code, expected: Code, options?: Code): Code | undefined {
  // `getByText` takes no `undefined`.
  const isLoose =
    ctx.source.isTypeScript && expected.parts.some((part) => part.is === 'source' && mayBeOptional(ctx, part.node));
  const matcher = isLoose ? name('String').call(expected) : expected;
  return allowsQueries(ctx, site) ? judged(scope.method('getByText', matcher, options).shaped('query')) : undefined;
}

/** `getByText(expected)`, where that finds the witness and nothing else, and no other place could show that text instead. */
function textInPlace(
  ctx: RuleContext,
  selection: Selection,
  { elements, variations }: Witness,
  expected: Code,
): Code | undefined {
  const { site } = selection;
  const textsIn = (nodes: readonly TreeNode[]): string[] =>
    nodes.flatMap(hostsIn).flatMap((each) => ownTextOf(each, false) || []);
  const moves = variations.some(({ neighbours = [] }, at) =>
    neighbours.some((roots) => textsIn(roots).includes(ownTextOf(elements[at] as TreeNode, false) ?? '')),
  );
  if (moves) return undefined;
  const hasAllText = ctx.facts.seen(site).every(({ nodes, roots }) => textsIn(nodes).length === textsIn(roots).length);
  const isOnlyIn = (among: (nodes: readonly TreeNode[], roots: readonly TreeNode[]) => readonly TreeNode[]): boolean =>
    ctx.facts.seen(site).every(({ nodes, roots }, at) => {
      const wanted = ownTextOf(elements[at] as TreeNode, false);
      const holders = allNodes(among(nodes, roots)).filter(
        (each) => each.kind === 'host' && ownTextOf(each, false) === wanted,
      );
      return holders.length === 1 && holders[0] === elements[at];
    });
  const view = selection.view ?? selection.top?.view;
  const isInOrder = mindsOrder(ctx, site, 'read');
  const own =
    view && !isInOrder && hasAllText && isOnlyIn((_, roots) => roots) ? rootScope(ctx, view, site) : undefined;
  const element = !own && isOnlyIn((nodes) => domNodes(nodes).slice(0, 1)) ? selection.dom('one', 'text') : undefined;
  const scope = own ?? (element && within(element));
  return scope && byText(ctx, site, scope, expected);
}

/** `getByText(expected, { selector })` for a witness that one class tells from all else. */
function classedText(ctx: RuleContext, selection: Selection, { elements }: Witness, expected: Code): Code | undefined {
  const { site } = selection;
  const view = selection.view ?? selection.top?.view;
  const isOnly = (name: string): boolean =>
    ctx.facts.seen(site).every(({ roots }, at) => {
      const [holder, other] = roots.flatMap(hostsIn).filter((each) => hasClass(each, name));
      return (
        holder !== undefined && holder === elements[at] && !other && wholeText(holder) === ownTextOf(holder, false)
      );
    });
  const name = elements[0] && !mindsOrder(ctx, site, 'read') ? stableClasses(elements[0]).find(isOnly) : undefined;
  const scope = name && view ? rootScope(ctx, view, site) : undefined;
  return scope && byText(ctx, site, scope, expected, object({ selector: text(`.${name}`) }));
}

/** A query for the text that a witness shows, which also says where that is. */
export function textQuery(ctx: RuleContext, selection: Selection, witness: Witness, expected: Code): Code | undefined {
  const inPlace = textInPlace(ctx, selection, witness, expected);
  return inPlace?.depth === depths.query ? inPlace : (classedText(ctx, selection, witness, expected) ?? inPlace);
}
