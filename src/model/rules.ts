/** A way of writing a step that can turn out wrong. Where it does, it is banned at that step, and the step is written anew. */
export interface Rule {
  /**
   * What has to back it. `source`: nothing. `judges`: a recording, and the judges afterwards. `plain`: the same, and it
   * only serves to keep a test off the helper file.
   */
  readonly needs: 'source' | 'judges' | 'plain';
  /** It decides what an assertion reads, and so is the first to be banned where a test checks less than it did. */
  readonly reads?: boolean;
  /** What it writes, for `docs/rules.md`. */
  readonly writes: string;
}

/** In the order in which they are banned: those that miss most often and cost least to give up come first. */
export const rules = {
  'test-id': { needs: 'plain', writes: "A `data-testid` in the test's own JSX, to find the root element by." },
  'drop-await': { needs: 'judges', writes: 'A render without the `await` that stood before it.' },
  'drop-flush': { needs: 'judges', writes: '`findBy…` in place of a statement that flushes promises.' },
  'real-range': { needs: 'judges', writes: "user-event in a file that undoes the set-up's stub of `createRange`." },
  'form-action': { needs: 'plain', writes: "A click, the Enter key or a choice for a form's or an option's event." },
  'any-key': { needs: 'plain', writes: 'One typed key for a key or change event that says nothing about itself.' },
  'loose-event': {
    needs: 'judges',
    writes: 'A real event that lacks made-up fields which no component names, or that also moves the focus.',
  },
  'user-event': { needs: 'source', writes: 'An action of user-event in place of `fireEvent`.' },
  wait: { needs: 'source', writes: 'An `act`, an `await`, `waitFor` or `findBy…` where the Enzyme test had none.' },
  'shared-tests': { needs: 'source', writes: "A call of the converted copy of another module's tests." },
  'state-action': { needs: 'plain', writes: "The user's action that leads to a state or to a method of the instance." },
  'shown-state': { needs: 'plain', reads: true, writes: 'A check of what a key of the state shows in the DOM.' },
  'child-action': { needs: 'plain', writes: "The user's action that ends in a child's handler." },
  'shown-prop': { needs: 'plain', reads: true, writes: "A check of what a child's prop shows in the DOM." },
  'dom-snapshot': { needs: 'plain', reads: true, writes: 'A snapshot of the DOM for one that held components.' },
  detail: {
    needs: 'plain',
    reads: true,
    writes: 'A check of the DOM that leaves a detail, such as a handler in a snapshot, to another test of the file.',
  },
  'like-markup': {
    needs: 'plain',
    reads: true,
    writes: "A read of the DOM's HTML, style or attribute, which may be spelled otherwise than React's.",
  },
  rerender: { needs: 'plain', writes: 'A `rerender` that makes the objects and functions of its element anew.' },
  'idle-context': {
    needs: 'plain',
    writes: 'A render without a legacy context that no component was seen to read, or that a helper may not hand on.',
  },
  'shown-element': {
    needs: 'plain',
    reads: true,
    writes: 'A lookup of the elements that a wrapper was seen to put in the DOM, whatever its selector was.',
  },
  'child-spy': {
    needs: 'plain',
    reads: true,
    writes: 'A spy on a child component, to read its props, to call its handler, or to stub one that cannot render.',
  },
  'real-render': { needs: 'plain', writes: '`render` for a `shallow` whose children were seen to render.' },
  loss: { needs: 'source', reads: true, writes: 'Under `--prefer-plain`, a form that checks less in a listed way.' },
  likely: { needs: 'judges', writes: 'Any other form that is likely, but not certain, to check as much.' },
  query: { needs: 'source', writes: 'A query of Testing Library in place of a selector.' },
  ref: { needs: 'source', writes: "A ref in the test's own JSX, to reach an instance." },
  'flat-render': { needs: 'source', writes: '`render` for a `shallow` of a component without child components.' },
  effects: { needs: 'source', writes: 'A shallow render of the helper file that shows what effects did.' },
  dom: { needs: 'source', writes: 'A read of the DOM or a real event, in place of props and handlers.' },
} as const satisfies Record<string, Rule>;

export type RuleId = keyof typeof rules;

export const ruleIds = Object.keys(rules) as readonly RuleId[];

export const ruleOf = (id: RuleId): Rule => rules[id];

/** A rule that is off for a whole test, or at the step whose expression ends at an offset. */
export type Ban = RuleId | `${RuleId} ${number}`;

/** What a test does without where no judge can see it. */
export const judgedRules: readonly RuleId[] = ruleIds.filter((id) => rules[id].needs !== 'source');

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
