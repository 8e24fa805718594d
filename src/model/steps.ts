import type { Node } from '@babel/types';
import type { Block } from '../syntax/blocks.js';
import type { Refusal } from './needs.js';
import type { Inquiry } from './tree.js';
import { handlerName, reactEventName } from './events.js';

/** A step's position in `Model.steps`. */
export type StepId = number;

/** An argument of a call into Enzyme or of a matcher. */
export interface Argument {
  readonly node: Node;
  /** The call and the position under which the evidence has its values. Lowering made up an argument without one. */
  readonly call?: Node;
  readonly index: number;
  /** Set where it is only this field of the object at that position. */
  readonly key?: string;
  /** As a string, with a gap for each part that is no literal. `Model.gaps` has those parts. */
  readonly spelled: string;
  /** Of an object literal: its strings, spelled the same way. */
  readonly fields?: ReadonlyMap<string, string>;
  /** Of an argument that lowering made up. */
  readonly value?: string | number;
}

/** An expression, or a member of it, that fills a gap in a string. */
export interface Gap {
  readonly node: Node;
  readonly member?: string;
}

interface Common {
  readonly id: StepId;
  /** Its expression, under which the evidence has what it met. */
  readonly node: Node;
}

/** Makes a tree: of an element, or by `dive` and its like from a node of another. */
export interface Render extends Common {
  readonly kind: 'render';
  readonly method: 'call' | 'dive' | 'until' | 'render' | 'renderProp';
  readonly from?: StepId;
  readonly args: readonly Argument[];
}

export const lookupMethods = [
  ...(['find', 'filter', 'closest', 'at', 'first', 'last', 'children', 'parent', 'parents'] as const),
  ...(['findWhere', 'filterWhere', 'hostNodes', 'not', 'slice', 'markup'] as const),
] as const;

export interface EarlierWait {
  readonly statement: Node;
  /** Waiting for an element can take the place of a `flush`, and of the `act` around a `render`. */
  readonly does: 'flush' | 'render' | 'more';
}

/** Gives other nodes of the same tree. */
export interface Lookup extends Common {
  readonly kind: 'lookup';
  readonly method: (typeof lookupMethods)[number];
  readonly from: StepId;
  readonly args: readonly Argument[];
  /** Set where it is the first thing that a test does after it waited and updated its wrapper. */
  readonly wait?: EarlierWait;
}

/** A wrapper that arrives through a variable, a property or a function's result. */
export interface Carried extends Common {
  readonly kind: 'carried';
  /** The steps that made the wrappers. */
  readonly origins: StepId[];
  /** Where it comes from a call of another module's helper: the arguments of that. */
  readonly helperArgs?: readonly Argument[];
  /** Its props or the nodes below it are read, which Enzyme kept as they were when the wrapper was found. */
  readonly readsProps: boolean;
}

/** A wrapper goes on into a variable, an argument or a result. */
export interface Pass extends Common {
  readonly kind: 'pass';
  readonly from: StepId;
}

/**
 * Changes a tree. `handler` calls a function among a node's props, and `call` is any other call that may set state. An
 * `outsideCall` is one that needs no `act` before React 18, and that may go differently inside one.
 */
export interface Action extends Common {
  readonly kind: 'act';
  readonly method:
    | ('simulate' | 'reactSimulate' | 'handler' | 'call' | 'outsideCall' | 'setValue' | 'writeProp')
    | ('setProps' | 'setState' | 'setContext' | 'update' | 'unmount' | 'forEach');
  readonly from?: StepId;
  /** The name of the event or of the prop comes first, or else the function that is called. */
  readonly args: readonly Argument[];
  /** A chain goes on from it, so it needs a statement of its own before that. */
  readonly isChained: boolean;
  /** The next thing that the test does, apart from `update()`, is to wait. */
  readonly waitsNext: boolean;
  /** The action before it in the same function. */
  readonly previous?: StepId;
  /** Of a handler: the declaration that took it from the props for this call alone. */
  readonly holder?: Node;
}

/** Enzyme's own methods that give something other than a wrapper. */
export const readMethods = [
  ...(['text', 'html', 'hasClass', 'prop', 'props', 'exists', 'is', 'instance', 'type', 'name', 'key'] as const),
  ...(['state', 'context', 'ref', 'getDOMNode', 'getElement', 'getElements', 'get', 'isEmpty'] as const),
  ...([
    'isEmptyRender',
    'some',
    'every',
    'map',
    'reduce',
    'reduceRight',
    'someWhere',
    'everyWhere',
    'invoke',
    'renderProp',
    'debug',
  ] as const),
  ...(['equals', 'matchesElement', 'contains', 'containsMatchingElement'] as const),
  ...(['containsAllMatchingElements', 'containsAnyMatchingElements', 'attr', 'val', 'css', 'toString'] as const),
] as const;

/**
 * What matchers and serializers read besides. Those that start with `markup` read the full HTML, also of stubs. A `part`
 * is a value inside a prop: its arguments are the path there, and the first stands at the expression that reads the prop.
 */
type Derived =
  | ('length' | 'list' | 'part' | 'itself' | 'snapshot' | 'outerHtml' | 'canUnmount' | 'children' | 'hasChildElements')
  /** One of several methods, whose name is the first argument; and what a matcher of that name is given. */
  | ('chosen' | 'matched')
  /** The element whose rules jest-styled-components reads. */
  | 'styled'
  | ('hasText' | 'hasClasses' | 'eachHasClasses' | 'disabled' | 'checked' | 'value' | 'style' | 'id' | 'classList')
  | `markup${'Attribute' | 'HasAttribute' | 'Property' | 'Flag' | 'Checked' | 'Style'}`;

export interface Read extends Common {
  readonly kind: 'read';
  readonly what: (typeof readMethods)[number] | Derived;
  readonly from: StepId;
  readonly args: readonly Argument[];
}

/** What a recording is asked about a step, given the prop, the key of the state or the event that it names. */
export function inquiryOf(step: Read | Action, key: string | undefined): Inquiry | undefined {
  if (step.kind === 'act') {
    const prop = step.method === 'simulate' ? handlerName(reactEventName(key ?? '')) : key;
    return key && (step.method === 'simulate' || step.method === 'handler') ? `handler:${prop}` : undefined;
  }
  const { what, args } = step;
  if (what === 'instance' || what === 'snapshot') return what;
  if (what === 'part') return `part:${args.map(({ spelled }) => spelled).join('/')}`;
  return (what === 'prop' || what === 'state') && key ? `${what}:${key}` : undefined;
}

/**
 * What an assertion claims. An object may have more keys than are expected: `subset` compares primitives, and
 * `entries` any values. `truthy` takes any value and `true` only a boolean.
 */
export type Claim =
  | ('true' | 'false' | 'truthy' | 'null' | 'defined' | 'equal' | 'deepEqual' | 'contain' | 'length' | 'greater')
  | ('subset' | 'entries' | 'keys' | 'snapshot' | 'inlineSnapshot' | 'focused' | 'other');

export interface Assertion extends Common {
  readonly kind: 'assert';
  /** A read. */
  readonly from: StepId;
  readonly claim: Claim;
  readonly expected?: Argument;
  readonly isNegated: boolean;
  /** How it is written: with Jest's matchers, or with Chai's after `expect` or `should`. */
  readonly style: 'jest' | 'chai' | 'should';
  /** The `expect(x)` or the `x.should`, and the `x`. */
  readonly opening: Node;
  readonly subject: Node;
  /** From this offset on, the matcher holds for the read's value as it is written. */
  readonly keepsFrom?: number;
  /** A helper made it, so the test has no `expect` of its own there. */
  readonly isMadeUp?: boolean;
  /** A chain goes on from that helper's call. */
  readonly isChained?: boolean;
}

/** An `await` of something that is not Enzyme's. */
export interface Wait extends Common {
  readonly kind: 'wait';
}

/** That a wrapper holds so many nodes, or any other number of them. */
export interface Counting {
  readonly count: number;
  readonly isEqual: boolean;
}

/** A call of a helper that does nothing but repeat a lookup until what it finds meets a condition. */
export interface Poll {
  readonly role: 'poll';
  readonly args: readonly Argument[];
  readonly lookup: StepId;
  /** A count, or the two halves of the test's own `(found) => …`. */
  readonly until: Counting | { readonly parameter: Node; readonly body: Node };
  /** The milliseconds after which the helper gives up, to judge by the numbers in it. */
  readonly patience: number;
  /** What the test does with the helper's promise. */
  readonly use: 'ignores' | 'waits' | 'takes';
}

/** The user's own code, where it has to change or stands in the way. */
export type Opaque = Common & { readonly kind: 'opaque' } & (
    | { readonly role: 'refused'; readonly refusal: Refusal }
    /** An `act`, with its `await` if it has one. `from` is the step that is all that it holds, and else `last` ends it. */
    | { readonly role: 'act'; readonly from?: StepId; readonly last?: StepId }
    /** The statement `await Promise.resolve()`. */
    | { readonly role: 'tick' }
    /** `mount` or `shallow` as a value. */
    | { readonly role: 'renderer'; readonly renderer: 'mount' | 'shallow' | 'render' }
    /** A call of another module's function that uses Enzyme, or that declares tests which do. */
    | { readonly role: 'imported-helper' | 'shared-tests'; readonly args: readonly Argument[] }
    | Poll
    | { readonly role: 'type' | 'debug-output' | 'direct-render' | 'refresh' }
  );

export type Step = Render | Lookup | Carried | Pass | Action | Read | Assertion | Wait | Opaque;

/** A step whose code takes the place of its expression. The others are written by the steps that use them. */
export type Site = Pass | Action | Read | Assertion | Opaque;

/** Something that a test, or a hook or helper that it reaches, does besides using Enzyme. */
export type Activity =
  | ('watchesCalls' | 'countsCalls' | 'deniesCalls' | 'readsArguments' | 'comparesEvent' | 'readsEventFields')
  | ('asksIfDefined' | 'expectsThrow' | 'watchesConsole' | 'watchesTimers' | 'expectsAnyListener')
  | ('watchesSetState' | 'countsAssertions');

/** A test that uses Enzyme, with the steps of the hooks and helpers that it reaches. */
export interface Test {
  readonly block: Block;
  readonly steps: readonly StepId[];
  readonly activities: ReadonlySet<Activity>;
}

/** Something that a file does anywhere. */
export type FileActivity =
  /** It puts things of its own in the document. */
  | 'fillsDocument'
  | 'attachesTrees'
  | 'resetsSpies'
  | 'checksFocus'
  | 'usesClipboard'
  /** It attaches a tree to an element that it is not seen to put in the document. */
  | 'hasLooseHost'
  /** A test turns fake timers on and no hook turns them off, so they stay on where that test fails. */
  | 'mayLeaveFakeTimers'
  | ('usesFakeTimers' | 'usesSinonClock' | 'loadsJestEnzyme' | 'loadsJestDom' | 'loadsChaiEnzyme' | 'unmounts');

/** All that a file does with Enzyme. */
export interface Model {
  readonly steps: readonly Step[];
  /** Inner ones first, and otherwise in source order. */
  readonly sites: readonly Site[];
  /** The calls that declare another module's tests, and give those a function that needs Enzyme. They stay as they are. */
  readonly examples: readonly Node[];
  readonly siteIds: ReadonlySet<StepId>;
  readonly tests: readonly Test[];
  readonly activities: ReadonlySet<FileActivity>;
  /** The interpolated parts of `Argument.spelled`, by the gap's index. */
  readonly gaps: ReadonlyMap<number, Gap>;
  /** The lookups that the source does not spell out, such as the one inside `exists('li')`, by their made-up nodes. */
  readonly implied: ReadonlyMap<Node, Lookup>;
}
