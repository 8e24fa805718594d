import type { Node } from '@babel/types';
import {
  assignment,
  Code,
  emptyObject,
  helper,
  j,
  library,
  name,
  object,
  refusal,
  replacing,
  source,
  type Splice,
} from '../model/code.js';
import { levels, type Need } from '../model/needs.js';
import type { Opaque, Render } from '../model/steps.js';
import { allNodes, type Observation, type TreeNode } from '../model/tree.js';
import type { Block } from '../syntax/blocks.js';
import { dottedName, isCall, isFunction, isMember, parentOf, startOf, withoutCasts, type Call } from '../syntax/ast.js';
import { isInsideAct } from '../syntax/act.js';
import { runsServed } from '../trace/suites.js';
import type { Renderer, Tree } from '../trace/types.js';
import { is, methodOf } from '../trace/values.js';
import { codeOf, codesOf, keyed } from './expressions.js';
import {
  areSharedOptions,
  contextTypeProvider,
  optionsFor,
  readsContextType,
  spreadOptionNeeds,
} from './rendering/render-options.js';
import { anyTest, stepOf, tracking, type RuleContext } from './rule-context.js';
import { nodesOf, type Selection } from './lookups/selection.js';
import { tableParts } from '../evidence/roles.js';
import { variable } from '../model/names.js';
import { renderHelperOf } from '../project/providers.js';
import { rootSplices } from './lookups/root-element.js';
import { isClonedForRef, nameOfElement, withRef } from './rendering/own-jsx.js';
import { stubNeeds } from './spies/spy.js';

const testsOf = ({ run, suite }: Tree): Block[] => runsServed(run, suite).map(({ test }) => test);

const unmounts = (ctx: RuleContext, tree: Tree): boolean =>
  ctx
    .testsAt(tree.site)
    .some(
      ({ block, steps }) =>
        block === tree.run?.test &&
        steps.map((id) => stepOf(ctx, id)).some((step) => step.kind === 'act' && step.method === 'unmount'),
    );

/** Why rendering a shallow tree for real would show or do more than `shallow` did. */
function whyStubs(ctx: RuleContext, tree: Tree): string | undefined {
  const nodes = ctx.facts.knowledge.looksOf(tree).flatMap((roots) => allNodes(roots));
  const child = nodes.find(({ kind }) => kind === 'component' || kind === 'portal');
  const isUnseen = ({ kind }: TreeNode): boolean => kind === 'unseen';
  const failure = ctx.facts.knowledge.recordingOf(tree).find(({ whyNotReal }) => whyNotReal)?.whyNotReal;
  if (failure) return `A real render ${failure}`;
  if (ctx.facts.knowledge.wasRenderedForReal(tree) && !ctx.allows('real-render', tree.site))
    return 'With its children rendered for real, it failed or checked less.';
  if (child)
    return `\`shallow\` did not render ${child.name ? `\`${child.name}\`` : 'a child'}, and a real render would.`;
  if (nodes.some(isUnseen)) return 'The source does not show whether the component renders others.';
  const type = is(tree.element, 'element') ? tree.element.type : undefined;
  const maySetRef = ({ hasRefs, roots }: Tree['renderings'][number]): boolean =>
    hasRefs || (ctx.isChecked(tree.site) && allNodes(roots).some(isUnseen));
  if (type !== undefined && !is(type, 'closure') && tree.renderings.some(maySetRef))
    return '`shallow` set no refs, and a real render would.';
  if (methodOf(type, 'componentWillUnmount') && !unmounts(ctx, tree))
    return 'A real render would be unmounted, which runs `componentWillUnmount`.';
  if (tree.renderings.some(({ takesSecondParameter }) => takesSecondParameter))
    return 'The component takes a second parameter, which a real render fills differently.';
  if (tableParts.has(nodes[0]?.name ?? '') && anyTest(ctx, tree.site, 'watchesConsole'))
    return 'The test watches the console, where React would warn of a table part outside a table.';
  if (ctx.environment.disablesLifecycleMethods) return 'The set-up turns lifecycle methods off.';
  return ctx.allows('flat-render', tree.site) || ctx.options.idiomaticOnly
    ? undefined
    : 'The test did not hold with a real render.';
}

const lacksStubs = ({ facts }: RuleContext, tree: Tree): string =>
  `A real render needs a stub for \`${facts.knowledge.stubsOf(tree)[0]}\`, and no spy can be put in place for this tree.`;

const ignoresContext = 'The component has a `contextType`, so a real render would not give it this `context`.';

/** The level that the trees of a render call have, and what they need whatever the test does with them. */
export function renderNeeds(ctx: RuleContext, site: Node): { level: number; needs: Need[] } {
  const needs: Need[] = [];
  const origin = { site, part: 'root' } as const;
  const isChecked = ctx.isChecked(site);
  // Whether a helper's trees need stubs is for its callers to say, by the converted copy that they import.
  const inHelper = ctx.facts.counted(ctx.facts.trace.foreignCalls.get(site)).flatMap((call) => call.trees);
  const trees = ctx.isHelperModule ? [] : [...new Set([...ctx.facts.trees(site), ...inHelper])];
  for (const tree of trees.filter(({ renderer }) => renderer === 'shallow')) {
    const tests = testsOf(tree);
    if (tree.renderings.some(({ effectsMatter, hasUnknownHooks }) => effectsMatter || (hasUnknownHooks && !isChecked)))
      needs.push(isChecked ? { is: 'effects' } : { is: 'impossible', pattern: 'shallow-effects', node: site, tests });
    if (readsContextType(tree) && !contextTypeProvider(ctx, site))
      needs.push({ is: 'impossible', pattern: 'render-options', node: site, tests, why: ignoresContext });
    const emptied = ctx
      .testsAt(site)
      .flatMap(({ block, activities }) =>
        activities.has('expectsAnyListener') && tests.includes(block) ? [block] : [],
      );
    if (emptied.length > 0) needs.push({ is: 'impossible', pattern: 'shallow-listeners', node: site, tests: emptied });
    const why = whyStubs(ctx, tree);
    // A real render may warn by itself, which would satisfy a test that expects a warning.
    const mayBeReal =
      ctx.allows('real-render', site) &&
      !ctx.environment.disablesLifecycleMethods &&
      !anyTest(ctx, site, 'watchesConsole');
    const isReal = why && mayBeReal && (ctx.facts.isReal(tree) || ctx.facts.knowledge.isFlat(tree));
    const stubs = isReal ? stubNeeds(ctx, tree) : undefined;
    if (stubs) needs.push({ is: 'judge', isRender: true }, ...stubs);
    else if (why)
      needs.push(
        { is: 'helper', why: isReal ? lacksStubs(ctx, tree) : why, tests },
        { is: 'form', origin, form: { level: levels.nodes } },
      );
  }
  return { level: needs.some(({ is }) => is === 'form') ? levels.nodes : ctx.formOf(origin).level, needs };
}

function rendererFor(renderer: Renderer, level: number): Code {
  if (level === levels.plain) return library('render');
  return helper(level === levels.root ? 'renderComponent' : renderer === 'shallow' ? 'renderShallow' : 'renderTracked');
}

/** `mount` or `shallow` as a value becomes the function that suits every tree that is rendered through a variable. */
export function rendererValue(ctx: RuleContext, { renderer }: Opaque & { role: 'renderer' }): Code {
  const isDirect = (site: Node): boolean =>
    isCall(site) &&
    !isFunction(ctx.source.scopes.bindingOf(site.callee)?.declaration) &&
    ['mount', 'shallow', 'render', 'dive'].includes(dottedName(site.callee)?.split('.').at(-1) ?? '');
  const passedOn = ctx.facts
    .counted(ctx.facts.trace.trees.map((tree) => ({ ...tree, isRunning: true })))
    .filter(({ site }) => !isDirect(site));
  return rendererFor(renderer, Math.max(0, ...passedOn.map(({ site }) => ctx.formOf({ site, part: 'root' }).level)));
}

/** What the real trees of a `shallow` call need around them. */
function providersFor({ facts }: RuleContext, call: Node): Observation['realWrapper'] {
  const recorded = facts.trees(call).flatMap((tree) => (facts.isReal(tree) ? facts.knowledge.recordingOf(tree) : []));
  return (['helper', 'router'] as const).find((kind) => recorded.some(({ realWrapper }) => realWrapper === kind));
}

function projectRenderer({ environment }: RuleContext): Code | undefined {
  const { module: path, name: exported, text } = renderHelperOf(environment) ?? {};
  if (path === undefined || exported === undefined) return undefined;
  const local = variable(exported === 'default' || exported === 'render' ? 'renderWithProviders' : exported, 'copy');
  return name(local).needing({ is: 'import', name: local, path, exported, text });
}

/** A render gives no promise, but the `await` before it lets one settle. Only a judge can tell that none matters. */
function withoutAwait(ctx: RuleContext, call: Node): Need[] {
  const node = parentOf(call);
  const mayGo = node?.type === 'AwaitExpression' && ctx.allows('drop-await', call) && !isInsideAct(node);
  return mayGo
    ? [
        { is: 'no-await', node },
        { is: 'judge', isRender: true },
      ]
    : [];
}

/** A call of `mount`, `shallow` or `render`. */
export function renderCall(ctx: RuleContext, step: Render): Code {
  const { facts } = ctx;
  const call = step.node as Call;
  // Trees of one `shallow` call may count as mounted in some tests only. The call has to be replaced all the same.
  const isShallow = facts.trees(call).every((tree) => tree.renderer === 'shallow');
  const renderer = facts.renderer(call) === 'mixed' && isShallow ? 'shallow' : facts.renderer(call);
  const [element, given] = step.args;
  if (!element || facts.trace.invocations.get(call)?.[0]?.name === 'renderProp()')
    return tracking(ctx, call, levels.nodes, source(call));
  const { level, needs } = renderNeeds(ctx, call);
  const isSpread = step.args.some(({ node }) => node.type === 'SpreadElement');
  if (isSpread) needs.push(...spreadOptionNeeds(ctx, call));

  const callee = withoutCasts(call.callee);
  const isPassedIn = isFunction(ctx.source.scopes.bindingOf(callee)?.declaration);
  if (renderer === 'mixed' || isPassedIn || (callee.type !== 'Identifier' && !isMember(callee))) {
    if (!given) return source(call).needing(...needs);
    if (ctx.isHelperModule || facts.values(given).every(areSharedOptions))
      return tracking(ctx, call, levels.nodes, source(call), 'It has options that `render` lacks.').needing(...needs);
    const own = isSpread ? undefined : optionsFor(ctx, step, renderer === 'mixed' ? 'mount' : renderer, given);
    if (!own) return refusal('render-options', given.node);
    return source(call, [replacing(given.node, own.code ?? emptyObject)]).needing(...needs, ...own.needs);
  }

  const providers = level === levels.plain && !given ? providersFor(ctx, call) : undefined;
  const routed = providers === 'router' ? object({ wrapper: library('MemoryRouter') }) : undefined;
  const options = isSpread ? undefined : routed ? { code: routed, needs: [] } : optionsFor(ctx, step, renderer, given);
  const end = ctx.source.outerEnd(call.typeParameters ?? call.typeArguments ?? call.callee);
  const render = (providers === 'helper' && projectRenderer(ctx)) || rendererFor(renderer, level);
  const needed = [...needs, ...(options?.needs ?? []), ...withoutAwait(ctx, call)];
  const copy = isClonedForRef(ctx, call) ? withRef(ctx, element.node) : undefined;
  if (ctx.formOf({ site: call, part: 'root' }).isNamed) {
    const jsx = copy ?? source(element.node, rootSplices(ctx, call), call);
    const isBare = element.node.type !== 'JSXElement' || element.node.loc?.start.line === element.node.loc?.end.line;
    const named = assignment(nameOfElement(call), isBare ? jsx : Code.of(j.parenthesizedExpression(jsx.node), [jsx]));
    return render
      .call(nameOfElement(call), options?.code)
      .after(call, [named])
      .needing(...needed)
      .shaped('acts');
  }
  const splices: Splice[] = [
    { ...replacing(call, render), end },
    ...(copy ? [replacing(element.node, copy)] : rootSplices(ctx, call)),
  ];
  const after = ctx.source.outerEnd(element.node);
  const gap = /^\([ \t]*(\r?\n[ \t]*)$/.exec(ctx.source.text.slice(end, startOf(element.node)))?.[1] ?? ' ';
  if (options?.code)
    splices.push(
      given
        ? replacing(given.node, options.code)
        : { start: after, end: after, code: options.code, separator: `,${gap}` },
    );
  else if (given && !isSpread) splices.push({ start: after, end: ctx.source.outerEnd(given.node) });
  return source(call, splices)
    .needing(...needed)
    .shaped('acts');
}

/** A wrapper's method that renders a new tree: `dive`, `shallow`, `until`, `render` or `renderProp`. */
export function renderAgain(ctx: RuleContext, step: Render, base: Selection): Code {
  const { node: call, method, args } = step;
  const { level, needs } = renderNeeds(ctx, call);
  const node = nodesOf(ctx, base, 'one').needing(...needs);
  if (method === 'render')
    return rendererFor('render', level)
      .call(node.dot('jsx'))
      .needing({ is: 'helper', why: 'It renders a part of a shallow tree again.' });
  if (method === 'renderProp') {
    const isStubbed = ctx.facts.renderer(call) === 'shallow' && level > levels.plain;
    const result = keyed(ctx, node.dot('props'), args[0]).call(...codesOf(ctx, args.slice(1)));
    return (isStubbed ? helper('renderStubbed') : rendererFor('mount', level))
      .call(result)
      .needing({ is: 'helper', why: 'It calls a render prop itself.' });
  }
  const options = method === 'dive' ? optionsFor(ctx, step, 'shallow', args[0]) : undefined;
  const dive = options
    ? helper('renderShallow').call(node, options.code)
    : helper('renderShallowUntil').call(node, codeOf(ctx, args[0]));
  return tracking(ctx, call, levels.nodes, dive.needing(...(options?.needs ?? [])), 'It dives into a child component.');
}
