/** A way of writing a step that can turn out wrong. Where it does, it is banned at that step, and the step is written anew. */
export interface Rule {
  /**
   * What has to back it. `source`: nothing. `judges`: a recording, and the judges afterwards. `plain`: the same, and it
   * only serves to keep a test off the helper file. `page`: the same, or a test on the helper file has mounted trees.
   */
  readonly needs: 'source' | 'judges' | 'page' | 'plain';
  /** It decides what an assertion reads, and so is the first to be banned where a test checks less than it did. */
  readonly reads?: boolean;
}

/** Each with what it writes, in the order of banning: those that miss most often and cost least to give up come first. */
export const rules = {
  /** A tree for each test, where a suite's tests shared one and changed it or counted its calls. */
  'own-tree': { needs: 'judges' },
  /** `screen` for one element of a tree that has other things beside it in the document. */
  screen: { needs: 'judges' },
  /** A query by name for the element to act on, which the test had picked by its position. */
  'named-pick': { needs: 'source', reads: true },
  /** A `data-testid` in the test's own JSX, to find the root element by. */
  'test-id': { needs: 'plain' },
  /** A test or a suite without its last `unmount()`, which the clean-up does. */
  'clean-up': { needs: 'judges' },
  /** A render without the `await` that stood before it. */
  'drop-await': { needs: 'judges' },
  /** `findBy…` in place of a statement that flushes promises. */
  'drop-flush': { needs: 'judges' },
  /** user-event in a file that undoes the set-up's stub of `createRange`. */
  'real-range': { needs: 'judges' },
  /** A click, the Enter key or a choice for a form's or an option's event. */
  'form-action': { needs: 'page' },
  /** One typed key for a key or change event that says nothing about itself. */
  'any-key': { needs: 'page' },
  /** A real event that lacks made-up fields which no component names, or that also moves the focus or hovers the parents. */
  'loose-event': { needs: 'judges' },
  /** An action of user-event in place of `fireEvent`. */
  'user-event': { needs: 'source' },
  /** An `act`, an `await`, `waitFor` or `findBy…` where the Enzyme test had none. */
  wait: { needs: 'source' },
  /** A call of the converted copy of another module's tests. */
  'shared-tests': { needs: 'source' },
  /** The user's action that leads to a state or to a method of the instance. */
  'state-action': { needs: 'plain' },
  /** A check of what a key of the state shows in the DOM. */
  'shown-state': { needs: 'plain', reads: true },
  /** The user's action that ends in a child's handler. */
  'child-action': { needs: 'page' },
  /** A check of what a child's prop shows in the DOM. */
  'shown-prop': { needs: 'page', reads: true },
  /** A snapshot of the DOM for one that held components. */
  'dom-snapshot': { needs: 'plain', reads: true },
  /** A check of the DOM that leaves a detail, such as a handler in a snapshot, to another test of the file. */
  detail: { needs: 'plain', reads: true },
  /** A read of the DOM's HTML, style or attribute, which may be spelled otherwise than React's. */
  'like-markup': { needs: 'page', reads: true },
  /** A `rerender` that makes the objects and functions of its element anew. */
  rerender: { needs: 'plain' },
  /** A lookup of the elements that a wrapper was seen to put in the DOM, whatever its selector was. */
  'shown-element': { needs: 'page', reads: true },
  /** A spy on a child component, to read its props, to call its handler, or to stub one that cannot render. */
  'child-spy': { needs: 'plain', reads: true },
  /** `findBy…` or `waitFor` in place of the `act` around a render. */
  'drop-act': { needs: 'judges' },
  /** A render without a legacy context that no component was seen to read, or that a helper may not hand on. */
  'idle-context': { needs: 'plain' },
  /** `render` for a `shallow` whose children were seen to render. */
  'real-render': { needs: 'plain' },
  /** A test in another copy of its suite than those that change the tree which they share. */
  'parted-suite': { needs: 'judges' },
  /** Under `--prefer-plain`, a form that checks less in a listed way. */
  loss: { needs: 'source', reads: true },
  /** Any other form that is likely, but not certain, to check as much. */
  likely: { needs: 'judges' },
  /** A query of Testing Library in place of a selector. */
  query: { needs: 'source' },
  /** A ref in the test's own JSX, to reach an instance. */
  ref: { needs: 'source' },
  /** `render` for a `shallow` of a component without child components. */
  'flat-render': { needs: 'source' },
  /** A shallow render of the helper file that shows what effects did. */
  effects: { needs: 'source' },
  /** A read of the DOM or a real event, in place of props and handlers. */
  dom: { needs: 'source' },
} as const satisfies Record<string, Rule>;

export type RuleId = keyof typeof rules;

export const ruleIds = Object.keys(rules) as readonly RuleId[];

export const ruleOf = (id: RuleId): Rule => rules[id];

/** A rule that is off for a whole test, or at the step whose expression ends at an offset. */
export type Ban = RuleId | `${RuleId} ${number}`;

/** What a test does without where no judge can see it. */
export const judgedRules: readonly RuleId[] = ruleIds.filter((id) => rules[id].needs !== 'source');

/** What a test does without in its most literal form, which is the last to be tried before it goes back to Enzyme. */
export const unliteralRules: readonly RuleId[] = [...judgedRules, 'user-event', 'query', 'ref', 'flat-render', 'dom'];

/** A rule that the form of a step rests on. */
export interface RuleUse {
  readonly rule: RuleId;
  readonly ban: Ban;
  /** The new code of the statement that it is in. */
  readonly code: string;
  /** Where that statement was. */
  readonly start: number;
  /** The statement is in the test's own body, in a hook that runs before it, or elsewhere. */
  readonly place: 'body' | 'before' | 'other';
  /** The step only checks something, and so cannot be why another statement fails. */
  readonly onlyChecks: boolean;
}
