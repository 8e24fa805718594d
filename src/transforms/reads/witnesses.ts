// Finds, in what a recording showed, the places in the DOM that tell of a prop or of a key of the state.
import type { Node } from '@babel/types';
import { inquiryOf, type Read } from '../../model/steps.js';
import type { TreeNode, Variation } from '../../model/tree.js';
import { closest, contains, functionAround, isInBlock, parentOf, startOf } from '../../syntax/ast.js';
import { differencesOf, type Difference } from './differences.js';
import { stepsAround, type RuleContext } from '../rule-context.js';
import type { Selection } from '../lookups/selection.js';
import { eventOf } from '../events/simulated-event.js';

/** One way in which a value shows, each time that the test read it. */
export interface Witness extends Difference {
  /** For each observation. */
  readonly elements: readonly TreeNode[];
  readonly variations: readonly Variation[];
  /** The DOM holds the value itself, whatever that was. */
  readonly isLiteral: boolean;
}

const mostWitnesses = 6;

/** Whether some code runs after other code of the same test, which no loop repeats. */
function isLater(one: Node, other: Node): boolean {
  const [statement, earlier] = [closest(one, isInBlock), closest(other, isInBlock)];
  const body = functionAround(other)?.body;
  return (
    earlier !== undefined &&
    statement !== undefined &&
    parentOf(earlier) === body &&
    contains(body as Node, statement) &&
    startOf(statement) > startOf(earlier)
  );
}

/** For each time that the test read a value: its variation, and the differences that this shows. */
function evidenceOf(ctx: RuleContext, { site, view }: Selection, read: Read): [Variation[], Difference[][]] {
  const inquiry = inquiryOf(read, ctx.facts.constant(read.args[0]));
  const mayShow = ctx.allows(read.what === 'state' ? 'shown-state' : 'shown-prop', read.node);
  const seen = mayShow ? ctx.facts.seen(site) : [];
  const variations = seen.flatMap((each) => (inquiry && each.variations?.[inquiry]) ?? []);
  if (variations.length < seen.length) return [[], []];
  // Once the test has changed a field, the DOM shows that change whatever the component does.
  const changesFields = stepsAround(ctx, read.node).some(
    (step) => step.kind === 'act' && eventOf(ctx, step) === 'change' && !isLater(step.node, read.node),
  );
  const tells = ({ is, name }: Difference): boolean => !changesFields || (is !== 'value' && name !== 'checked');
  const all = seen.map(({ nodes, roots }, at) =>
    differencesOf(variations[at] as Variation, view && read.what === 'state' ? roots : nodes).filter(tells),
  );
  // For `isOpen`, a reader follows the class `menu--open` better than an attribute that merely comes with it.
  const stem = (inquiry ?? '').replace(/^.*[:/](?:(?:is|has)(?=[A-Z]))?/, '').toLowerCase();
  const echoes = ({ name = '' }: Difference): number => Number(name.toLowerCase().includes(stem));
  return [variations, all.map((own) => own.toSorted((one, other) => echoes(other) - echoes(one)))];
}

/** For each observation, the element whose difference is like the first one's. Undefined where one has none. */
function elementsLike(
  first: Difference,
  all: readonly (readonly Difference[])[],
  isAlike: (other: Difference, at: number) => boolean,
): TreeNode[] | undefined {
  const elements = all.flatMap(
    (own, at) => (at === 0 ? first : own.find((other) => isAlike(other, at)))?.element ?? [],
  );
  return elements.length === all.length ? elements : undefined;
}

/** A text that is cut up or cut short is the same for other values too, which only end alike. */
function isPartOf({ value: shown = '' }: Difference, { value }: Variation): boolean {
  const [part, whole] = [shown.trim().toLowerCase(), String(value).trim().toLowerCase()];
  return typeof value === 'string' && part !== '' && part !== whole && whole.includes(part);
}

/** What holds each time, or shows the value itself each time. */
export function witnessesOf(ctx: RuleContext, selection: Selection, read: Read): Witness[] {
  const [variations, all] = evidenceOf(ctx, selection, read);
  const isOwn = ({ value }: Difference, at: number): boolean =>
    typeof variations[at]?.value !== 'boolean' && value !== undefined && value === String(variations[at]?.value);
  const witnesses = (all[0] ?? []).flatMap((first): Witness[] => {
    const isLiteral = isOwn(first, 0);
    const isText = typeof variations[0]?.value === 'string';
    if (!isLiteral && ((first.name === 'className' && !isText) || isPartOf(first, variations[0] as Variation)))
      return [];
    const isAlike = (other: Difference, at: number): boolean =>
      other.is === first.is &&
      other.name === first.name &&
      other.holds === first.holds &&
      (isLiteral ? isOwn(other, at) : other.value === first.value && variations[at]?.value === variations[0]?.value);
    const elements = elementsLike(first, all, isAlike);
    return elements ? [{ ...first, elements, variations, isLiteral }] : [];
  });
  const rankOf = ({ isLiteral, name }: Witness): number => (isLiteral ? 0 : name === 'className' ? 2 : 1);
  return witnesses.sort((one, other) => rankOf(one) - rankOf(other)).slice(0, mostWitnesses);
}

/** The flags, classes and elements that come and go with a boolean. Here `holds` is for when that is true. */
export function switchesOf(ctx: RuleContext, selection: Selection, read: Read): Witness[] {
  const [variations, all] = evidenceOf(ctx, selection, read);
  if (variations.some(({ value }) => typeof value !== 'boolean')) return [];
  const whenTrue = ({ holds }: Difference, at: number): boolean => holds === variations[at]?.value;
  const switches = (all[0] ?? []).flatMap((first): Witness[] => {
    const holds = whenTrue(first, 0);
    const isAlike = (other: Difference, at: number): boolean =>
      other.is === first.is &&
      other.name === first.name &&
      other.element.name === first.element.name &&
      whenTrue(other, at) === holds;
    const elements = elementsLike(first, all, isAlike);
    return ['flag', 'class', 'element'].includes(first.is) && elements
      ? [{ ...first, holds, elements, variations, isLiteral: false }]
      : [];
  });
  return switches.sort((one, other) => Number(other.holds) - Number(one.holds)).slice(0, mostWitnesses);
}
