import type { Node, ObjectExpression } from '@babel/types';
import { dottedName, isCall, keyName, parentOf, someNode, withoutCasts, type Call } from '../syntax/ast.js';
import { blockAround } from '../syntax/blocks.js';
import { isWrite } from '../syntax/scopes.js';
import type { Argument, Context } from '../solve/context.js';
import { levels } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import { is, optionsOf, type Value } from '../trace/values.js';
import type { Renderer } from '../trace/wrapper.js';

/** The options that the helper file takes just as Enzyme did. */
const shared = /^(?:context|childContextTypes|disableLifecycleMethods)$/;

const keysOf = (value: Value): string[] => (is(value, 'object') ? [...value.fields.keys()] : []);

export const areSharedOptions = (options: Value): boolean =>
  optionsOf(options).every(
    (value) => !value || (is(value, 'object') && keysOf(value).every((key) => shared.test(key))),
  );

/** The options of one call: the code for each that is named, and the spreads before and after those. */
interface Given {
  readonly named: Map<string, string>;
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** The expressions that `attachTo` may be. */
  readonly hosts: readonly Node[];
  readonly wrapperProps?: Node;
}

/** Whether an element serves several tests. Testing Library would take it out of the document after the first. */
function isLongLived({ source }: Context, element: Node): boolean {
  const binding = source.scopes.bindingOf(element);
  const hasValue = binding?.declaration.type === 'VariableDeclarator' && binding.declaration.init;
  const places = binding ? [...(hasValue ? [binding.id] : []), ...binding.references.filter(isWrite)] : [];
  const isPerTest = (place: Node): boolean =>
    /^(?:test|beforeEach)$/.test(blockAround(place, source.blocks)?.kind ?? '');
  return places.length > 0 && !places.some(isPerTest);
}

function fromLiteral({ writer }: Context, node: ObjectExpression): Given {
  const values = new Map<string, Node>();
  const [before, after]: [string[], string[]] = [[], []];
  for (const property of node.properties) {
    if (property.type === 'ObjectMethod') throw new Objection('render-options', property);
    if (property.type === 'ObjectProperty') values.set(keyName(property) ?? '', property.value);
    else (values.size === 0 ? before : after).push(writer.text(property));
  }
  const host = values.get('attachTo');
  const named = new Map([...values].map(([name, value]) => [name, writer.text(value)]));
  return { named, before, after, hosts: host ? [host] : [], wrapperProps: values.get('wrappingComponentProps') };
}

/** Options in a variable are read one by one, since some go by another name. */
function fromVariable(context: Context, { node, text }: Argument, values: readonly Value[]): Given {
  const keys = new Set(values.flatMap(keysOf));
  const hosts = context.source.scopes.references.filter((name) => keyName(parentOf(name) ?? name) === 'attachTo');
  const lacksHost =
    keys.has('attachTo') &&
    hosts.some((host) => isLongLived(context, host)) &&
    values.some((value) => value && !keysOf(value).includes('attachTo'));
  const isKnown = values.every((value) => !value || (is(value, 'object') && !value.open));
  if (dottedName(node) === undefined || !isKnown || lacksHost || keys.has('wrappingComponentProps'))
    throw new Objection('render-options', node);
  const guard = values.every(Boolean) ? '' : `${text} && `;
  const named = new Map([...keys].map((key) => [key, guard + text + context.style.member(key)]));
  return { named, before: [], after: [], hosts: keys.has('attachTo') ? hosts : [] };
}

function givenBy(context: Context, argument: Argument): Given {
  const node = withoutCasts(argument.node);
  if (node.type === 'ObjectExpression') return fromLiteral(context, node);
  const values = argument.values.flatMap(optionsOf);
  // What a helper is given is checked where it is called.
  const passes = (value: Value): boolean => areSharedOptions(value) || (context.isHelperModule && is(value, 'unknown'));
  if (!values.every(passes)) return fromVariable(context, argument, values);
  return { named: new Map(), before: [], after: [`...${argument.text}`], hosts: [] };
}

/** `mount(...args)` hands on its options as they are, so they have to be ones that need no change. */
export function checkSpreadOptions(context: Context, call: Call): void {
  const given = context.counted(context.trace.invocations.get(call)).map(({ args }) => args[1]);
  const lacksDefault = context.environment.disablesLifecycleMethods && context.rendererAt(call) !== 'mount';
  if (context.isHelperModule || lacksDefault || !given.every(areSharedOptions))
    throw new Objection('render-options', call);
  if (given.some(Boolean)) context.demand(call, levels.nodes);
}

/** Enzyme's options as Testing Library's, or as the helper file's. */
export function optionsFor(context: Context, call: Call, renderer: Renderer, index: number): string | undefined {
  const { style } = context;
  const argument = context.argumentsOf(call)[index];
  const isShallow = renderer === 'shallow';
  const disabled = isShallow && index > 0 && context.environment.disablesLifecycleMethods ? 'true' : undefined;
  const need = (level: number): void => context.demand(call, level);
  if (!argument) return disabled && style.object({ disableLifecycleMethods: disabled });
  const { named, before, after, hosts, wrapperProps } = givenBy(context, argument);
  const values = argument.values.flatMap(optionsOf);
  const spread = before.length + after.length > 0 ? values.flatMap(keysOf).filter((key) => !named.has(key)) : [];
  const isOpen = values.some((value) => is(value, 'unknown') || (is(value, 'object') && value.open));
  if (spread.length > 0 || isOpen) need(isShallow ? levels.nodes : levels.root);
  const take = (name: string): string | undefined => {
    const text = named.get(name);
    named.delete(name);
    return text;
  };
  const element = take('attachTo');
  const outlivesTest = hosts.some((host) => isLongLived(context, host));
  const container = outlivesTest ? `${element}.appendChild(document.createElement(${style.string('div')}))` : element;
  const options = { container, wrapper: take('wrappingComponent'), wrapperProps: take('wrappingComponentProps') };
  const [legacy, skips] = [take('context'), take('disableLifecycleMethods')];
  for (const name of ['childContextTypes', 'lifecycleExperimental', 'suspenseFallback']) named.delete(name);
  const [other] = [...named.keys(), ...spread.filter((key) => !shared.test(key))];
  if (other !== undefined)
    throw new Objection('render-options', withoutCasts(argument.node), `The option \`${other}\` has no counterpart.`);
  if (legacy ?? skips ?? disabled) need(isShallow && (skips ?? disabled) ? levels.nodes : levels.root);
  // Props that a call computes have to be computed once, not each time that the wrapper renders.
  if (wrapperProps && (someNode(wrapperProps, isCall) || !/^[A-Z][\w.]*$/.test(options.wrapper ?? '')))
    need(levels.root);
  if (wrapperProps && context.needs.at(call, false).level === levels.plain) {
    options.wrapper = `(${style.braces(['children'])}) => <${options.wrapper} {...${options.wrapperProps}}>{children}</${options.wrapper}>`;
    options.wrapperProps = undefined;
  }
  const isDefault = skips === undefined && before.length > 0;
  const items = [
    ...style.entries({ disableLifecycleMethods: isDefault ? disabled : undefined }),
    ...before,
    ...style.entries({
      ...options,
      context: legacy,
      disableLifecycleMethods: isShallow && !isDefault ? (skips ?? disabled) : undefined,
    }),
    ...after,
  ];
  if (items.length === 0) return undefined;
  return items.join() === `...${argument.text}` ? argument.text : style.braces(items);
}
