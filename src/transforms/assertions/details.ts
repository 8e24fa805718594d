import type { Detail, Need } from '../../model/needs.js';
import { lineOf, type TreeNode } from '../../model/tree.js';
import type { RuleContext } from '../rule-context.js';

/** A prop of an element, known by the way from the root to that element, which is the same in each test that meets it. */
export function detailOf(node: TreeNode, roots: readonly TreeNode[], prop: string): Detail {
  const line = lineOf(node, roots);
  const steps = line.map((each, at) => {
    const namesakes = (line[at + 1]?.children ?? roots).filter(({ name }) => name === each.name);
    // The items of a list come from one element of the source.
    return `${each.name} ${each.hasKey ? '' : namesakes.indexOf(each)}`;
  });
  return { key: `${steps.join('<')} ${prop}`, prop, owner: node.name };
}

/** What a form needs that no longer checks something: `--prefer-plain`, unless that is only these details. */
export const lettingGo = ({ options }: RuleContext, what: string, details: readonly Detail[]): Need[] =>
  options.preferPlain || details.length === 0 ? [{ is: 'loss', what }] : [{ is: 'lets-go', details }, { is: 'judge' }];
