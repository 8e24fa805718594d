// What a lookup of components becomes where the judges will check it: the elements that they put in the DOM.
import { text, type Code } from '../model/code.js';
import type { Count, Purpose } from '../model/needs.js';
import type { Lookup, Step } from '../model/steps.js';
import { allNodes, type TreeNode } from '../model/tree.js';
import { locate, sharedSelectors, stableClasses, targetsAt, topElement } from './locate.js';
import { stepOf, type Scene } from './scene.js';
import { isSubject, type Selection } from './selection.js';
import { matcherOf, type Matcher } from './selectors.js';

/** The selector that decides what a chain holds, past the steps that only pick among its matches. */
function decidingMatcher(scene: Scene, step: Step): Matcher | undefined {
  if (step.kind !== 'lookup') return undefined;
  if (['at', 'first', 'last'].includes(step.method)) return decidingMatcher(scene, stepOf(scene, step.from));
  return step.method === 'find' && step.args[0] ? matcherOf(scene, step.args[0]) : undefined;
}

/** Whether the source has a component that is not rendered now, and so could stand in another's place. */
function hasRivals(scene: Scene, { node }: Lookup): boolean {
  const rendered = new Set(scene.facts.seen(node).flatMap(({ roots }) => allNodes(roots).map(({ name }) => name)));
  const isRendered = (name: string): boolean => [...rendered].some((each) => each.includes(name));
  return scene.facts
    .trees(node)
    .some((tree) =>
      scene.markupOf(tree).elements.some(({ isTag, name }) => !isTag && name !== 'Fragment' && !isRendered(name)),
    );
}

/** A check that a component is absent looks for what it showed wherever else the file's tests met it. */
function absent(scene: Scene, base: Selection, step: Lookup, count: Count): Code | undefined {
  const name = step.method === 'find' && step.args[0] ? scene.facts.componentName(step.args[0]) : undefined;
  const elements = (name ? scene.facts.knowledge.sightingsOf(name) : []).map(topElement);
  if (!elements.every((element) => element !== undefined)) return undefined;
  const targets = scene.facts.seen(step.node).map(() => []);
  return locate(scene, {
    site: step.node,
    base,
    count,
    purpose: 'absence',
    targets,
    selectors: sharedSelectors(elements),
  });
}

/** A selection that also finds in the DOM what the recording showed it to hold. */
export function withRecordedElements(scene: Scene, base: Selection, step: Lookup, own: Selection): Selection {
  const { node: site, followsWait } = step;
  const matcher = decidingMatcher(scene, step);
  const isOfComponent = matcher?.isComponent === true && !matcher.tagged;
  // The callback of `findWhere` goes with the call.
  const dropped = step.method.endsWith('Where') ? step.args.map(({ node }) => ({ is: 'drops', node }) as const) : [];

  function recorded(count: Count, purpose: Purpose, hostsOnly?: boolean, queriesOnly?: boolean): Code | undefined {
    const found = targetsAt(scene, site, topElement);
    const targets = hostsOnly
      ? scene.facts.seen(site).map(({ nodes }) => nodes.filter(({ kind }) => kind === 'host'))
      : found;
    // A component and its element are two matches, and the DOM has only one.
    if (!targets || (count !== 'optional' && targets.some((each) => new Set(each).size < each.length)))
      return undefined;
    const search = { site, base, count, purpose, followsWait, targets: targets.map((each) => [...new Set(each)]) };
    const [sample] = targets.flat();
    if (!sample) return isOfComponent && isSubject(purpose) ? absent(scene, base, step, count) : undefined;
    if (isSubject(purpose) && !isOfComponent)
      return matcher?.css && step.method === 'find'
        ? locate(scene, { ...search, selectors: [matcher.css] })
        : undefined;
    const classes =
      isOfComponent && purpose !== 'act' && hasRivals(scene, step)
        ? stableClasses(sample).map((name) => `.${name}`)
        : [];
    const byClass =
      classes.length > 0 ? locate(scene, { ...search, selectors: [classes.join(''), ...classes] }) : undefined;
    return (queriesOnly && byClass ? undefined : (byClass ?? locate(scene, search, queriesOnly)))?.needing(...dropped);
  }

  const isPlain = (code: Code | undefined): boolean => code?.needs.every((need) => scene.meets(need, site)) === true;
  const keepsSelector = matcher?.compounds?.some(({ attributes }) => attributes.length > 0) === true;

  return {
    ...own,
    top: own.top ?? (base.view ? base : base.top),
    dom(count, purpose, hostsOnly) {
      const usual = own.dom(count, purpose, hostsOnly);
      if (!usual || !isPlain(usual)) return recorded(count, purpose, hostsOnly) ?? usual;
      const walks = usual.grade > 0 && count === 'one' && !isSubject(purpose) && (purpose === 'act' || !keepsSelector);
      return (walks ? recorded(count, purpose, hostsOnly, true) : undefined) ?? usual;
    },
    asClaim() {
      const [sample] = (isOfComponent && targetsAt(scene, site, topElement)?.flat()) || [];
      const classes = (node: TreeNode): string => stableClasses(node).join(' ');
      const targets =
        sample && classes(sample) !== ''
          ? targetsAt(scene, site, (node) =>
              [topElement(node)].find((each) => each && classes(each) === classes(sample)),
            )
          : undefined;
      const element = targets && locate(scene, { site, base, count: 'one', purpose: 'read', targets }, true);
      return element && sample ? { element, matcher: 'toHaveClass', args: [text(classes(sample))] } : own.asClaim?.();
    },
  };
}
