/** What `--verify` found out about a test. */
export type Verdict = 'verified' | 'unverified' | 'failed-before' | 'skipped';

/**
 * Why a reviewer should read a converted test first: an assertion reads something else than Enzyme's did, no judge saw
 * the test, or it made no assertion on Enzyme either.
 */
export const doubts = ['reads-other', 'not-judged', 'no-assertion'] as const;

export type Doubt = (typeof doubts)[number];
