import type { Evidence, RecordingPlan, Span } from '../evidence/evidence.js';
import { allNodes, type Observation, type TreeNode } from '../model/tree.js';
import { addTo } from '../groups.js';
import type { RecordingLine } from './events.js';
import { readLines } from './log-file.js';

const keyOf = (site: Span | undefined, test: number | undefined): string => `${site?.start}:${site?.end}:${test}`;

/** Reads what the recorder wrote about one file. */
export function readEvidence(path: string, plan: RecordingPlan): Evidence {
  const trees = new Map<string, { roots: readonly TreeNode[]; all: readonly TreeNode[] }>();
  const observations = new Map<string, Observation[]>();
  for (const line of readLines<RecordingLine>(path).lines) {
    if ('roots' in line) {
      trees.set(line.tree, { roots: line.roots, all: allNodes(line.roots) });
      continue;
    }
    const { roots = [], all = [] } = trees.get(line.tree) ?? {};
    const observation = { roots, nodes: line.nodes.flatMap((at) => all[at] ?? []), partial: line.partial };
    addTo(observations, keyOf(plan.sites[line.site], line.test), observation);
  }
  return { observations: (site, test) => observations.get(keyOf(site, test)) ?? [] };
}
