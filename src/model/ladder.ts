/** What a test's conversion may use. */
export interface Liberties {
  /** Forms that often miss: a `data-testid` in the test's own JSX, typing where calls are counted, `findBy…` for a flush. */
  readonly guesses: boolean;
  /** Forms that only a judge can confirm: a real render for `shallow`, and what the user sees for a child component. */
  readonly bold: boolean;
  readonly userEvent: boolean;
  readonly queries: boolean;
  /** Without it, props are read and handlers called rather than going through the DOM. */
  readonly dom: boolean;
}

const safe: Liberties = { guesses: false, bold: false, userEvent: true, queries: true, dom: true };

/** A test that a judge rejects moves down one rung. */
export const ladder: readonly Liberties[] = [
  { ...safe, bold: true, guesses: true },
  { ...safe, bold: true },
  { ...safe, bold: true, userEvent: false },
  safe,
  { ...safe, userEvent: false },
  { ...safe, userEvent: false, queries: false },
  { ...safe, userEvent: false, queries: false, dom: false },
];

/** Where a test stands that will not be run. */
export const safeRung: number = ladder.indexOf(safe);
