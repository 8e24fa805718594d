import type { Context } from '../solve/context.js';
import { levels } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import { inAct } from './act.js';
import { select, type MethodCall } from './chain.js';
import { instanceOf } from './readers.js';
import { rerenderWithJsx } from './rerender.js';
import { simulate } from './simulate-to-user-event.js';
import { iteration } from './traversal.js';

/** The methods that do something and return their wrapper. */
export const actions = new Set(
  'simulate setProps setState setContext update unmount detach mount simulateError forEach'.split(' '),
);

/** Lowers one of the `actions`, whose result nothing uses. */
export function action(context: Context, { call, object, name }: MethodCall): string {
  const selection = select(context, object);
  const args = context.argumentsOf(call);
  const [first, second] = args;
  if (name === 'update')
    return selection.view?.mustAppear && object.type !== 'Identifier' ? selection.view.member('container') : '';
  if (name === 'simulate') return simulate(context, selection, args, call);
  if (name === 'forEach') return iteration(context, selection, name, args, call);
  if (name === 'setState')
    return inAct(
      context,
      call,
      `${instanceOf(context, selection)}.setState(${args.map(({ text }) => text).join(', ')})`,
    );
  if (name === 'mount' || name === 'simulateError')
    throw new Objection(name === 'mount' ? 'remount' : 'simulate-error', call);
  const { view } = selection;
  if (!view) throw new Objection('mixed-wrappers', call);
  if (name === 'unmount' || name === 'detach') return `${view.member('unmount')}()`;
  if (second) throw new Objection('set-props-callback', call);
  const jsx = name === 'setProps' ? rerenderWithJsx(context, call) : undefined;
  if (jsx) return `${view.member('rerender')}(${jsx})`;
  context.demand(selection.site, levels.root);
  return `${view.member('rerenderWith')}(${name === 'setContext' ? '{}, ' : ''}${first?.text ?? '{}'})`;
}
