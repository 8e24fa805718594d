import type { Node } from '@babel/types';
import type { FileActivity, Activity } from '../model/steps.js';
import {
  callOn,
  contains,
  dottedName,
  functionAround,
  isCall,
  isMember,
  keyName,
  memberName,
  memberOn,
  parentOf,
  someNode,
  walk,
  type Member,
} from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import { specifierOf } from '../syntax/imports.js';
import type { Scopes } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import { isSatisfiedByReact } from './listener-spies.js';

/** What a file's code does besides using Enzyme: anywhere, and in each function. */
export interface Activities {
  readonly file: ReadonlySet<FileActivity>;
  readonly byFunction: ReadonlyMap<Node | undefined, ReadonlySet<Activity>>;
}

const words = (text: string): Set<string> => new Set(text.split(' '));

const argumentLists = words('args lastCall firstCall secondCall getCall firstArg lastArg');
const eventFields = words('target currentTarget nativeEvent defaultPrevented isDefaultPrevented constructor');
const insertions = words('append appendChild prepend insertBefore insertAdjacentHTML insertAdjacentElement');
export const spyResets = words('clearAllMocks resetAllMocks restoreAllMocks mockClear mockReset reset resetHistory');
const timers = words('setTimeout setInterval clearTimeout');
const fileActivities = new Map<string, FileActivity>([
  ['renderIntoDocument', 'fillsDocument'],
  ['attachTo', 'attachesTrees'],
  ['activeElement', 'checksFocus'],
  ...[...spyResets].map((name) => [name, 'resetsSpies'] as const),
  ['clipboard', 'usesClipboard'],
  ['unmount', 'unmounts'],
  ['detach', 'unmounts'],
  ['useFakeTimers', 'usesFakeTimers'],
  ['jest-enzyme', 'loadsJestEnzyme'],
  ['chai-enzyme', 'loadsChaiEnzyme'],
]);

const comparedFields = words('target currentTarget nativeEvent preventDefault keyCode which clientX clientY');

/** Other objects have a `type` or a `key` too, so those count only with the value that an event's would have. */
function namesEventField(node: Node): boolean {
  if (node.type !== 'ObjectProperty' || node.value.type !== 'StringLiteral')
    return node.type === 'Identifier' && comparedFields.has(node.name);
  return /^type (?:click|change|submit|focus|blur|(?:key|mouse)[a-z]+)$|^key [A-Z][a-z]/.test(
    `${keyName(node)} ${node.value.value}`,
  );
}

/** What the name of a matcher or of a spy's property says, in the vocabularies of Jest, Sinon and Chai. */
function activitiesOf(member: Member, name: string, scopes: Scopes): Activity[] {
  const lower = name.toLowerCase();
  const isAfterNot = isMember(member.object) && memberName(member.object) === 'not';
  const next = memberOn(member);
  const call = callOn(member);
  if (lower.includes('calledwith') || lower.includes('calledoncewith')) {
    const comparesEvent = call?.arguments.some((argument) => someNode(argument, namesEventField));
    return ['watchesCalls', 'readsArguments', ...(comparesEvent ? (['comparesEvent'] as const) : [])];
  }
  if (name === 'calls')
    return [
      'watchesCalls',
      'countsCalls',
      ...(next && memberName(next) === 'length' ? [] : (['readsArguments'] as const)),
    ];
  if (lower.endsWith('calledtimes') || ['calledOnce', 'calledTwice', 'callCount'].includes(name))
    return ['watchesCalls', 'countsCalls'];
  if (lower.endsWith('called')) {
    if (isAfterNot || name === 'notCalled') return ['watchesCalls', 'deniesCalls'];
    return isSatisfiedByReact(member, scopes) ? ['watchesCalls', 'expectsAnyListener'] : ['watchesCalls'];
  }
  if (argumentLists.has(name)) return ['readsArguments'];
  if (eventFields.has(name)) return ['readsEventFields'];
  if (lower.endsWith('defined')) return ['asksIfDefined'];
  if (lower.includes('throw')) return ['expectsThrow'];
  const [owner, key] = name === 'spyOn' || name === 'spy' || name === 'stub' ? (call?.arguments ?? []) : [];
  if (name === 'assertions') return ['countsAssertions'];
  if ((key?.type === 'StringLiteral' && key.value === 'setState') || (name === 'setState' && !call))
    return ['watchesSetState'];
  if (owner && dottedName(owner)?.endsWith('console')) return ['watchesConsole'];
  return key?.type === 'StringLiteral' && timers.has(key.value) ? ['watchesTimers'] : [];
}

const isBody = (node: Node): boolean => isMember(node) && memberName(node) === 'body';

/** Whether a member of `document.body` puts something in it. Testing Library takes a tree's own container out again. */
function fillsBody(member: Member, name: string): boolean {
  const parent = parentOf(member);
  if (!isBody(member.object.type === 'TSNonNullExpression' ? member.object.expression : member.object)) return false;
  if (name !== 'innerHTML')
    return insertions.has(name) && keyName(parentOf(callOn(member) ?? member) ?? member) !== 'attachTo';
  return (
    parent?.type === 'AssignmentExpression' && !(parent.right.type === 'StringLiteral' && parent.right.value === '')
  );
}

const makesElement = (node: Node | null | undefined): boolean =>
  isCall(node ?? undefined) && dottedName((node as { callee: Node }).callee) === 'document.createElement';

export function findActivities({ ast, scopes, blocks }: Source): Activities {
  const file = new Set<FileActivity>();
  const byFunction = new Map<Node | undefined, Set<Activity>>();
  const hosts: Node[] = [];
  const [faking, restoring]: [Node[], Node[]] = [[], []];
  const [made, placed] = [new Set<string | undefined>(), new Set<string | undefined>()];
  const note = (name: string | undefined): void => {
    const activity = name === undefined ? undefined : fileActivities.get(name);
    if (activity) file.add(activity);
  };

  function visitMember(member: Member, name: string): void {
    note(name);
    const block = name.endsWith('Timers') ? blockAround(member, blocks) : undefined;
    if (name === 'useFakeTimers' && block?.kind === 'test') faking.push(member);
    if (name === 'useRealTimers' && block?.kind === 'afterEach')
      restoring.push(functionAround(block.call) ?? ast.program);
    if (fillsBody(member, name)) {
      file.add('fillsDocument');
      for (const argument of callOn(member)?.arguments ?? []) placed.add(dottedName(argument));
    } else if (name === 'render' && dottedName(member.object) === 'ReactDOM') file.add('fillsDocument');
    else if (
      name === 'install' ||
      (name === 'useFakeTimers' && !['jest', 'vi'].includes(dottedName(member.object) ?? ''))
    )
      file.add('usesSinonClock');
    for (const activity of activitiesOf(member, name, scopes)) {
      const owner = functionAround(member);
      byFunction.set(owner, (byFunction.get(owner) ?? new Set<Activity>()).add(activity));
    }
  }

  walk(ast.program, (node) => {
    if (isMember(node)) visitMember(node, memberName(node) ?? '');
    else if (node.type === 'StringLiteral' && node.value.endsWith(':focus')) file.add('checksFocus');
    else if (keyName(node) === 'clipboard' || (node.type === 'StringLiteral' && node.value === 'clipboard'))
      note('clipboard');
    else if (node.type === 'ObjectProperty' && keyName(node) === 'attachTo') hosts.push(node.value);
    else if (node.type === 'VariableDeclarator' && makesElement(node.init)) made.add(dottedName(node.id));
    else if (node.type === 'AssignmentExpression' && makesElement(node.right)) made.add(dottedName(node.left));
    else if (node.type === 'ImportDeclaration' || node.type === 'CallExpression') {
      const specifier = specifierOf(node);
      // Its `matchers` entry only exports them, and the file may add no more than one.
      if (specifier?.startsWith('@testing-library/jest-dom') && !specifier.endsWith('/matchers'))
        file.add('loadsJestDom');
      note(
        specifier ??
          (node.type === 'CallExpression' && node.callee.type === 'Identifier' ? node.callee.name : undefined),
      );
    }
  });
  if (faking.some((call) => !restoring.some((suite) => contains(suite, call)))) file.add('mayLeaveFakeTimers');
  if (hosts.length > 0) file.add('attachesTrees');
  const isLoose = (host: Node): boolean =>
    makesElement(host) || (made.has(dottedName(host) ?? '') && !placed.has(dottedName(host)));
  if (hosts.some(isLoose)) file.add('hasLooseHost');
  return { file, byFunction };
}
