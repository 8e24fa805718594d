import type { JSXElement, JSXExpressionContainer } from 'jscodeshift';
import type { Node, ObjectExpression } from '@babel/types';
import {
  arrow,
  Code,
  j,
  literal,
  name,
  nothing,
  objectOf,
  picking,
  properties,
  refusal,
  source,
  spread,
  text,
} from '../../model/code.js';
import { variable } from '../../model/names.js';
import { levels, type Need } from '../../model/needs.js';
import type { Argument, Render } from '../../model/steps.js';
import { allNodes } from '../../model/tree.js';
import { contextProviderName, legacyContextFileOf } from '../../project/legacy-context.js';
import { dottedName, isCall, keyName, parentOf, someNode, withoutCasts } from '../../syntax/ast.js';
import { blockAround } from '../../syntax/blocks.js';
import { isWrite } from '../../syntax/scopes.js';
import type { Renderer, Tree, Value } from '../../trace/types.js';
import { is, optionsOf } from '../../trace/values.js';
import { elementAt } from './own-jsx.js';
import { stepsAround, tracking, type RuleContext } from '../rule-context.js';

/** The options that the helper file takes just as Enzyme did. */
const shared = new Set(['context', 'childContextTypes', 'disableLifecycleMethods']);

/** Enzyme's other options that do anything. It ignores a name that it does not know. */
const untranslated = new Set([
  'adapter',
  'hydrateIn',
  'suspenseFallback',
  'supportPrevContextArgumentOfComponentDidUpdate',
  '',
]);

const keysOf = (value: Value): string[] => (is(value, 'object') ? [...value.fields.keys()] : []);

const wrapsInElement = (options: Value): boolean =>
  is(options, 'object') && is(options.fields.get('wrappingComponent'), 'element');

export const areSharedOptions = (options: Value): boolean =>
  optionsOf(options).every((value) => !value || (is(value, 'object') && keysOf(value).every((key) => shared.has(key))));

/** The options of one call: the code for each that is named, and the spreads before and after those. */
interface Given {
  readonly named: Map<string, Code>;
  readonly before: readonly Code[];
  readonly after: readonly Code[];
  /** The expressions that `attachTo` may be. */
  readonly hosts: readonly Node[];
  /** The syntax of the named options, where they are written in place. */
  readonly nodes?: ReadonlyMap<string, Node>;
  /** The variable that holds the options, where some calls give none. */
  readonly optional?: Code;
}

/** Whether an element serves several tests. Testing Library would take it out of the document after the first. */
function isLongLived({ source: file }: RuleContext, element: Node): boolean {
  const binding = file.scopes.bindingOf(element);
  const hasValue = binding?.declaration.type === 'VariableDeclarator' && binding.declaration.init;
  const places = binding ? [...(hasValue ? [binding.id] : []), ...binding.references.filter(isWrite)] : [];
  const isPerTest = (place: Node): boolean =>
    ['test', 'beforeEach'].includes(blockAround(place, file.blocks)?.kind ?? '');
  return places.length > 0 && !places.some(isPerTest);
}

function fromLiteral(node: ObjectExpression): Given | undefined {
  const nodes = new Map<string, Node>();
  const [before, after]: [Code[], Code[]] = [[], []];
  for (const property of node.properties) {
    if (property.type === 'ObjectMethod') return undefined;
    if (property.type === 'ObjectProperty') nodes.set(keyName(property) ?? '', property.value);
    else (nodes.size === 0 ? before : after).push(spread(source(property.argument)));
  }
  const host = nodes.get('attachTo');
  return {
    named: new Map([...nodes].map(([key, value]) => [key, source(value)])),
    before,
    after,
    hosts: host ? [host] : [],
    nodes,
  };
}

const ifGiven = (options: Code | undefined, read: Code): Code => options?.logical('&&', read) ?? read;

/** Options in a variable are read one by one, since some go by another name. */
function fromVariable(ctx: RuleContext, node: Node, values: readonly Value[]): Given | undefined {
  const keys = new Set(values.flatMap(keysOf));
  const hosts = ctx.source.scopes.references.filter((each) => keyName(parentOf(each) ?? each) === 'attachTo');
  const lacksHost =
    keys.has('attachTo') &&
    hosts.some((host) => isLongLived(ctx, host)) &&
    values.some((value) => value && !keysOf(value).includes('attachTo'));
  const isKnown = values.every((value) => !value || (is(value, 'object') && !value.open));
  if (dottedName(node) === undefined || !isKnown || lacksHost) return undefined;
  const optional = values.every(Boolean) ? undefined : source(node);
  return {
    named: new Map([...keys].map((key) => [key, ifGiven(optional, source(node).dot(key))])),
    optional,
    before: [],
    after: [],
    hosts: keys.has('attachTo') ? hosts : [],
  };
}

function givenBy(ctx: RuleContext, argument: Argument): Given | undefined {
  const node = withoutCasts(argument.node);
  if (node.type === 'ObjectExpression') return fromLiteral(node);
  const values = ctx.facts.options(argument);
  // What a helper is given is checked where it is called.
  const passes = (value: Value): boolean => areSharedOptions(value) || (ctx.isHelperModule && is(value, 'unknown'));
  return values.every(passes)
    ? { named: new Map(), before: [], after: [spread(source(argument.node))], hosts: [] }
    : fromVariable(ctx, argument.node, values);
}

const needsAt = (ctx: RuleContext, call: Node, level: number): readonly Need[] =>
  tracking(ctx, call, level, nothing, 'It has options that `render` lacks.').needs;

/** `mount(...args)` hands on its options as they are, so they have to be ones that need no change. */
export function spreadOptionNeeds(ctx: RuleContext, call: Node): readonly Need[] {
  const { facts, environment } = ctx;
  const given = facts.counted(facts.trace.invocations.get(call)).map(({ args }) => args[1]);
  const lacksDefault = environment.disablesLifecycleMethods && facts.renderer(call) !== 'mount';
  if (ctx.isHelperModule || lacksDefault || !given.every(areSharedOptions))
    return refusal('render-options', call).needs;
  return given.some(Boolean) ? needsAt(ctx, call, levels.nodes) : [];
}

/** Whether the options only give a legacy context, which no component was seen to read. */
function givesIdleContext(ctx: RuleContext, call: Node, argument: Argument): boolean {
  const { facts } = ctx;
  const options = facts.options(argument);
  const isClosed = (value: Value): boolean => is(value, 'object') && !value.open;
  const contexts = options.flatMap((value) => (is(value, 'object') ? optionsOf(value.fields.get('context')) : []));
  const isOnlyContext = options.flatMap(keysOf).every((key) => key === 'context' || key === 'childContextTypes');
  if (!isOnlyContext || ![...options, ...contexts].every(isClosed) || !ctx.allows('idle-context', call)) return false;
  const given = contexts.flatMap(keysOf);
  return facts.trees(call).every((tree) => {
    // A shallow tree does not hold the component itself.
    const type = is(tree.element, 'element') ? tree.element.type : undefined;
    const isIdle = (is(type, 'closure') || is(type, 'class')) && !type.fields.has('contextTypes');
    const recording = facts.knowledge.recordingOf(tree);
    const nodes = recording.flatMap(({ roots, real }) => allNodes(real ?? roots));
    return (
      (tree.renderer === 'mount' || isIdle) &&
      recording.length > 0 &&
      !nodes.some(({ contextKeys }) => contextKeys?.some((key) => given.includes(key)))
    );
  });
}

/** `({ children }) => <Provider {...props}>{children}</Provider>`, or with the value of one attribute. */
function wrapperWith(provider: string, props: Code, attribute?: string): Code {
  const tag = j.jsxIdentifier(provider);
  const children: JSXExpressionContainer = j.jsxExpressionContainer(j.identifier('children'));
  const element: JSXElement = j.jsxElement(
    j.jsxOpeningElement(tag, [
      attribute
        ? j.jsxAttribute(j.jsxIdentifier(attribute), j.jsxExpressionContainer(props.node))
        : j.jsxSpreadAttribute(props.node),
    ]),
    j.jsxClosingElement(tag),
    [children],
  );
  return arrow([picking('children')], Code.of(element, [props]));
}

/** A `wrapper` that provides a legacy context. */
function provideContext({ environment }: RuleContext, context: Code): Code {
  const local = variable(contextProviderName, 'copy');
  return name(local)
    .needing({ is: 'import', name: local, exported: contextProviderName, ...legacyContextFileOf(environment) })
    .call(context);
}

/** `shallow` gave its `context` to a class with a `contextType` too, where React reads that type's provider. */
export function readsContextType({ renderer, element, options }: Tree): boolean {
  const hasContext = optionsOf(options).some((value) => keysOf(value).includes('context'));
  return (
    renderer === 'shallow' &&
    hasContext &&
    is(element, 'element') &&
    is(element.type, 'class') &&
    element.type.fields.has('contextType')
  );
}

/** The provider for such a class, where the call names it and its context stays as it is. */
export function contextTypeProvider(ctx: RuleContext, call: Node): string | undefined {
  const tag = elementAt(ctx, call)?.openingElement.name;
  const options = isCall(call) && call.arguments[1] ? withoutCasts(call.arguments[1]) : undefined;
  const isAlone = options?.type === 'ObjectExpression' && options.properties.map(keyName).join() === 'context';
  const changes = stepsAround(ctx, call).some((step) => step.kind === 'act' && step.method === 'setContext');
  return tag && isAlone && !changes && ctx.facts.trees(call).every(readsContextType)
    ? `${ctx.source.slice(tag)}.contextType.Provider`
    : undefined;
}

/**
 * `shallow` showed the state before any effect, and the helper file runs them. Where no other form held and the test
 * changes nothing, the tree is kept as it was first rendered.
 */
function isMaskedByEffects(ctx: RuleContext, call: Node): boolean {
  const isStill = ({ changed, renderings }: Tree): boolean =>
    !changed && renderings.some(({ effectsMatter }) => effectsMatter);
  const hasStubs = ctx.formOf({ site: call, part: 'root' }).level === levels.nodes;
  return hasStubs && ctx.isChecked(call) && ctx.facts.trees(call).every(isStill) && !ctx.allows('effects', call);
}

/** Enzyme's options as Testing Library's, or as the helper file's. */
export function optionsFor(
  ctx: RuleContext,
  { node: call, method }: Render,
  renderer: Renderer,
  argument: Argument | undefined,
): { code?: Code; needs: readonly Need[] } {
  const isShallow = renderer === 'shallow';
  const disabled =
    isShallow && method === 'call' && ctx.environment.disablesLifecycleMethods ? literal(true) : undefined;
  const firstRenderOnly = isShallow && isMaskedByEffects(ctx, call) ? literal(true) : undefined;
  // Enzyme finds no options in a string, as in `dive('Menu')`.
  if (!argument || argument.node.type === 'StringLiteral')
    return { code: objectOf(properties({ disableLifecycleMethods: disabled, firstRenderOnly })), needs: [] };
  const ofType = contextTypeProvider(ctx, call);
  if (!disabled && !ofType && givesIdleContext(ctx, call, argument))
    return { needs: [{ is: 'judge', isRender: true }] };
  const given = givenBy(ctx, argument);
  if (!given) return { needs: refusal('render-options', argument.node).needs };

  const { named, before, after, hosts, nodes, optional } = given;
  const values = ctx.facts.options(argument);
  const spreadKeys = before.length + after.length > 0 ? values.flatMap(keysOf).filter((key) => !named.has(key)) : [];
  const isOpen = values.some((value) => is(value, 'unknown') || (is(value, 'object') && value.open));
  const other = [...named.keys()].find((key) => untranslated.has(key)) ?? spreadKeys.find((key) => !shared.has(key));
  if (other !== undefined)
    return {
      needs: refusal('render-options', withoutCasts(argument.node), `The option \`${other}\` has no counterpart.`)
        .needs,
    };

  // `shallow` ignores a `wrappingComponent` that is no component.
  if (isShallow && values.length > 0 && values.every(wrapsInElement))
    for (const key of ['wrappingComponent', 'wrappingComponentProps']) named.delete(key);
  const [element, context, skips] = [named.get('attachTo'), named.get('context'), named.get('disableLifecycleMethods')];
  const propsNode = nodes?.get('wrappingComponentProps');
  const provider = dottedName(nodes?.get('wrappingComponent') ?? call) ?? '';
  // Props that a call computes have to be computed once, not each time that the wrapper renders.
  const holdsProps =
    named.has('wrappingComponentProps') &&
    (!propsNode || someNode(propsNode, isCall) || provider.charAt(0) === provider.charAt(0).toLowerCase());
  // A helper's callers take the tracked converted copy where they hand it options of their own.
  const hasOthers = spreadKeys.length > 0 || (isOpen && !ctx.isHelperModule);
  const isDeep = isShallow && (hasOthers || (skips ?? disabled) !== undefined);
  const hasTwoWrappers = context !== undefined && named.has('wrappingComponent');
  const level = isDeep
    ? levels.nodes
    : hasOthers || hasTwoWrappers || (skips ?? holdsProps)
      ? levels.root
      : levels.plain;

  const props = named.get('wrappingComponentProps');
  const isPlain = level === levels.plain && ctx.formOf({ site: call, part: 'root' }).level === levels.plain;
  const isInlined = props && isPlain;
  const provided =
    context && (ofType ? wrapperWith(ofType, context, 'value') : isPlain ? provideContext(ctx, context) : undefined);
  const outlivesTest = hosts.some((host) => isLongLived(ctx, host));
  const isDefault = !skips && before.length > 0;
  const host = optional?.dot('attachTo') ?? element;
  const inner = host?.method('appendChild', name('document').method('createElement', text('div')));
  const own = properties({
    container: outlivesTest && inner ? ifGiven(optional, inner) : element,
    wrapper: provided ?? (isInlined ? wrapperWith(provider, props) : named.get('wrappingComponent')),
    wrapperProps: isInlined ? undefined : props,
    context: provided ? undefined : context,
    disableLifecycleMethods: isShallow && !isDefault ? (skips ?? disabled) : undefined,
  });
  const items = [
    ...properties({ disableLifecycleMethods: isDefault ? disabled : undefined }),
    ...before,
    ...own,
    ...after,
  ];
  const isAsGiven = !nodes && items.length === 1 && after.length === 1;
  return {
    code: isAsGiven ? source(argument.node) : objectOf(items),
    needs: level > levels.plain ? needsAt(ctx, call, level) : [],
  };
}
