/** What a test's conversion may use. */
export interface Liberties {
  /** Forms that often miss: a `data-testid` in the test's own JSX, typing where calls are counted, `findBy…` for a flush. */
  readonly guesses: boolean;
  /** Forms that only a judge can confirm: a real render for `shallow`, and what the user sees for a child component. */
  readonly bold: boolean;
  /** With `bold`: what state shows, and the action that leads to a state or a method. Without it, a ref reaches those. */
  readonly avoidsInstance: boolean;
  /** The losses that `preferPlain` allows. The lower rungs do without, so that a test which loses more still converts. */
  readonly losses: boolean;
  readonly userEvent: boolean;
  readonly queries: boolean;
  /** A real render of a component without child components, a ref, and a real event for React's own `Simulate`. */
  readonly sparesHelper: boolean;
  /** Without it, props are read and handlers called rather than going through the DOM. */
  readonly dom: boolean;
}

const safe: Liberties = {
  guesses: false,
  bold: false,
  avoidsInstance: true,
  losses: true,
  userEvent: true,
  queries: true,
  sparesHelper: true,
  dom: true,
};
const careful: Liberties = { ...safe, losses: false, userEvent: false };
const literal: Liberties = { ...careful, queries: false, sparesHelper: false };
const bySelector: Liberties = { ...safe, bold: true, queries: false };

/** A test that a judge rejects moves down one rung. */
export const ladder: readonly Liberties[] = [
  { ...safe, bold: true, guesses: true },
  { ...safe, bold: true },
  { ...safe, bold: true, userEvent: false },
  { ...safe, bold: true, avoidsInstance: false },
  bySelector,
  safe,
  careful,
  literal,
  { ...literal, dom: false },
];

/** Where a test stands that will not be run. */
export const safeRung: number = ladder.indexOf(safe);

/** Only a test with a query that found no element, or too many, stops here. */
export const selectorRung: number = ladder.indexOf(bySelector);
