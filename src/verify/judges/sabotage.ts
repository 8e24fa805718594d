import type { Node } from '@babel/types';
import { groupBy } from '../../collections/groups.js';
import { allNodes } from '../../model/tree.js';
import { remembered } from '../../collections/remembered.js';
import type { Site } from '../mutants/sites.js';
import { checkedWordsOf, wordsOf } from '../mutants/words.js';
import { reachedCode } from '../reached-code.js';
import type { Judge, JudgedTest } from './judge.js';

/** So many breakages are tried on a test that reads the same as before, and fewer where it has a large tree and so takes long. */
const mostTries = 8;
const triesOnLargeTree = 4;
const largeTree = 100;
/** On a tree of more nodes than these, a test that reads something else gets what its checks name, and so many others. */
const hugeTree = 300;
const othersOnHugeTree = 24;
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
 * condition around what should be absent. A test that reads something else than the old one did gets every breakage on
 * the way to what it reads. Rejects a test that passes where the old one fails.
 */
export const judgeSabotage: Judge = async function* ({ file, tests, comparison }) {
  const inexact = tests.filter(({ isExact }) => !isExact);
  if (inexact.length === 0) return new Map();
  const { plan } = file.opened;
  const reached = reachedCode({ path: file.path, text: file.opened.text });
  const codeOf = remembered((index: number): Node[] =>
    plan.tests.filter((test) => test.index === index).flatMap(reached),
  );
  const wordsIn = remembered((node: Node) => (node.type === 'ImportDeclaration' ? [] : wordsOf(node)));
  const rankedFor = remembered((index: number): Site[] => {
    const [first, ...rest] = codeOf(index);
    const [own, shared] = [new Set(first && wordsIn(first)), new Set(rest.flatMap(wordsIn))];
    const isWhole = [...own, ...shared].some((word) => readsAll.test(word));
    return comparison.mutants
      .map((site) => ({ site, score: relevance(site, own, shared, isWhole) }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .map(({ site }) => site);
  });
  const evidence = file.readEvidence();
  const sizeOf = remembered((index: number): number => {
    const firsts = plan.sites.flatMap((site) => evidence?.observations(site, index).slice(0, 1) ?? []);
    return Math.max(
      0,
      ...[...new Set(firsts.map(({ roots, real }) => real ?? roots))].map((top) => allNodes(top).length),
    );
  });

  function sitesFor({ index, isRisky }: JudgedTest): Site[] {
    const ranked = rankedFor(index);
    if (!isRisky) return ranked;
    const checked = new Set(codeOf(index).flatMap(checkedWordsOf));
    if (sizeOf(index) <= hugeTree || [...checked].some((word) => readsAll.test(word)))
      return [...new Set([...ranked, ...comparison.mutants])];
    const named = ranked.filter(({ words }) => words.some((word) => checked.has(word)));
    return [...named, ...ranked.filter((site) => !named.includes(site)).slice(0, othersOnHugeTree)];
  }

  const rows = groupBy(inexact, ({ index }) => index);
  const innerRows = new Set([...rows.values()].flatMap((own) => own.slice(2, -1)));
  const usualTries = (index: number): number => (sizeOf(index) > largeTree ? triesOnLargeTree : mostTries);
  return yield* comparison.objections(
    inexact,
    (test) => sitesFor(test).map(({ id }) => id),
    (test) => (innerRows.has(test) ? triesOnInnerRow : test.isRisky ? Infinity : usualTries(test.index)),
  );
};
