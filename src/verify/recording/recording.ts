import type { Evidence, RecordingPlan, Span } from '../../evidence/evidence.js';
import { withoutDates } from '../../evidence/dates.js';
import { allNodes, type Observation, type TreeNode } from '../../model/tree.js';
import { addTo, groupBy } from '../../collections/groups.js';
import { remembered } from '../../collections/remembered.js';
import type { RealRendering, RecordingLine } from '../runner/events.js';
import { readLines } from '../runner/log-file.js';

const anyTest = -1;

const keyOf = (site: Span | undefined, test: number | undefined): string => `${site?.start}:${site?.end}:${test}`;

/** A copy of a shallow tree whose nodes have their positions as ids, as their counterparts in its real rendering do. */
function numbered(roots: readonly TreeNode[]): TreeNode[] {
  let next = 0;
  const copy = (node: TreeNode): TreeNode => ({ ...node, id: next++, children: node.children.map(copy) });
  return roots.map(copy);
}

/** Reads what the recorder wrote about one file. */
export function readEvidence(path: string, plan: RecordingPlan, readsMachine = false): Evidence {
  const steady = (roots: readonly TreeNode[]): readonly TreeNode[] => (readsMachine ? withoutDates(roots) : roots);
  const { lines } = readLines<RecordingLine>(path);
  const trees = new Map(lines.flatMap((line) => ('roots' in line ? [[line.tree, steady(line.roots)]] : [])));
  const reals = new Map(lines.flatMap((line) => ('tree' in line || !('real' in line) ? [] : [[line.real, line]])));
  const variations = new Map(lines.flatMap((line) => ('variation' in line ? [[line.variation, line]] : [])));
  const treeOf = remembered((tree: string) =>
    remembered((real: RealRendering | undefined) => {
      const written = trees.get(tree) ?? [];
      const mounted = real?.mounted && steady(real.mounted);
      const roots = mounted ? numbered(written) : written;
      return {
        roots,
        all: allNodes(roots),
        real: mounted,
        realWrapper: real?.realWrapper,
        stubs: real?.stubs,
        whyNotReal: real?.whyNotReal,
      };
    }),
  );
  const observations = new Map<string, Observation[]>();
  const origins = new Map<string, Span[]>();
  const strings = new Map<string, string[]>();
  const [tests, ran] = [new Set<unknown>(), new Set<string>()];
  for (const line of lines) {
    if ('branches' in line) {
      tests.add(line.test);
      for (const [site, value] of line.strings) addTo(strings, keyOf(plan.sites[site], line.test), value);
      for (const at of line.branches)
        ran.add(keyOf(plan.branches?.[at], line.test)).add(keyOf(plan.branches?.[at], anyTest));
    }
    if (!('site' in line)) continue;
    const { all, ...tree } = treeOf(line.tree)(reals.get(line.real ?? -1));
    const { partial, isLate, methods, varied } = line;
    const observation = {
      ...{ ...tree, partial, isLate, methods, nodes: line.nodes.flatMap((at) => all[at] ?? []) },
      variations:
        varied && Object.fromEntries(Object.entries(varied).map(([key, at = -1]) => [key, variations.get(at)])),
    };
    const [key, origin] = [keyOf(plan.sites[line.site], line.test), plan.sites[line.origin ?? -1]];
    addTo(observations, key, observation);
    if (origin && !origins.get(key)?.includes(origin)) addTo(origins, key, origin);
  }
  const components = groupBy(
    lines.filter((line) => 'component' in line),
    ({ component }) => component,
  );
  return {
    glimpses: lines.flatMap((line) => ('glimpse' in line ? line.glimpse : [])),
    spyTarget(name, namesake) {
      const all = components.get(name)?.filter((each) => (namesake ?? each.namesake) === each.namesake) ?? [];
      const isOne = new Set(all.map((each) => each.namesake)).size === 1;
      return isOne ? (all.find(({ spy }) => spy?.module) ?? all[0])?.spy : undefined;
    },
    observations: (site, test) => observations.get(keyOf(site, test)) ?? [],
    origins: (site, test) => origins.get(keyOf(site, test)) ?? [],
    strings: (site, test) => strings.get(keyOf(site, test)) ?? [],
    skips: (branch, test) => tests.has(test) && ran.has(keyOf(branch, anyTest)) && !ran.has(keyOf(branch, test)),
  };
}

/** Whether a shallow tree of a recording threw when it was rendered for real. */
export const hasRealTrouble = (path: string): boolean =>
  readLines<RecordingLine>(path).lines.some(
    (line) => 'stubs' in line || ('whyNotReal' in line && line.whyNotReal?.startsWith('throws')),
  );
