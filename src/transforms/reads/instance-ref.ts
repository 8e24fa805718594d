// Reaches the instance of a class through a ref in the test's own JSX, which needs no helper file.
import type { JSXElement, Node } from '@babel/types';
import type { Code } from '../../model/code.js';
import { depths, type Need } from '../../model/needs.js';
import type { Action } from '../../model/steps.js';
import { lineOf, type Observation, type TreeNode } from '../../model/tree.js';
import { isFunction, parentOf } from '../../syntax/ast.js';
import { blockAround } from '../../syntax/blocks.js';
import { runsServed, suitesAround } from '../../trace/suites.js';
import type { Run, Suite, Tree, Value } from '../../trace/types.js';
import { is } from '../../trace/values.js';
import { nonNull } from '../expressions.js';
import { elementAt, refFor } from '../rendering/own-jsx.js';
import { mayUpdateOutsideAct } from '../events/own-updates.js';
import { stepOf, stepsAround, type RuleContext } from '../rule-context.js';
import type { Selection } from '../lookups/selection.js';

/** The element whose instance is wanted. */
interface Target {
  /** The test's own JSX, or else any expression that gives the root's element. */
  readonly element: Node;
  readonly needs: readonly Need[];
  typeIn(tree: Tree): Value;
  /** Whether a run showed it to be a class. */
  wasClassIn(tree: Tree): boolean;
}

/** Enzyme has no node for a context's provider, and takes the element inside it for the root. */
function insideProviders(element: Node): Node | undefined {
  if (element.type !== 'JSXElement') return element;
  const { name } = element.openingElement;
  if (name.type !== 'JSXMemberExpression' || name.property.name !== 'Provider') return element;
  const [child, other] = element.children.filter((each) => each.type !== 'JSXText' || each.value.trim() !== '');
  return child?.type === 'JSXElement' && !other ? insideProviders(child) : undefined;
}

const childOf = (value: Value): Value => is(value, 'element') && value.props.fields.get('children');

function rootTarget({ facts }: RuleContext, root: Node): Target | undefined {
  const element = insideProviders(root);
  const valueIn = (value: Value, at: Node | undefined): Value =>
    at && at !== root ? childOf(valueIn(value, parentOf(at))) : value;
  return (
    element && {
      element,
      needs: [],
      typeIn({ firstElement, renderer }) {
        const value = element === root || renderer === 'mount' ? valueIn(firstElement, element) : undefined;
        return is(value, 'element') && !value.hasRef && value.type;
      },
      wasClassIn(tree) {
        const roots = tree.renderer === 'mount' ? facts.knowledge.recordingOf(tree).flatMap((seen) => seen.roots) : [];
        return roots.length > 0 && roots.every(({ isClass }) => isClass);
      },
    }
  );
}

/** Each element of some JSX, after those around it. */
const linesIn = (element: JSXElement): JSXElement[][] => [
  [element],
  ...element.children
    .flatMap((child) => (child.type === 'JSXElement' ? linesIn(child) : []))
    .map((line) => [element, ...line]),
];

/** The one `<Cart />` in the JSX of a mounted root, for `find(Cart)` on that root. */
function foundTarget(ctx: RuleContext, { site, top }: Selection, root: Node): Target | undefined {
  if (root.type !== 'JSXElement') return undefined;
  const { facts, source, model } = ctx;
  const step = model.steps.find(({ node, kind }) => node === site && kind === 'lookup');
  const [selector] =
    step?.kind === 'lookup' && step.method === 'find' && stepOf(ctx, step.from).node === top?.site ? step.args : [];
  const binding = selector && source.scopes.bindingOf(selector.node);
  const [line, other] = linesIn(root).filter(
    (each) => binding && source.scopes.bindingOf((each.at(-1) ?? root).openingElement.name) === binding,
  );
  const element = line?.at(-1);
  if (!line || !element || other || facts.trees(site).some(({ renderer }) => renderer !== 'mount')) return undefined;
  // A component could leave its child out, render it twice, or give it another ref.
  const isAsWritten = line.slice(0, -1).every(({ openingElement: { name } }) => !source.scopes.bindingOf(name));
  return {
    element,
    needs: isAsWritten ? [] : [{ is: 'judge' }],
    typeIn: () => selector && facts.values(selector)[0],
    wasClassIn: () => ctx.isChecked(site) && facts.all(site, ({ isClass }) => isClass === true),
  };
}

/** The root's element, for a class that is the root itself, or all that some `forwardRef` components around it render, as `withStyles` does. */
function forwardedTarget(ctx: RuleContext, { site }: Selection, root: Node): Target | undefined {
  const element = insideProviders(root);
  const isForwardedTo = (node: TreeNode, { roots }: Observation): boolean => {
    const above = lineOf(node, roots).slice(1);
    return node.isClass === true && above.every((each) => each.takesRef && each.children.length === 1);
  };
  const isMounted = ctx.facts.trees(site).every(({ renderer }) => renderer === 'mount');
  const isShown = isMounted && !ctx.facts.mayBeEmpty(site) && ctx.facts.all(site, isForwardedTo);
  return element && isShown && ctx.allows('likely', site)
    ? { element, needs: [{ is: 'judge' }], typeIn: () => undefined, wasClassIn: () => true }
    : undefined;
}

/** Whether the element is of a class. TypeScript also needs its name as a type, for that of the ref. */
function isOfClass({ source }: RuleContext, tree: Tree, target: Target): boolean {
  const type = target.typeIn(tree);
  const declared = is(type, 'class') && !type.node.decorators?.length ? type.node : undefined;
  if (!source.isTypeScript) return declared !== undefined || (type !== false && target.wasClassIn(tree));
  const name = target.element.type === 'JSXElement' ? target.element.openingElement.name : undefined;
  return (
    declared?.type === 'ClassDeclaration' &&
    !declared.typeParameters &&
    name?.type === 'JSXIdentifier' &&
    declared.id?.name === name.name &&
    source.scopes.bindingOf(name)?.scope === source.ast.program
  );
}

/** Enzyme's types let a test set any state, and the class's own may not. */
const fitsAnyState = ({ method, args: [state] }: Action): boolean =>
  method !== 'setState' ||
  (state?.node.type === 'ObjectExpression' &&
    state.node.properties.every((each) => each.type === 'ObjectProperty' && each.value.type === 'BooleanLiteral'));

/** Whether the ref holds the instance of each tree at a site, with its state up to date. */
function holdsEach(ctx: RuleContext, site: Node, target: Target): boolean {
  const actions = stepsAround(ctx, site).filter((step) => step.kind === 'act');
  if (ctx.source.isTypeScript && !actions.every(fitsAnyState)) return false;
  const holds = (tree: Tree, run: Run): boolean => {
    // The trees of one call share the ref, and any of them empties it when it is unmounted.
    const alike = [...new Set([...(tree.run ? [] : [tree]), ...run.trees])].filter((each) => each.site === tree.site);
    if (
      alike.at(-1) !== tree ||
      (alike.length > 1 && (!tree.run || actions.some(({ method }) => method === 'unmount')))
    )
      return false;
    return !mayUpdateOutsideAct(ctx, tree.run ? site : run.test.call, run, target.typeIn(tree));
  };
  return ctx.facts.trees(site).every((tree) => {
    // What a test does to an instance may make that throw when it is unmounted, which only a run shows.
    if (!ctx.isChecked(site) && tree.renderings.some(({ tearsDown }) => tearsDown)) return false;
    const hasRival = ({ site: call, suite }: Tree): boolean =>
      call === tree.site && (ctx.isCrowded(tree.suite) || isRelated(suite, tree.suite));
    if (!tree.run && ctx.facts.knowledge.sharedTrees.filter(hasRival).length > 1) return false;
    return isOfClass(ctx, tree, target) && runsServed(tree.run, tree.suite).every((run) => holds(tree, run));
  });
}

const isRelated = (one: Suite, other: Suite): boolean =>
  suitesAround(one).includes(other) || suitesAround(other).includes(one);

/** What a render call is given in place of JSX, where the source shows that to be an element without a ref. */
function givenElement({ facts, model, source }: RuleContext, call: Node): Node | undefined {
  const render = model.steps.find((step) => step.kind === 'render' && step.method === 'call' && step.node === call);
  const [given] = render?.kind === 'render' ? render.args : [];
  // A function that is given its element would copy those of all its callers.
  if (given && isFunction(source.scopes.bindingOf(given.node)?.declaration)) return undefined;
  const values = given && given.node.type !== 'SpreadElement' ? facts.options(given) : [];
  return values.length > 0 && values.every((value) => is(value, 'element') && !value.hasRef) ? given?.node : undefined;
}

/** `ref.current` for the instance of a selection. Undefined where the ref could hold another, or none. */
export function instanceByRef(ctx: RuleContext, selection: Selection): Code | undefined {
  const { facts, source, options } = ctx;
  const { site, view } = selection;
  const top = selection.top ?? selection.start;
  if (ctx.allowsHelper || options.idiomaticOnly || !ctx.allows('ref', site)) return undefined;
  // Testing Library may have cleaned up by the time that such a hook runs.
  if ((view ?? top?.view)?.mustAppear !== false || blockAround(site, source.blocks)?.kind.startsWith('after'))
    return undefined;
  const [call, other] = new Set(facts.trees(site).map((tree) => tree.site));
  const root =
    call && !other && facts.renderer(site) !== 'render' ? (elementAt(ctx, call) ?? givenElement(ctx, call)) : undefined;
  const target =
    root &&
    (view ? rootTarget(ctx, root) : (foundTarget(ctx, selection, root) ?? forwardedTarget(ctx, selection, root)));
  if (!call || !target) return undefined;

  const { element, needs } = target;
  const origin = { site: call, part: 'root' } as const;
  const isTaken =
    (ctx.formOf(origin).refOn ?? element) !== element ||
    (element.type === 'JSXElement' &&
      element.openingElement.attributes.some((each) => each.type === 'JSXAttribute' && each.name.name === 'ref'));
  if (isTaken || !needs.every((need) => ctx.meets(need, site)) || !holdsEach(ctx, site, target)) return undefined;
  return nonNull(ctx, refFor(element).dot('current'))
    .reaching(depths.inside)
    .needing(...needs, { is: 'form', origin, form: { refOn: element } });
}
