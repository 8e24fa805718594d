import type { Node } from '@babel/types';
import { endOf, isCall, isMember, memberName, startOf, withoutCasts, type Call } from '../syntax/ast.js';
import { library } from '../emit/marks.js';
import { indexOf } from '../model/tree.js';
import type { PatternId } from '../patterns.js';
import type { Context } from '../solve/context.js';
import { levels } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import { methodOf } from '../trace/functions.js';
import { is } from '../trace/values.js';
import type { Renderer, Tree } from '../trace/wrapper.js';
import { areSharedOptions, checkSpreadOptions, optionsFor } from './render-options.js';
import { nodesOf, type Selection } from './selection.js';

/** Whether rendering a shallow tree for real would show anything more, or set a ref. */
function needsStubs(context: Context, tree: Tree): boolean {
  const looks = context.facts.looksOf(tree).map((roots) => indexOf(roots));
  const testText = tree.run ? context.source.slice(tree.run.test.call) : '';
  const isClass = is(tree.element, 'element') && !is(tree.element.type, 'closure');
  return (
    looks.some(
      ({ nodes, hasHole, hasPortal }) => hasHole || hasPortal || nodes.some(({ kind }) => kind === 'component'),
    ) ||
    tree.renderings.some(
      ({ hasRefs, roots }) => isClass && (hasRefs || (context.isChecked(tree.site) && indexOf(roots).hasHole)),
    ) ||
    (is(tree.element, 'element') &&
      methodOf(tree.element.type, 'componentWillUnmount') !== undefined &&
      !/\.unmount\(/.test(testText)) ||
    context.environment.disablesLifecycleMethods
  );
}

/** The level that the trees of a render call need, whatever the test does with them. */
export function levelAt(context: Context, site: Node): number {
  const trees = context.facts.trees(site).filter(({ renderer }) => renderer === 'shallow');
  const objectTo = (pattern: PatternId, some: readonly Tree[]): void => {
    const tests = some.flatMap((tree) => context.testsAt({ ...tree, isRunning: false }));
    if (tests.length > 0) throw new Objection(pattern, site, undefined, tests);
  };
  objectTo(
    'shallow-effects',
    context.isChecked(site)
      ? []
      : trees.filter(({ renderings }) => renderings.some(({ effectsMatter }) => effectsMatter)),
  );
  const stubbed = trees.filter((tree) => needsStubs(context, tree));
  objectTo('not-idiomatic', context.options.idiomaticOnly ? stubbed : []);
  if (stubbed.length > 0 || (trees.length > 0 && context.rungAt(site) >= 2 && !context.options.idiomaticOnly))
    context.demand(site, levels.nodes);
  return context.needs.at(site, false).level;
}

export function rendererFor(renderer: Renderer, level: number): string {
  if (level === levels.plain) return library('render');
  return library(
    level === levels.root ? 'renderComponent' : renderer === 'shallow' ? 'renderShallow' : 'renderTracked',
  );
}

/** Lowers a call of `mount`, `shallow` or `render`. */
export function renderCall(context: Context, call: Call): string {
  const { writer, source } = context;
  const renderer = context.rendererAt(call);
  const [element, given] = call.arguments;
  const callee = withoutCasts(call.callee);
  const isPassedIn =
    callee.type === 'Identifier' && /Function/.test(source.scopes.bindingOf(callee)?.declaration.type ?? '');
  if (context.trace.invocations.get(call)?.[0]?.name === 'renderProp()') {
    context.demand(call, levels.nodes);
    return writer.inner(call);
  }
  if (context.counted(context.trace.escapes.get(call)).length > 0) throw new Objection('escaped-wrapper', call);
  if (!element) throw new Objection('render-options', call);
  const isSpread = call.arguments.some(({ type }) => type === 'SpreadElement');
  if (isSpread) checkSpreadOptions(context, call);
  if (renderer === 'mixed' || isPassedIn || (callee.type !== 'Identifier' && !isMember(callee))) {
    levelAt(context, call);
    if (given && !context.isHelperModule && !context.argumentsOf(call)[1]?.values.every(areSharedOptions))
      throw new Objection('render-options', given);
    if (given) context.demand(call, levels.nodes);
    return writer.inner(call);
  }
  const options = isSpread ? undefined : optionsFor(context, call, renderer, 1);
  const name = rendererFor(renderer, levelAt(context, call));
  const opening = source.text.indexOf('(', endOf(call.typeParameters ?? call.typeArguments ?? call.callee));
  if (!given || isSpread)
    return name + (options ? `(${writer.text(element)}, ${options})` : writer.inner(call, opening));
  const comma = source.text.indexOf(',', endOf(element));
  const middle = options === undefined ? '' : source.text.slice(comma, startOf(given)) + options;
  return name + writer.inner(call, opening, comma) + middle + source.text.slice(endOf(given), endOf(call));
}

/** Lowers a wrapper's method that renders a new tree: `dive`, `shallow`, `until`, `render` and `renderProp`. */
export function renderAgain(context: Context, call: Call, base: Selection, method: string): string {
  const args = context.argumentsOf(call);
  if (method === 'render')
    return `${rendererFor('render', levelAt(context, call))}(${nodesOf(context, base, 'one')}.jsx)`;
  if (method === 'renderProp') return renderProp(context, call, base);
  context.demand(call, levels.nodes);
  levelAt(context, call);
  const node = nodesOf(context, base, 'one');
  if (method === 'until') return `${library('renderShallowUntil')}(${node}, ${args[0]?.text})`;
  const options = optionsFor(context, call, 'shallow', 0);
  return `${library('renderShallow')}(${node}${options ? `, ${options}` : ''})`;
}

function renderProp(context: Context, call: Call, base: Selection): string {
  const isCurried =
    isCall(call.callee) && isMember(call.callee.callee) && memberName(call.callee.callee) === 'renderProp';
  const own = context.argumentsOf(call);
  const [name, ...args] = isCurried ? [...context.argumentsOf(call.callee as Call), ...own] : own;
  const member = !name
    ? '.children'
    : name.node.type === 'StringLiteral'
      ? context.style.member(name.node.value)
      : `[${name.text}]`;
  const result = `${nodesOf(context, base, 'one')}.props${member}(${args.map(({ text }) => text).join(', ')})`;
  const level = levelAt(context, call);
  const isStubbed = context.rendererAt(call) === 'shallow' && level > levels.plain;
  return `${isStubbed ? library('renderStubbed') : rendererFor('mount', level)}(${result})`;
}
