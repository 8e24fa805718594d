// An element that no query finds may hold one that a query does, such as a field's group and its label.
import { chooseQuery, type Goal, type Query, type QuerySettings } from '../../evidence/queries.js';
import { hasClass } from '../../model/match.js';
import { allNodes, lineOf, type TreeNode } from '../../model/tree.js';

const mostTries = 8;

const below = ({ children }: TreeNode): TreeNode[] => allNodes(children).filter(({ kind }) => kind === 'host');

/** A query for something inside each goal's one target, and the class by which `closest` gets from there to the target. */
export function landmarkFor(
  goals: readonly Goal[],
  classes: readonly string[],
  settings: QuerySettings,
  canWrite: (query: Query) => boolean,
): { readonly query: Query; readonly selector: string } | undefined {
  const targets = goals.flatMap((goal) => (goal.targets.length === 1 ? goal.targets : []));
  const count = targets.length === goals.length ? Math.min(mostTries, ...targets.map((each) => below(each).length)) : 0;
  const namesItself = (query: Query): boolean => canWrite(query) && (query.by !== 'Role' || query.name !== undefined);
  for (let at = 0; at < count; at++) {
    const marks = targets.map((target) => below(target)[at] as TreeNode);
    const leadsBack = (name: string): boolean =>
      goals.every(({ roots }, index) => {
        const isEnd = (node: TreeNode): boolean =>
          node.kind === 'portal' || (node.kind === 'host' && hasClass(node, name) === true);
        return lineOf(marks[index] as TreeNode, roots).find(isEnd) === targets[index];
      });
    const name = classes.find(leadsBack);
    const inside = goals.map((goal, index) => ({ ...goal, targets: marks.slice(index, index + 1) }));
    const query = name === undefined ? undefined : chooseQuery(inside, settings, namesItself);
    if (query) return { query, selector: `.${name}` };
  }
  return undefined;
}
