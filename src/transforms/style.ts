// What reading the `style` of a DOM element becomes. jsdom may spell a value otherwise, which only a run shows.
import { text, type Code } from '../model/code.js';
import type { Assertion, Read } from '../model/steps.js';
import { expectInDom } from './expect.js';
import { fieldsOf } from './fields.js';
import { isBold, judged } from './locate.js';
import type { Scene } from './scene.js';
import { holdsHosts, type Selection } from './selection.js';

const styledElement = (scene: Scene, selection: Selection): Code | undefined =>
  isBold(scene, selection.site) && holdsHosts(scene, selection) ? judged(selection.dom('one', 'read')) : undefined;

/** The whole style is compared with the attribute, since `toHaveStyle` lets other properties pass. */
export function styleAssertion(scene: Scene, selection: Selection, assertion: Assertion): Code | undefined {
  const { claim, expected, isNegated } = assertion;
  const fields = claim === 'deepEqual' && expected && !isNegated ? fieldsOf(scene, expected) : undefined;
  const rules = (fields ?? []).flatMap(([key, { node }]) =>
    node?.type === 'StringLiteral' ? `${key.replace(/[A-Z]/g, '-$&').toLowerCase()}: ${node.value};` : [],
  );
  return rules.length > 0 && rules.length === fields?.length
    ? expectInDom(
        assertion,
        styledElement(scene, selection),
        true,
        'toHaveAttribute',
        text('style'),
        text(rules.join(' ')),
      )
    : undefined;
}

/** One property of the style, where the test expects a text. */
export function styleValue(
  scene: Scene,
  selection: Selection,
  { args }: Read,
  assertion?: Assertion,
): Code | undefined {
  const [prop, key, deeper] = args.map(({ spelled }) => spelled);
  const values = assertion && !assertion.isNegated ? scene.facts.options(assertion.expected) : [];
  const expectsText = values.length > 0 && values.every((value) => typeof value === 'string' && value !== '');
  return prop === 'style' && key && !deeper && expectsText
    ? styledElement(scene, selection)?.dot('style').dot(key)
    : undefined;
}
