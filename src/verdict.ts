/** What `--verify` found out about a test. */
export type Verdict = 'verified' | 'unverified' | 'failed-before' | 'skipped';
