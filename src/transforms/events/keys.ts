// What a user presses to cause a key event, in the notation of user-event's `keyboard`.
import { allNodes } from '../../model/tree.js';
import { doesWithout, type SimulatedEvent } from './simulated-event.js';
import { isAsync } from './user-call.js';

const modifiers = new Map(Object.entries({ altKey: 'Alt', ctrlKey: 'Control', metaKey: 'Meta', shiftKey: 'Shift' }));
/** user-event sends none of these. A test that also gives `key` may do without. */
const codes = new Set(['keyCode', 'which', 'code']);

/** Undefined where no press gives all the fields of the event. */
export function keysFor(event: SimulatedEvent): string | undefined {
  const { ctx, type, mock } = event;
  const key = mock.constants.get('key');
  if (typeof key !== 'string' || !/^(?:[\w ]|[A-Z]\w+)$/.test(key)) return undefined;
  const isSent = (field: string): boolean =>
    field === 'key' ||
    (field === 'charCode' && type === 'keyPress') ||
    (modifiers.has(field) && typeof mock.constants.get(field) === 'boolean' && isAsync(ctx)) ||
    (codes.has(field) && doesWithout(event, 'readsKeyCodes'));
  if (!Object.keys(mock.fields).every(isSent)) return undefined;
  const held = [...modifiers].filter(([field]) => mock.constants.get(field) === true);
  return held.reduce((inner, [, name]) => `{${name}>}${inner}{/${name}}`, key.length > 1 ? `{${key}}` : key);
}

/**
 * A key that moves about in a menu or a list, given to an element that takes no focus. A user presses it where the focus
 * is, which in a test of the focus is likely inside. Tab is not among them: user-event would move the focus by itself.
 */
export function isPressedInside({ ctx, action, type, mock, targets }: SimulatedEvent): boolean {
  const hasRadios = targets.some(({ node }) => allNodes([node]).some(({ props }) => props.type === 'radio'));
  return (
    type === 'keyDown' &&
    /^(?:Arrow\w+|Home|End|Page\w+|Escape)$/.test(String(mock.constants.get('key'))) &&
    ctx.model.activities.has('checksFocus') &&
    !hasRadios &&
    ctx.allows('loose-event', action.node)
  );
}
