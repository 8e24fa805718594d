// What someone needs in order to rewrite a test that is left, or that is on the helper file.
import { testsOf } from '../emit/layout.js';
import { Source } from '../syntax/source.js';
import { isOpaque, wholeText, type Observation, type PropValue, type TreeNode } from '../model/tree.js';
import { endOf, startOf } from '../syntax/ast.js';
import type { Steps } from './runner/experiment.js';
import { plainName } from './runner/file-run.js';
import type { Trial, Rejection } from './trial.js';
import type { Comparison } from './mutants/comparison.js';
import { reachedCode } from './reached-code.js';
import type { Site } from './mutants/sites.js';

export interface Handover {
  readonly index: number;
  /** Its names at run time. A table has several. */
  readonly names: readonly string[];
  /** The imports, hooks and helpers that ran for the Enzyme test. */
  readonly surroundings: readonly string[];
  /** What it showed at its last lookup, as markup. A shallow tree that could not be rendered for real shows its components. */
  readonly page?: string;
  readonly rejections: readonly Rejection[];
  /** Undefined where the test cannot run twice in one process. */
  readonly breakages?: readonly Site[];
}

const mostLines = 120;

function attribute([name, value]: [string, PropValue]): string {
  if (name === 'children') return '';
  return ` ${name}=${typeof value === 'string' ? JSON.stringify(value) : `{${isOpaque(value) ? value.is : value}}`}`;
}

function linesOf(node: TreeNode, showsComponents: boolean): string[] {
  const { kind, name, props, children } = node;
  // The shapes of an icon would fill the page.
  if (kind === 'host' && name === 'svg' && !wholeText(node))
    return [`<svg${attribute(['className', props.className ?? ''])} />`];
  const inside = children.flatMap((child) => linesOf(child, showsComponents));
  if (kind === 'text') return [name];
  if (kind !== 'host' && !showsComponents) return inside;
  const opening = `<${name}${Object.entries(props).map(attribute).join('')}`;
  const content = inside.length > 0 || isOpaque(props.children) ? inside : [props.children ?? []].flat().map(String);
  return content.length === 0
    ? [`${opening} />`]
    : [`${opening}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}

function pageOf({ file }: Trial, index: number): string | undefined {
  const evidence = file.readEvidence();
  const { sites, tests } = file.opened.plan;
  const { start = 0, end = 0 } = tests.find((test) => test.index === index) ?? {};
  const lastOf = (some: typeof sites): Observation | undefined =>
    some.flatMap((site) => evidence?.observations(site, index).slice(-1) ?? []).at(-1);
  const seen = lastOf(sites.filter((site) => start <= site.start && site.end <= end)) ?? lastOf(sites);
  const roots = seen?.real ?? seen?.roots ?? [];
  const isShallow = seen?.real === undefined && seen?.whyNotReal !== undefined;
  const lines = roots.flatMap((root) => linesOf(root, isShallow));
  if (lines.length === 0) return undefined;
  const why = isShallow ? [`{/* Shallow, since the real render ${seen.whyNotReal} */}`] : [];
  return [...why, ...lines.slice(0, mostLines), ...(lines.length > mostLines ? ['…'] : [])].join('\n');
}

/** Runs each such test, in its Enzyme form, on every breakage of its components. */
export async function* handOver(trial: Trial, comparison: Comparison): Steps<Handover[]> {
  const { file, baseline, attempt } = trial;
  const due = attempt.conversion.tests
    .filter(({ isPlain }) => !isPlain)
    .map(({ index }) => ({ index, names: [...new Set(baseline.passesOf(index).map(({ name }) => plainName(name)))] }))
    .filter(({ names }) => names.length > 0);
  const caught = yield* comparison.catchesOf(due.flatMap(({ names }) => names));
  const { text } = file.original;
  const tests = testsOf(new Source(file.path, text));
  const reached = reachedCode({ path: file.path, text });
  return due.map(({ index, names }) => {
    const body = tests.find((test) => test.index === index)?.body?.body;
    const around = (body ? reached({ start: startOf(body), end: endOf(body) }).slice(1) : []).sort(
      (one, other) => startOf(one) - startOf(other),
    );
    const breakages = names.map((name) => caught.get(name));
    return {
      index,
      names,
      surroundings: around.map((node) => text.slice(text.lastIndexOf('\n', startOf(node)) + 1, endOf(node))),
      page: pageOf(trial, index),
      rejections: [...new Map(trial.rejectionsOf(index).map((each) => [each.form, each])).values()],
      breakages: breakages.every((own) => own !== undefined) ? [...new Set(breakages.flat())] : undefined,
    };
  });
}
