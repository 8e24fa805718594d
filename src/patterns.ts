/** A kind of Enzyme code that does not convert. */
export interface Pattern {
  readonly title: string;
  readonly why: string;
  readonly instead: string;
}

export const patterns = {
  'rolled-back': {
    title: 'The converted test did not hold',
    why: 'Every converted form of this test failed, made fewer assertions, or made another test fail.',
    instead: 'Convert it by hand; the error shows where the DOM and Enzyme disagree.',
  },
  'failed-before': {
    title: 'The test did not pass before',
    why: 'It failed under Enzyme, so a conversion could not be checked.',
    instead: 'Make it pass, then run the conversion again.',
  },
} as const satisfies Record<string, Pattern>;

export type PatternId = keyof typeof patterns;
