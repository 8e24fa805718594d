import type { Node } from '@babel/types';
import { closest, isInBlock, parentOf } from '../syntax/ast.js';
import { library } from '../emit/marks.js';
import { allNodes, propOf, type TreeNode } from '../model/tree.js';
import { constantOf, type Argument, type Context } from '../solve/context.js';
import { levels } from '../solve/needs.js';
import { Objection } from '../solve/objection.js';
import type { PatternId } from '../patterns.js';
import { attributeFor } from './attributes.js';
import { bare, cast, pick } from './code.js';
import { expectationOn } from './expectation.js';
import { placeOf, queryNodes } from './find-to-component.js';
import { find, showsInDom } from './find-to-query.js';
import { matcherOf, quote, spell } from './matcher.js';
import { elementOf, holdsHosts, holdsItems, itemsOf, nodesOf, propsOf, targetOf, type Selection } from './selection.js';
import { derivedSite, iteration, narrowed } from './traversal.js';

type Reader = (context: Context, selection: Selection, args: readonly Argument[], site: Node) => string;

const subtreePasses = (context: Context, { site }: Selection, test: (node: TreeNode) => boolean): boolean =>
  context.facts.all(site, (node) => allNodes([node]).every(test));

const isMarkup = ({ kind, name }: TreeNode): boolean => kind === 'host' || kind === 'text' || name === 'Fragment';

/** The element whose `textContent` is a selection's text. */
export function textElement(context: Context, selection: Selection): string | undefined {
  const renderer = context.rendererAt(selection.site);
  if (renderer === 'shallow' && !subtreePasses(context, selection, isMarkup)) return undefined;
  if (selection.view && !context.facts.hasPortal(selection.site)) return selection.view.member('container');
  return selection.dom('one', 'text');
}

const text: Reader = (context, selection) => {
  const element = textElement(context, selection);
  if (element !== undefined) return `${element}.textContent${context.source.isTypeScript ? '!' : ''}`;
  context.demand(selection.site, levels.nodes);
  return `${library('textOf')}(${targetOf(context, selection, 'text')})`;
};

const voidTags = /^(?:area|br|col|embed|hr|img|input|link|meta|source|track|wbr|select|textarea)$/;

/** Whether React's server renderer and the DOM print a node alike. */
const printsAlike = (node: TreeNode): boolean =>
  isMarkup(node) &&
  !voidTags.test(node.name) &&
  !node.open &&
  !node.props.style &&
  !/['"<>]/.test([node.name, ...Object.values(node.props)].join());

const html: Reader = (context, selection, _, call) => {
  const { facts } = context;
  const { site, view } = selection;
  const renderer = context.rendererAt(site);
  if (renderer === 'render') return `${elementOf(context, selection, 'text')}.innerHTML`;
  const mayBeEmpty =
    view &&
    facts
      .seen(site)
      .some(
        ({ roots, partial }) =>
          partial ||
          !allNodes(roots).some(
            ({ kind, doubt }) => !doubt && (kind === 'host' || (renderer === 'shallow' && kind === 'component')),
          ),
      );
  // Adapters differ over whether nothing is null or the empty string.
  const expectsString = /\((?:''|"")\)/.test(context.source.slice(closest(call, isInBlock) ?? call));
  const orNull = (code: string): string => (mayBeEmpty && !expectsString ? `(${code} || null)` : code);
  if (renderer === 'shallow' && !subtreePasses(context, selection, printsAlike)) {
    const markup = `${library('renderToStaticMarkup')}(${nodesOf(context, selection, 'one')}.jsx)`;
    return facts.seen(site).every(({ partial }) => !partial) ? orNull(markup) : markup;
  }
  return view && !facts.hasPortal(site)
    ? orNull(`${view.member('container')}.innerHTML`)
    : `${elementOf(context, selection, 'text')}.outerHTML`;
};

/** The element whose classes are a selection's `className`. */
export function classElement(context: Context, selection: Selection): string | undefined {
  const isComponent = context.rendererAt(selection.site) === 'mount' && !holdsHosts(context, selection);
  return isComponent ? undefined : selection.dom('one', 'read');
}

const hasClass: Reader = (context, selection, [name], site) => {
  if (!name) throw new Objection('dynamic-selector', site);
  const element = classElement(context, selection);
  if (name.node.type === 'RegExpLiteral')
    return `${name.text}.test(${element ?? propsOf(context, selection)}.className)`;
  if (element === undefined) return `${library('hasClass')}(${targetOf(context, selection, 'read')}, ${name.text})`;
  const hasSpaces = name.values.some((value) => typeof value === 'string' && value.includes(' '));
  if (!hasSpaces) return `${element}.classList.contains(${name.text})`;
  const classes = `\` \${${element}.classList} \``;
  return `${classes}.includes(${quote(context, ` ${spell(context, name.node)} `)})`;
};

/** Whether the test asks if a value is there. The DOM gives null, false or the empty string for one that is not. */
function asksIfDefined({ source }: Context, site: Node): boolean {
  const statement = closest(site, isInBlock);
  const reach = statement?.type === 'VariableDeclaration' ? parentOf(statement) : statement;
  return reach !== undefined && /[dD]efined\b/.test(source.slice(reach));
}

/** A prop of a DOM element, read from the DOM where the facts show that it is the same there. */
export function readProp(context: Context, selection: Selection, name: string): string {
  const attribute = attributeFor(name);
  const isAlways = (type: string): boolean =>
    context.facts.all(selection.site, (node) => typeof propOf(node, name) === type);
  const isSame = attribute && holdsHosts(context, selection) && isAlways(attribute.isFlag ? 'boolean' : 'string');
  const element = isSame && !asksIfDefined(context, selection.site) ? selection.dom('one', 'read') : undefined;
  if (!attribute || element === undefined) return propsOf(context, selection) + context.style.member(name);
  if (attribute.isFlag || name === 'value') return `${cast(context, element, 'HTMLInputElement')}.${name}`;
  return `${element}.getAttribute(${context.style.string(attribute.name)})`;
}

export const keyed = (context: Context, object: string, key: Argument | undefined): string =>
  !key
    ? object
    : key.node.type === 'StringLiteral'
      ? object + context.style.member(key.node.value)
      : `${object}[${key.text}]`;

const prop: Reader = (context, selection, [name]) => {
  if (context.rendererAt(selection.site) === 'render') {
    const isNative = /^(?:tagName|nodeName|checked|disabled|innerHTML|outerHTML)$/.test(constantOf(name) ?? '');
    const element = elementOf(context, selection, 'read');
    return isNative ? keyed(context, element, name) : `${element}.getAttribute(${name?.text})`;
  }
  return name?.node.type === 'StringLiteral'
    ? readProp(context, selection, name.node.value)
    : keyed(context, propsOf(context, selection), name);
};

export function instanceOf(context: Context, selection: Selection): string {
  const { view, site } = selection;
  if (view) {
    context.demand(site, levels.root);
    return view.member('instance');
  }
  const element = holdsHosts(context, selection) ? selection.dom('one', 'act') : undefined;
  return element === undefined
    ? `${nodesOf(context, selection, 'one')}.instance`
    : cast(context, element, 'HTMLInputElement');
}

/** One element or node, or null, where that is enough to tell whether a selection holds any; else a list. */
export function presenceOf(context: Context, selection: Selection): { code: string; isList: boolean; isDom: boolean } {
  const isPicked = (code: string): boolean => !selection.single && code.endsWith('|| null)');
  const element = selection.dom('maybe', 'subject');
  if (element !== undefined) {
    const list = isPicked(element) ? selection.dom('all', 'subject') : undefined;
    return { code: list ?? element, isList: list !== undefined, isDom: true };
  }
  const node = nodesOf(context, selection, 'maybe');
  return { code: isPicked(node) ? nodesOf(context, selection, 'all') : node, isList: isPicked(node), isDom: false };
}

/** What a selector matches in a selection, for the methods and matchers that look by themselves. */
export function within(context: Context, selection: Selection, selector: Argument | undefined): Selection {
  return selector
    ? find(context, selection, matcherOf(context, selector), derivedSite(context, selection, 'find', selector))
    : selection;
}

const exists: Reader = (context, selection, [selector]) => {
  const found = within(context, selection, selector);
  if (found.view) {
    const isUnmounted =
      /\.(?:unmount|detach)\(/.test(context.source.text) &&
      context.facts.trees(found.site).some(({ changed, renderer }) => changed && renderer === 'mount');
    return `${found.view.member('container')}.${isUnmounted ? 'hasChildNodes()' : 'isConnected'}`;
  }
  const { code, isList } = presenceOf(context, found);
  return isList ? `(${code}.length > 0)` : `Boolean(${bare(code)})`;
};

/** Everything that a selection holds, to be counted. */
export function listOf(context: Context, selection: Selection): string {
  if (selection.view && context.rendererAt(selection.site) === 'render')
    return `Array.from(${selection.view.member('container')}.children)`;
  if (holdsItems(context, selection)) return itemsOf(context, selection);
  if (selection.view) return `[${selection.view.member('container')}]`;
  return selection.dom('all', 'subject') ?? nodesOf(context, selection, 'all');
}

const is: Reader = (context, selection, [selector], site) => {
  if (!selector) throw new Objection('dynamic-selector', site);
  const matcher = matcherOf(context, selector);
  const isPlain = showsInDom(context, selection.site, matcher, { card: 'all', purpose: 'read' });
  const element = isPlain ? classElement(context, selection) : undefined;
  if (element !== undefined) return `${element}.matches(${quote(context, matcher.css ?? '')})`;
  return `(${queryNodes(context, matcher, { among: placeOf(context, selection) }, selection.site, 'all')}.length > 0)`;
};

const naming =
  (property: 'type' | 'name'): Reader =>
  (context, selection) => {
    const element = holdsHosts(context, selection) ? selection.dom('one', 'subject') : undefined;
    return element === undefined ? `${nodesOf(context, selection, 'one')}.${property}` : `${element}.localName`;
  };

const comparing =
  (helper: 'isJsx' | 'containsJsx', loosely: boolean, quantifier?: 'every' | 'some'): Reader =>
  (context, selection, [jsx]) => {
    if (helper === 'containsJsx') context.demand(selection.site, levels.nodes);
    const target = helper === 'isJsx' ? nodesOf(context, selection, 'one') : placeOf(context, selection);
    const call = (value = ''): string =>
      `${library(helper)}(${target}, ${value}${loosely ? `, ${context.style.object({ loosely: 'true' })}` : ''})`;
    const each = quantifier ?? (jsx?.node.type === 'ArrayExpression' ? 'every' : undefined);
    return each ? `${jsx?.text}.${each}((jsx) => ${call('jsx')})` : call(jsx?.text);
  };

const iterating =
  (method: string): Reader =>
  (context, selection, args, site) =>
    iteration(context, selection, method, args, site);

const staticOnly =
  (write: (element: string, argument?: string) => string): Reader =>
  (context, selection, [argument]) =>
    write(elementOf(context, selection, 'read'), argument?.text);

/** The methods that give something other than a wrapper. */
export const readers: Readonly<Record<string, Reader>> = {
  text,
  html,
  hasClass,
  prop,
  exists,
  is,
  instance: instanceOf,
  type: naming('type'),
  name: naming('name'),
  props: propsOf,
  key: (context, selection) => `${nodesOf(context, selection, 'one')}.key`,
  state: (context, selection, [key]) => keyed(context, `${instanceOf(context, selection)}.state`, key),
  context: (context, selection, [key]) => keyed(context, `${instanceOf(context, selection)}.context`, key),
  ref: (context, selection, [key]) => keyed(context, `${instanceOf(context, selection)}.refs`, key),
  getDOMNode: (context, selection) => {
    const element =
      selection.view && !context.facts.hasPortal(selection.site)
        ? cast(context, `${selection.view.member('container')}.firstChild`, 'HTMLElement')
        : undefined;
    if (!element && selection.view) context.demand(selection.site, levels.nodes);
    return element ?? elementOf(context, selection, 'act');
  },
  getElement: (context, selection) => `${nodesOf(context, selection, 'one')}.jsx`,
  getElements: (context, selection) => `${nodesOf(context, selection, 'all')}.map((node) => node.jsx)`,
  get: (context, selection, [index], site) => {
    if (selection.view) return `${nodesOf(context, selection, 'one')}.jsx`;
    const [nodes, at] = [nodesOf(context, selection, 'all'), index?.text ?? '0'];
    const asksIfThere = /truthy|falsy|defined|exist|^ok$/i.test(expectationOn(site)?.words.at(-1)?.name ?? '');
    return asksIfThere ? `${nodes}.map((node) => node.jsx)[${at}]` : `${pick(nodes, at, 'one')}.jsx`;
  },
  isEmpty: (context, selection, args, site) =>
    `(!${exists(context, selection, args, site).replace(/^Boolean(?=\()/, '')})`,
  isEmptyRender: (context, selection) => {
    if (selection.view && !context.facts.hasPortal(selection.site))
      return `(!${selection.view.member('container')}.hasChildNodes())`;
    context.demand(selection.site, levels.nodes);
    return `${nodesOf(context, selection, 'all')}.every((node) => !node.element)`;
  },
  some: (context, selection, args) => `(${listOf(context, narrowed(context, selection, args))}.length > 0)`,
  every: (context, selection, [selector], site) => {
    if (!selector) throw new Objection('dynamic-selector', site);
    const matches = queryNodes(context, matcherOf(context, selector), { among: 'node' }, selection.site, 'all');
    return `${nodesOf(context, selection, 'all')}.every((node) => ${matches}.length > 0)`;
  },
  map: iterating('map'),
  someWhere: iterating('some'),
  everyWhere: iterating('every'),
  equals: comparing('isJsx', false),
  matchesElement: comparing('isJsx', true),
  contains: comparing('containsJsx', false),
  containsMatchingElement: comparing('containsJsx', true),
  containsAllMatchingElements: comparing('containsJsx', true, 'every'),
  containsAnyMatchingElements: comparing('containsJsx', true, 'some'),
  invoke: (context, selection, args, site) => {
    const name =
      'callee' in site && site.callee.type === 'CallExpression' ? context.argumentsOf(site.callee)[0] : undefined;
    if (!name) return keyed(context, propsOf(context, selection), args[0]);
    return `${library('callProp')}(${[targetOf(context, selection, 'act'), name.text, ...args.map((argument) => argument.text)].join(', ')})`;
  },
  renderProp: (context, selection, [name]) => {
    const render = library(context.rendererAt(selection.site) === 'shallow' ? 'renderStubbed' : 'renderTracked');
    const parameters = context.source.isTypeScript ? '...args: unknown[]' : '...args';
    return `((${parameters}) => ${render}(${keyed(context, `${nodesOf(context, selection, 'one')}.props`, name)}(...args)))`;
  },
  debug: (context, selection, _, site) => {
    // In a message, any readable form of the tree will do.
    if (!closest(site, ({ type }) => type === 'ThrowStatement')) throw new Objection('debug', site);
    return selection.view
      ? `${selection.view.member('container')}.innerHTML`
      : `${elementOf(context, selection, 'act')}.outerHTML`;
  },
  attr: staticOnly((element, name) => `(${element}.getAttribute(${name}) ?? undefined)`),
  val: staticOnly((element) => `${element}.value`),
  css: staticOnly((element, name) => `${element}.style.getPropertyValue(${name})`),
  toString: staticOnly((element) => `${element}.outerHTML`),
};

/** The methods that do not convert, each with its own finding. */
export const refusals: Readonly<Record<string, PatternId>> = {
  reduce: 'reduce',
  reduceRight: 'reduce',
  flatMap: 'flat-map',
  tap: 'tap',
  root: 'root',
  drill: 'drill',
  getWrappingComponent: 'wrapping-component',
  ...Object.fromEntries(
    'getNode getNodes getNodeInternal getNodesInternal rerender single wrap'
      .split(' ')
      .map((name) => [name, 'enzyme-internals']),
  ),
};
