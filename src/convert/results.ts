import type { Node } from '@babel/types';
import { startOf } from '../syntax/ast.js';
import { blockAround, type Block } from '../syntax/blocks.js';
import type { Source } from '../syntax/source.js';
import type { Finding, Place, TestConversion } from '../model/conversion.js';
import type { Code } from '../model/code.js';
import { depths, type Need, type Refusal } from '../model/needs.js';
import type { Action, Site, Test } from '../model/steps.js';
import { patterns } from '../patterns.js';
import type { Analysis, Inlining } from '../solve/analysis.js';
import type { Solution } from '../solve/index.js';
import { detailsOf } from '../solve/keepers.js';
import { offsetBefore, withCalls } from './inlined-helpers.js';

const longestCode = 160;

/** Where a node is in the user's file. */
export function placeOf(node: Node, inlining?: Inlining): Place {
  const { line = 1, column = 0 } = node.loc?.start ?? {};
  if (!inlining) return { line, column: column + 1 };
  const lines = inlining.original.text.slice(0, offsetBefore(startOf(node), inlining)).split('\n');
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

function codeAt({ source, inlining }: Analysis, node: Node): string {
  const written = withCalls(source.slice(node), inlining);
  const whole = source.blocks.has(node) ? (written.split('\n')[0] ?? '') : written;
  const code = whole.replace(/\s*\n\s*(\.?)/g, (_, dot: string) => dot || ' ').trim();
  return code.length > longestCode ? `${code.slice(0, longestCode - 1)}…` : code;
}

export function findingOf(analysis: Analysis, { pattern, node, why }: Refusal): Finding {
  const { why: usual, instead } = patterns[pattern];
  return { pattern, ...placeOf(node, analysis.inlining), code: codeAt(analysis, node), why: why ?? usual, instead };
}

const events = new Set<Action['method']>(['simulate', 'reactSimulate', 'handler']);

/** An assertion on the DOM may see less than Enzyme's, and a real event may reach a listener that does a handler's work. */
function doesJustTheSame(site: Site, { shape, depth, needs }: Code): boolean {
  if (site.kind === 'assert') return depth === depths.inside;
  const isEvent = site.kind === 'act' && events.has(site.method);
  return shape !== 'user-action' && (!isEvent || needs.some(({ is }) => is === 'helper'));
}

const readsOther = ({ kind }: Site, { needs }: Code): boolean =>
  needs.some((need) => need.is === 'effects' || (need.is === 'judge' && !need.isRender && kind !== 'act'));

/** How a test came out: what the forms of its steps add up to. */
export function outcomeOf(
  analysis: Analysis,
  { groups, setbacks }: Solution,
  block: Block,
): Pick<
  TestConversion,
  'outcome' | 'isPlain' | 'usesSpy' | 'helperUse' | 'losses' | 'details' | 'isExact' | 'readsOther'
> {
  const { model, inlining } = analysis;
  const isOwn = (test: Test): boolean => test.block === block;
  const group = groups.find(({ tests }) => tests.some(isOwn));
  if (!group) return { outcome: 'left' };
  const chosen = (group.tests.find(isOwn)?.steps ?? []).flatMap((id) => {
    const site = model.steps[id] as Site;
    const code = group.choices.get(site);
    return code ? { site, code } : [];
  });
  const needing = (kind: Need['is']): typeof chosen =>
    chosen.filter(({ code }) => code.needs.some(({ is }) => is === kind));
  const [first] = needing('helper');
  const cause = first && (setbacks.get(block) ?? { node: first.site.node, why: undefined, loss: undefined });
  const losses = chosen.flatMap(({ site, code }) =>
    code.needs.flatMap((need) => (need.is === 'loss' ? { ...placeOf(site.node, inlining), what: need.what } : [])),
  );
  const letGo = detailsOf([group], 'lets-go').get(block) ?? [];
  const keeping = letGo.length > 0 ? [...detailsOf(groups, 'keeps')] : [];
  const details = letGo.map(({ key, prop, owner }) => {
    const [keeper] = keeping.find(([, kept]) => kept.some((other) => other.key === key)) ?? [];
    return { prop, owner, keeper: keeper?.index ?? -1 };
  });
  return {
    outcome:
      first || needing('spy').length > 0 || chosen.some(({ code }) => code.depth > depths.query)
        ? 'literal'
        : 'idiomatic',
    isPlain: !first,
    ...(needing('spy').length > 0 && { usesSpy: true }),
    ...(cause && {
      helperUse: {
        ...placeOf(cause.node, inlining),
        code: codeAt(analysis, cause.node),
        why: cause.why ?? 'It looks at what the DOM does not show.',
        ...(cause.loss && { loss: cause.loss }),
      },
    }),
    ...(losses.length > 0 && { losses }),
    ...(details.length > 0 && { details }),
    readsOther: chosen.some(({ site, code }) => readsOther(site, code)),
    isExact:
      [...needing('judge'), ...needing('effects')].length === 0 &&
      chosen.every(({ site, code }) => doesJustTheSame(site, code)),
  };
}

/** A test's title after those of its suites, as they are written. */
export function nameOf(source: Source, block: Block): string {
  const [title] = block.call.arguments;
  const own = title?.type === 'StringLiteral' ? title.value : title ? source.slice(title).replace(/^`|`$/g, '') : '';
  const around = blockAround(block.call, source.blocks);
  return around ? `${nameOf(source, around)} ${own}` : own;
}
