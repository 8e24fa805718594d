import type { Node } from '@babel/types';
import { endOf, isCall, parentOf, withoutCasts } from '../syntax/ast.js';
import { variable } from '../emit/marks.js';
import type { Context } from '../solve/context.js';
import { levels } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import { wrappersIn } from '../trace/trace.js';
import { is, type Value } from '../trace/values.js';
import { levelAt } from './shallow-to-render.js';

export const isHelperCall = (context: Context, node: Node): boolean =>
  context.counted(context.trace.excursions.get(node)).length > 0;

/** Lowers a call of another module's helper to a call of its twin. */
export function helperCall(context: Context, call: Node): string {
  const { source, environment, needs } = context;
  const excursions = context.counted(context.trace.excursions.get(call));
  const path = excursions[0]?.callee.scope.path;
  const refusal = new Objection('shared-helper', call);
  if (!isCall(call) || call.callee.type !== 'Identifier' || !path) throw refusal;
  const { name } = call.callee;
  const declaration = source.scopes.bindingOf(call.callee)?.declaration;
  const imported =
    declaration?.type === 'ImportSpecifier'
      ? source.slice(declaration.imported)
      : declaration
        ? 'default'
        : environment.globals[name]?.name;
  const exports = context.twinOf(path, true).exports;
  const exported = [imported, name, 'default'].find((each) => each !== undefined && exports.has(each));
  const wrapperParameters = exports.get(exported ?? '');
  if (!exported || !wrapperParameters || (declaration && !declaration.type.startsWith('Import'))) throw refusal;

  const given = call.arguments.map((argument) => withoutCasts(argument));
  for (const [index, argument] of given.entries()) {
    const visits = context.facts.visits(argument);
    const onlyLooks = excursions.every(({ steps }) =>
      steps.every((step) => /^(?:update|find|hostNodes|first|last|at)$/.test(step.name)),
    );
    const fits = visits.every(
      ({ wrapper }) => !wrapper.held && (wrapper.tree.renderer === wrapperParameters.get(index) || onlyLooks),
    );
    if (visits.length > 0 !== wrapperParameters.has(index) || !fits) throw refusal;
    if (visits.length > 0) context.demand(argument, levels.nodes);
  }
  const isOption = (value: Value): boolean =>
    is(value, 'object') && ['attachTo', 'hydrateIn', 'wrappingComponent'].some((key) => value.fields.has(key));
  const passesOptions = (value: Value): boolean =>
    isOption(value) || (is(value, 'object') && [...value.fields.values()].some(isOption));
  const hidesWrapper = (value: Value): boolean => is(value, 'object') && wrappersIn(value).length > 0;
  if (excursions.some(({ args }) => args.some((value) => passesOptions(value) || hidesWrapper(value)))) throw refusal;
  const parts = excursions.flatMap(({ result }) => wrappersIn(result)).filter(({ held }) => held);
  for (const part of parts) {
    needs.raise(needs.of(part), { asNodes: true, card: 'all' });
    needs.raise(needs.ofTree(part.tree), { level: levels.nodes });
  }
  const level = Math.max(levelAt(context, call), needs.at(call, false).level);
  const isTracked =
    context.twins.get(name)?.isTracked === true ||
    level > levels.plain ||
    wrapperParameters.size > 0 ||
    parts.length > 0;
  if (!context.twinOf(path, isTracked).exports.has(exported)) throw refusal;
  context.twins.set(name, { path, exported, isTracked, after: declaration && parentOf(declaration) });
  return variable(name, 'twin') + context.writer.inner(call, endOf(call.callee));
}
