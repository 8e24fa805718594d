import type { Node } from '@babel/types';
import { addTo } from '../collections/groups.js';
import type { Maybe } from '../model/tree.js';
import { remembered } from '../collections/remembered.js';
import {
  callOn,
  contains,
  endOf,
  functionAround,
  isFunction,
  isStatement,
  memberName,
  memberOn,
  parentOf,
  someNode,
  startOf,
  walk,
  withoutCasts,
} from '../syntax/ast.js';
import { isEnzymeModule, moduleOfBinding } from '../syntax/imports.js';
import { isWrite, type Binding } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import { runsOf, suitesAround } from './suites.js';
import type { Moment, Trace, Use } from './trace.js';
import type { Run } from './types.js';
import { is, optionsOf } from './values.js';

const onlyEnzyme = /^(?:simulate|setProps|dive|getDOMNode|hostNodes|childAt|isEmptyRender|findWhere|renderProp)$/;
const alsoOthers =
  /^(?:find|text|html|props?|state|instance|update|exists|hasClass|at|first|children|setState|unmount|contains)$/;

const moreMethods = /^(?:last|filter|parent|closest|is|name|invoke|render|shallow|debug)$/;

/** Whether a method's name suggests that it is called on a wrapper. */
export const mayBeEnzymeMethod = (name: string): boolean =>
  [onlyEnzyme, alsoOthers, moreMethods].some((names) => names.test(name));

/** Whether a call gives a wrapper to code that the source does not show, and that is no assertion. */
export const handsOnWrapper = ({ path, args = [] }: Pick<Use, 'path' | 'args'>): boolean =>
  !/expect|assert|should/i.test(path) && args.flatMap(optionsOf).some((value) => is(value, 'wrapper'));

export const isInType = (node: Node): boolean =>
  /^TS(?:Type(?:Reference|Query)|QualifiedName|ExpressionWithTypeArguments)$|TypeAnnotation$|^QualifiedType/.test(
    parentOf(node)?.type ?? '',
  );

/** Uses of Enzyme that following the file did not reach, or could not make sense of. */
function unfollowedUses(trace: Trace): Node[] {
  const { scopes } = trace.source;
  const uses: Node[] = [];
  const imported = new Set(scopes.bindings.filter((binding) => isEnzymeModule(moduleOfBinding(binding))));
  const givesWrappers = remembered(({ references }: Binding) =>
    references.some((name) => trace.visits.has(callOn(name) ?? name)),
  );
  for (const name of scopes.references) {
    if (trace.visits.has(name) || trace.mentions.has(name) || isWrite(name) || isInType(name)) continue;
    const binding = scopes.bindingOf(name);
    const member = memberOn(name);
    const isImported = binding && imported.has(binding);
    if (isImported && functionAround(name) && !(member && trace.mentions.has(member))) uses.push(name);
    if (binding && trace.holders.has(binding.id)) {
      if ((member && alsoOthers.test(memberName(member) ?? '')) || trace.momentsAt(name).length === 0) uses.push(name);
    }
    const result = callOn(name);
    const reader = result && !trace.visits.has(result) ? memberOn(result) : undefined;
    if (binding && reader && callOn(reader) && alsoOthers.test(memberName(reader) ?? '') && givesWrappers(binding))
      uses.push(name);
    for (let link = memberOn(result ?? name); link && !trace.visits.has(withoutCasts(link.object));) {
      const call = callOn(link);
      if (call && onlyEnzyme.test(memberName(link) ?? '')) uses.push(call);
      link = memberOn(call ?? link);
    }
  }
  return uses;
}

/** The code that a test may run: its own, that of its hooks, and that of whatever they name. */
function codeOf({ scopes }: Source, { test, suite }: Run): Set<Node> {
  const code = new Set<Node>([test.call]);
  for (const { hooks } of suitesAround(suite)) for (const { block } of hooks) code.add(block.call);
  for (const place of code) {
    walk(place, (node) => {
      const binding = scopes.bindingOf(node);
      if (binding && !contains(place, binding.id) && !contains(binding.declaration, test.call))
        code.add(binding.declaration);
    });
  }
  return code;
}

/** A test that ran out of budget counts as running all the code that it may run. Says whether that uses Enzyme. */
function assumeTheRest(trace: Trace, moment: Moment, run: Run): boolean {
  let usesEnzyme = run.trees.size > 0;
  for (const place of codeOf(trace.source, run)) {
    walk(place, (node) => {
      if (isFunction(node)) addTo(trace.callers, node, moment);
      else if (isStatement(node) || trace.reached.has(node)) addTo(trace.reached, node, moment);
      usesEnzyme ||= trace.visits.has(node) || trace.foreignCalls.has(node) || trace.lost.has(node);
    });
  }
  return usesEnzyme;
}

/** The `mount` in `deep ? mount : shallow` or in `(renderer = mount) =>` is written anew even where no test takes it. */
function mentionIdleRenderers(trace: Trace): void {
  const { scopes } = trace.source;
  for (const name of scopes.references) {
    const isRenderer = /^(?:mount|shallow)$/.test(name.name) && isEnzymeModule(moduleOfBinding(scopes.bindingOf(name)));
    const choice = isRenderer && !trace.mentions.has(name) ? parentOf(name) : undefined;
    if (choice?.type !== 'ConditionalExpression' && choice?.type !== 'AssignmentPattern') continue;
    for (const moment of trace.momentsAt(choice))
      addTo(trace.mentions, name, { ...moment, path: `enzyme:${name.name}` });
  }
}

/** Fills in `trace.lost`. */
export function findLostUses(trace: Trace): void {
  mentionIdleRenderers(trace);
  const uses = unfollowedUses(trace).filter((use) => !trace.lost.has(use));
  for (const use of uses) trace.lost.set(use, []);
  for (const run of runsOf(trace.file)) {
    const moment = { suite: run.suite, run, isRunning: true };
    if ((run.unfinished && assumeTheRest(trace, moment, run)) || run.callsForeignEnzyme)
      addTo(trace.lost, run.test.call, moment);
  }
  for (const use of uses) trace.lost.set(use, [...trace.momentsAt(use)]);
}

/** The conditions that always had one answer, and may have kept every test from a use of Enzyme. */
export function conditionsBeforeLost(trace: Trace, answers: ReadonlyMap<Node, ReadonlySet<Maybe>>): Node[] {
  const unreached = [...trace.lost].filter(([, moments]) => moments.length === 0).map(([use]) => use);
  const skips = (condition: Node, use: Node): boolean =>
    contains(condition, use) ||
    (condition.type.endsWith('Statement') &&
      endOf(condition) <= startOf(use) &&
      contains(parentOf(condition) ?? condition, use) &&
      someNode(condition, ({ type }) => type === 'ReturnStatement'));
  return [...answers]
    .filter(([node, all]) => all.size === 1 && !all.has(undefined) && unreached.some((use) => skips(node, use)))
    .map(([node]) => node);
}
