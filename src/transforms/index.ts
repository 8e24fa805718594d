import { nothing, type Code } from '../model/code.js';
import type { Site } from '../model/steps.js';
import { act } from './events/actions.js';
import { assertOnDom, assertOnType, assertOnValue, readValue } from './assertions/assertions.js';
import { userCode } from './opaque.js';
import { sharingNeeds } from './rendering/shared-tree.js';
import type { RuleContext, Strategy } from './rule-context.js';
import { afterRenders, pass } from './lookups/wrappers.js';
import { actForSpy, actForState, actOnChild, actOnMember } from './events/child-actions.js';
import { chooseOption, pressEnter, pressFormButton } from './events/form-actions.js';
import { typeAnyKey } from './events/bare-events.js';
import { simulateChanging } from './events/changing-event.js';
import { leaveToCleanUp } from './events/unmounting.js';
import { rerenderClone } from './rendering/rerender-clone.js';
import { assertOnSpy } from './spies/spied-presence.js';
import { assertOnOwnElement } from './assertions/own-element.js';

/** The strategies for each kind of step, the best first. */
const strategies: { readonly [Kind in Site['kind']]: readonly Strategy<Extract<Site, { kind: Kind }>>[] } = {
  assert: [assertOnOwnElement, assertOnDom, assertOnType, actForSpy, assertOnSpy, assertOnValue],
  read: [readValue],
  act: [
    pressFormButton,
    pressEnter,
    chooseOption,
    typeAnyKey,
    actOnChild,
    actOnMember,
    actForState,
    rerenderClone,
    leaveToCleanUp,
    simulateChanging,
    act,
  ],
  pass: [pass],
  opaque: [userCode],
};

/** Every form that a step can take, the best first. */
export function* candidatesFor(ctx: RuleContext, step: Site): Iterable<Code> {
  const needs = step.kind === 'pass' ? sharingNeeds(ctx, step) : [];
  for (const strategy of strategies[step.kind] as readonly Strategy<Site>[]) {
    for (const code of strategy(ctx, step)) {
      const own = code && 'isChained' in step && step.isChained ? nothing.after(step.node, [code]) : code;
      if (own) yield afterRenders(ctx, step, own.needing(...needs));
    }
  }
}
