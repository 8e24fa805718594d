import type { Node } from '@babel/types';
import { closest, dottedName, functionAround, isInBlock, parentOf, startOf } from '../syntax/ast.js';
import { library, user } from '../emit/marks.js';
import { attributeOf } from '../evidence/roles.js';
import { allNodes, isOpaque, propOf, type TreeNode } from '../model/tree.js';
import type { Context } from '../solve/context.js';
import { isAct, isInsideAct, onlyExpressionIn } from './act.js';
import { handlerName } from './events.js';
import { handles, testsMatch, type Situation, type Target } from './situation.js';

/** Before version 14, user-event's actions are synchronous. */
const hasOldUserEvent = ({ environment }: Context): boolean => (environment.versions.userEvent ?? 14) < 14;

/** Whether `await` may stand before a call: it is a statement of a test or a hook that takes no `done`. */
function canAwait(context: Context, call: Node): boolean {
  const owner = functionAround(call);
  const outer = owner && parentOf(owner);
  if (isAct(outer) && onlyExpressionIn(outer) === call) return canAwait(context, outer);
  const block = outer && context.source.blocks.get(outer);
  if (!owner || !block || block.kind === 'suite' || owner.generator || parentOf(call)?.type !== 'ExpressionStatement')
    return false;
  return owner.params.every((parameter) => block.table && dottedName(parameter) !== 'done');
}

/** A call of user-event, where the project and the place allow one. */
export function userCall(
  context: Context,
  call: Node,
  fakeTimers: boolean,
  method: string,
  args: readonly string[],
): string | undefined {
  const { breaksUserEvent, runner } = context.environment;
  // From version 14 on, Testing Library waits for a timer after each action, and can advance only Jest's fake ones.
  const hangs =
    fakeTimers && (runner !== 'jest' || /(?:sinon|sandbox)\.useFakeTimers|\.install\(/.test(context.source.text));
  if (breaksUserEvent || hangs || context.rungAt(call) > 0) return undefined;
  if (hasOldUserEvent(context)) return `${library('userEvent')}.${method}(${args.join(', ')})`;
  return canAwait(context, call) ? `await ${user(fakeTimers)}.${method}(${args.join(', ')})` : undefined;
}

/** The handlers that a user's click reaches, besides `onClick`. */
const aroundClick = /^on(?:(?:Mouse|Pointer)(?:Down|Up|Enter|Over|Move|Leave|Out)|Focus|Blur)/;
const simulatesAroundClick = /simulate\(.(?:(?:mouse|pointer)(?:down|up|enter|over)|focus|blur)/i;
/** The handlers that a user's typing reaches, besides `onChange`. */
const aroundTyping = /^on(?:Key|Input|BeforeInput|Click|Select)/;

export const isTextField = (node: TreeNode): boolean =>
  !node.props.disabled &&
  (node.name === 'textarea' ||
    (node.name === 'input' &&
      /^(?:text|email|password|search|tel|url|number)$/.test(attributeOf(node, 'type') ?? 'text')));

const takesFocus = (node: TreeNode): boolean =>
  !node.props.disabled &&
  (/^(?:button|input|select|textarea)$/.test(node.name) ||
    node.props.tabIndex !== undefined ||
    node.props.href !== undefined);

/** user-event does nothing at or inside a disabled control, and throws where pointer events are off. */
const isOutOfReach = ({ line }: Target): boolean =>
  line.some(
    ({ name, props: { disabled, style } }, above) =>
      (disabled && /^(?:button|fieldset|select)$/.test(name) && (above > 0 || name !== 'button')) ||
      (isOpaque(style) && style.keys?.includes('pointerEvents')),
  );

/** Whether the next thing that the test does, apart from `update()`, is to wait. */
function waitsAfter({ source }: Context, call: Node): boolean {
  const statement = closest(call, (node) => isInBlock(node) && !isInsideAct(node));
  const block = statement && parentOf(statement);
  if (!statement || block?.type !== 'BlockStatement') return false;
  const later = block.body.filter((each) => startOf(each) > startOf(statement)).map((each) => source.slice(each));
  return /^(?:await|return)\b/.test(later.find((text) => !/^\w+\.update\(\);?$/.test(text)) ?? '');
}

/** Awaiting a user's action lets promises settle and short timers fire, which the test may have looked before. */
function skipsAMoment({ context, call, event, targets }: Situation): boolean {
  if (context.isChecked(call) || hasOldUserEvent(context)) return false;
  const handlers = targets.flatMap(({ line }) => line.map(({ props }) => props[handlerName(event)]));
  return handlers.some((handler) => isOpaque(handler) && handler.goesOnSoon) && !waitsAfter(context, call);
}

/** One step of a user: a method of user-event and its arguments. Without a method, the element takes the focus. */
type Step = readonly [method: string | undefined, ...args: string[]];

function typing({ context, call, mock, targets }: Situation, element: string): Step[] | undefined {
  const value = mock.target.get('value');
  if (!value) return undefined;
  if (targets.every(({ node }) => node.name === 'select')) {
    const hasDisabledOption = targets.some(({ node }) => allNodes(node.children).some(({ props }) => props.disabled));
    return hasDisabledOption ? undefined : [['selectOptions', element, value.text]];
  }
  const isTypable = value.values.every((text) => typeof text === 'string' && /^[^{[\n]*$/.test(text));
  const isEmpty = targets.every(({ node }) => (propOf(node, 'value') ?? propOf(node, 'defaultValue') ?? '') === '');
  const isFirst = !testsMatch(context, call, /simulate\(.change[^]*simulate\(.change/);
  if (!isTypable || targets.some(({ node }) => !isTextField(node) || node.props.maxLength || node.props.readOnly))
    return undefined;
  // Typing is one change for each key, which a test that watches the handler would notice.
  const isQuiet = targets.every(({ line }) =>
    line.every(({ props: { onChange } }) => !isOpaque(onChange) || onChange.onlySetsState),
  );
  const isWatched = !isQuiet && testsMatch(context, call, /[cC]alled|\.calls|callCount/);
  if (!context.isChecked(call)) return isEmpty && isFirst && !isWatched ? [['type', element, value.text]] : undefined;
  const clearing: Step[] = isEmpty && isFirst ? [] : [['clear', element]];
  const isCounted = testsMatch(context, call, /CalledTimes|calledOnce|\.calls|callCount/);
  if (value.values.includes('')) return value.values.every((text) => text === '') ? [['clear', element]] : undefined;
  return isCounted
    ? [
        ['tripleClick', element],
        ['paste', value.text],
      ]
    : [...clearing, ['type', element, value.text]];
}

/** What a user would do to cause an event. Where the result is checked, it may do more than the event did. */
function stepsFor(situation: Situation, event: string, element: string, hasFocus: boolean): Step[] | undefined {
  const { context, mock, targets, isKnown } = situation;
  const { key, button = '0', ...others } = { ...mock.fields, ...mock.spies };
  const meets = (pattern: RegExp): boolean =>
    !context.isChecked(situation.call) && targets.some(({ line }) => handles(line, pattern));
  if (button !== '0' || Object.keys(others).some((name) => event !== 'keyPress' || name !== 'charCode'))
    return undefined;
  if (targets.some(isOutOfReach) || skipsAMoment(situation)) return undefined;
  const watchesPointer = !isKnown && testsMatch(context, situation.call, simulatesAroundClick);
  if (event === 'click') return meets(aroundClick) || watchesPointer ? undefined : [['click', element]];
  if (event === 'doubleClick')
    return !isKnown || meets(aroundClick) || meets(/^onClick/) ? undefined : [['dblClick', element]];
  if (event === 'mouseEnter' || event === 'mouseOver')
    return meets(/^on(?:MouseMove|Pointer)/) ? undefined : [['hover', element]];
  if (event === 'mouseLeave' || event === 'mouseOut')
    return context.focus.get(functionAround(situation.call)) === `over ${element}` ? [['unhover', element]] : undefined;
  if (!isKnown) return undefined;
  if (event === 'change') return meets(aroundClick) || meets(aroundTyping) ? undefined : typing(situation, element);
  if (!context.isChecked(situation.call)) return undefined;
  if (event === 'focus')
    return !hasFocus && targets.every(({ node }) => isTextField(node)) ? [['click', element]] : undefined;
  if (event === 'blur') return hasFocus ? [['tab']] : undefined;
  const name = /^['"](\w|[A-Z]\w+)['"]$/.exec(key ?? '')?.[1];
  if (!event.startsWith('key') || !name || !targets.every(({ node }) => takesFocus(node))) return undefined;
  return [
    ...(hasFocus ? [] : [[undefined, element] as const]),
    ['keyboard', context.style.string(name.length > 1 ? `{${name}}` : name)],
  ];
}

/** Writes an event as a user's actions, where there are such. */
export function asUser(situation: Situation, event: string, element: string): string | undefined {
  const { context, call, fakeTimers, targets, isKnown } = situation;
  const { focus } = context;
  const owner = functionAround(call);
  const steps = stepsFor(situation, event, element, focus.get(owner) === element) ?? [];
  const codes = steps.map(([method, ...args]) =>
    method ? userCall(context, call, fakeTimers, method, args) : `${library('act')}(() => ${element}.focus())`,
  );
  const last = codes.pop();
  const isMissing = hasOldUserEvent(context) && steps.some(([method]) => method === 'tripleClick');
  const isWritten =
    last !== undefined &&
    !isMissing &&
    (codes.length === 0 ||
      context.writer.before(call, () =>
        codes.join(context.style.semicolon + context.style.newline + context.source.indentOf(call)),
      ));
  const keepsFocus =
    isWritten && isKnown && /^(?:change|focus)$/.test(event) && targets.every(({ node }) => isTextField(node));
  focus.set(owner, keepsFocus ? element : steps[0]?.[0] === 'hover' && isWritten ? `over ${element}` : undefined);
  return isWritten ? last : undefined;
}
