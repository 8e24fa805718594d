// What React adds to a real event, and a simulated one did not have.
import { isOpaque } from '../../model/tree.js';
import { handlerName } from '../../model/events.js';
import { handles, type SimulatedEvent } from './simulated-event.js';

const crossings = [
  ['Enter', 'Over'],
  ['Leave', 'Out'],
];

/** React makes both `mouseEnter` and `mouseOver` of one real event, and gives the first to all the elements above too. */
export function crossesMore({ type, targets }: SimulatedEvent): boolean {
  const [, device = '', end = ''] = /^(mouse|pointer)(\w+)$/.exec(type) ?? [];
  const [direct, bubbling] =
    crossings.find((pair) => pair.includes(end))?.map((each) => handlerName(device + each)) ?? [];
  if (!direct || !bubbling) return false;
  return targets.some(({ line }) =>
    handlerName(type) === direct ? handles(line.slice(1), direct) || handles(line, bubbling) : handles(line, direct),
  );
}

/** React works a real event's `key` and codes out from each other, so a handler could get by with one that the test left out. */
export function fillsInKey({ type, mock, targets }: SimulatedEvent): boolean {
  const codes = ['keyCode', 'which', 'charCode'];
  if (!codes.some((field) => field in mock.fields)) return false;
  const added = ['key', ...codes].filter(
    (field) => !mock.given.has(field) && (field !== 'charCode' || type === 'keyPress'),
  );
  const handlers = targets.flatMap(({ line }) => line.map(({ props }) => props[handlerName(type)]).filter(isOpaque));
  return handlers.some(({ reads }) => added.some((field) => reads?.includes(field)));
}
