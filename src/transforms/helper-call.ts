import type { Node } from '@babel/types';
import { name, nothing, refusal, replacing, source, type Code } from '../model/code.js';
import { variable } from '../model/names.js';
import { levels, type Need } from '../model/needs.js';
import { dottedName, endOf, isCall, keyName, parentOf, startOf } from '../syntax/ast.js';
import type { Value } from '../trace/types.js';
import { is, wrappersIn } from '../trace/values.js';
import { originOf, tracking, type Scene } from './scene.js';
import { renderNeeds } from './shallow-to-render.js';
import { slotsIn } from './slots.js';

const lookingMethods = new Set(['update', 'find', 'hostNodes', 'first', 'last', 'at']);

/** Whether an argument, or an object in it, has one of these options. */
const hasOption = (value: Value, keys: readonly string[]): boolean =>
  is(value, 'object') &&
  [value, ...value.fields.values()].some((each) => is(each, 'object') && keys.some((key) => each.fields.has(key)));

/** These would reach the twin as they are. */
const isUntranslated = (value: Value): boolean => hasOption(value, ['attachTo', 'hydrateIn', 'wrappingComponent']);

/** Whether a call may hand its helper options that only the helper file's renders take. */
function givesOwnOptions({ facts }: Scene, call: Node): boolean {
  const args = facts.counted(facts.trace.foreignCalls.get(call)).flatMap((each) => each.args);
  const isUnseen = (options: Value): boolean =>
    is(options, 'unknown') || (is(options, 'object') && options.open === true);
  return (
    args.some((value) => hasOption(value, ['context', 'disableLifecycleMethods'])) ||
    facts.trees(call).some(({ options }) => isUnseen(options))
  );
}

/** A call of another module's helper becomes a call of its twin. */
export function importedHelperCall(scene: Scene, call: Node): Code {
  const { facts, environment } = scene;
  const foreignCalls = facts.counted(facts.trace.foreignCalls.get(call));
  const path = foreignCalls[0]?.callee.scope.path;
  const refused = refusal('shared-helper', call);
  if (foreignCalls.length === 0) return source(call);
  if (!isCall(call) || call.callee.type !== 'Identifier' || !path) return refused;

  const local = call.callee.name;
  const declaration = scene.source.scopes.bindingOf(call.callee)?.declaration;
  const imported =
    declaration?.type === 'ImportSpecifier'
      ? keyName({ key: declaration.imported } as never)
      : declaration
        ? 'default'
        : environment.globals[local]?.name;
  const { exports } = scene.twinOf(path, true);
  const exported = [imported, local, 'default'].find((each) => each !== undefined && exports.has(each));
  const wrapperParameters = exports.get(exported ?? '');
  if (!exported || !wrapperParameters || (declaration && !declaration.type.startsWith('Import'))) return refused;
  const slots = slotsIn(call.arguments);
  const given = slots.filter(([, argument]) => facts.visits(argument).length > 0);
  // A wrapper deeper inside an argument would reach the twin unnoticed.
  const hidesWrapper = (args: readonly Value[]): boolean =>
    args.flatMap((value) => wrappersIn(value)).length > given.length;
  if (foreignCalls.some(({ args }) => args.some(isUntranslated) || hidesWrapper(args))) return refused;

  let code = nothing;
  // The plain twin of a helper that only updates its wrapper takes none.
  const idle = given.map(([, argument]) => argument).filter((argument) => argument === call.arguments.at(-1));
  const plainTwin = scene.twinOf(path, false);
  const hasPlainTwin = plainTwin.exports.has(exported) && idle.filter(dottedName).length === given.length;
  const why = `The helper \`${local}\` looks into the tree.`;
  const onlyLooks = foreignCalls.every(({ steps }) => steps.every((step) => lookingMethods.has(step.name)));
  for (const [slot, argument] of slots) {
    const visits = facts.visits(argument);
    const fits = visits.every(
      ({ wrapper }) => !wrapper.held && (wrapper.tree.renderer === wrapperParameters.get(slot) || onlyLooks),
    );
    if (visits.length > 0 !== wrapperParameters.has(slot) || !fits) return refused;
    if (visits.length > 0 && !hasPlainTwin) code = tracking(scene, argument, levels.nodes, code, why);
  }

  const parts = foreignCalls.flatMap(({ result }) => wrappersIn(result)).filter(({ held }) => held);
  const ofParts = parts.flatMap((part): Need[] => [
    { is: 'helper', why },
    { is: 'form', origin: originOf(part), form: { asNodes: true, count: 'all' } },
    { is: 'form', origin: { site: part.tree.site, part: 'root' }, form: { level: levels.nodes } },
  ]);
  const { level, needs } = renderNeeds(scene, call);
  const isLiteral = plainTwin.onHelperFile.has(exported) || givesOwnOptions(scene, call);
  const isTracked = level > levels.plain || parts.length > 0 || !hasPlainTwin || isLiteral;
  const twin = scene.twinOf(path, isTracked);
  const unlikeRender = `The helper \`${local}\` renders in a way that \`render\` lacks.`;
  const renamed = variable(local, isTracked ? 'tracked' : 'copy');
  const after = declaration && parentOf(declaration);
  const [dropped] = isTracked ? [] : idle;
  const previous = call.arguments.at(-2);
  const gap = dropped
    ? [{ start: previous ? scene.source.outerEnd(previous) : startOf(dropped), end: endOf(call) - 1 }]
    : [];
  return source(call, [replacing(call.callee, name(renamed)), ...gap]).needing(
    ...(dropped ? [{ is: 'drops', node: dropped } as const] : []),
    ...code.needs,
    ...needs,
    ...ofParts,
    ...(isTracked && twin.usesHelperFile ? [{ is: 'helper', why: isLiteral ? unlikeRender : undefined } as const] : []),
    { is: 'import', name: renamed, path, exported, twin: isTracked ? 'tracked' : 'plain', after },
  );
}
