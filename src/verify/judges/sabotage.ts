import type { Node } from '@babel/types';
import { groupBy } from '../../collections/groups.js';
import { allNodes } from '../../model/tree.js';
import { remembered } from '../../collections/remembered.js';
import type { Site } from '../mutants/sites.js';
import { wordsOf } from '../mutants/words.js';
import { reachedCode } from '../reached-code.js';
import type { Judge } from './judge.js';

/** So many breakages are tried on a test that reads the same as before, and fewer where it has a large tree and so takes long. */
const mostTries = 8;
const triesOnLargeTree = 4;
const largeTree = 100;
/** The rows of a table share their code, so those between the first two and the last get only the likeliest. */
const triesOnInnerRow = 2;

/** Enzyme's and its dialects' words for reading the whole of an element or of a tree. */
const readsAll = /snapshot|^(html|debug|equals|props|.*contain.*|.*matches?element.*)$/;

/** How likely a breakage is to be of the very thing that a test reads. Zero where nothing connects them. */
function relevance(site: Site, own: ReadonlySet<string>, shared: ReadonlySet<string>, isWhole: boolean): number {
  const count = (words: ReadonlySet<string>): number =>
    Math.min(3, site.words.filter((word) => words.has(word)).length);
  const named = (own.has(site.words[0] ?? '') ? 3 : 0) + 2 * count(own) + count(shared) / 2;
  // Whether something is there at all, or is done at all, can be the subject of any test.
  if (site.kind === 'condition' || site.kind === 'boundary') return named + 2;
  if (site.kind === 'call' || site.isSpread) return named + 1;
  // What a child is given is what a view of the DOM most often misses.
  return named + (isWhole ? (site.isUnseen ? 4 : 0.5) : 0);
}

/**
 * Breaks, one at a time, the things in the component that a test names: this prop, that child, this handler, the
 * condition around what should be absent. A test that reads something else than the old one did gets every breakage.
 * Rejects a test that passes where the old one fails.
 */
export const judgeSabotage: Judge = async function* ({ file, tests, comparison }) {
  const inexact = tests.filter(({ isExact }) => !isExact);
  if (inexact.length === 0) return new Map();
  const { plan } = file.opened;
  const reached = reachedCode({ path: file.path, text: file.original.text });
  const wordsIn = remembered(wordsOf);
  const rankedFor = remembered((index: number): number[] => {
    const body = plan.tests.find((test) => test.index === index);
    const [first, ...rest]: Node[] = body ? reached(body) : [];
    const own = new Set(first && wordsIn(first));
    const shared = new Set(rest.flatMap((node) => (node.type === 'ImportDeclaration' ? [] : wordsIn(node))));
    const isWhole = [...own, ...shared].some((word) => readsAll.test(word));
    return comparison.mutants
      .map((site) => ({ id: site.id, score: relevance(site, own, shared, isWhole) }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .map(({ id }) => id);
  });
  const evidence = file.readEvidence();
  const isLarge = (index: number): boolean =>
    plan.sites.some((site) =>
      evidence
        ?.observations(site, index)
        .slice(0, 1)
        .some(({ roots, real }) => allNodes(real ?? roots).length > largeTree),
    );
  const tries = new Map(inexact.map(({ index }) => [index, isLarge(index) ? triesOnLargeTree : mostTries]));
  const rows = groupBy(inexact, ({ index }) => index);
  const innerRows = new Set([...rows.values()].flatMap((own) => own.slice(2, -1)));
  const all = comparison.mutants.map(({ id }) => id);
  return yield* comparison.objections(
    inexact,
    ({ index, isRisky }) => (isRisky ? [...new Set([...rankedFor(index), ...all])] : rankedFor(index)),
    (test) => (innerRows.has(test) ? triesOnInnerRow : test.isRisky ? Infinity : (tries.get(test.index) ?? mostTries)),
  );
};
