import type { Place } from '../../model/conversion.js';

export type MutantKind = 'condition' | 'boundary' | 'call' | 'value' | 'attribute' | 'element' | 'tag' | 'text';

/** A place in a component that asks the probe whether its switch is on. */
export interface Site extends Place {
  /** The number of its switch. */
  readonly id: number;
  readonly path: string;
  /** The last three break nothing, and only show what ran. */
  readonly kind: MutantKind | 'line' | 'branch' | 'handler';
  /** What the switch does, such as "`title={name}` is removed". */
  readonly change: string;
  /** Of a condition: the way that it has to go for this switch to be asked for. */
  readonly branch?: string;
  /** What a test would say in order to read this, the most telling word first. */
  readonly words: readonly string[];
  /** It is a tag, class or id, which a test may use only to find an element. */
  readonly isLocator?: boolean;
  /** It is a handler, a key, a child or a child's prop, which the DOM need not show. */
  readonly isUnseen?: boolean;
  /** It puts another component in an element's place. */
  readonly isRival?: boolean;
  /** It passes on props that have no name here. */
  readonly isSpread?: boolean;
}

/** A module with all its mutants compiled in, each behind a switch. */
export interface Mutated {
  readonly path: string;
  readonly text: string;
  /** Their switches are numbered on from `firstId`. */
  readonly sites: readonly Site[];
  readonly firstId: number;
}

export const isMutant = ({ kind }: Site): boolean => kind !== 'line' && kind !== 'branch' && kind !== 'handler';

/**
 * The old test failed only because it no longer found its element by that tag or class. A query by role or text is
 * right to outlive that, and also a second element of the kind that it read, which a sibling has turned into.
 */
export const onlyLostItsWay = (site: Site, error = ''): boolean =>
  (site.isLocator === true && /meant to be run on .* 0 found instead/.test(error)) ||
  ((site.isRival === true || site.kind === 'tag') && /meant to be run on .* [1-9]\d* found instead/.test(error));
