import type { TreeNode } from './tree.js';

/** styled-components, Emotion, JSS (`Button-root-12`) and CSS modules mark the classes that they make up, or end them in a hash. */
const generated = /(?:^|-)(?:sc|css)-|^jss|^\w*[A-Z]\w*-\w+-\d+$|[_-](?=[a-z]*\d)(?=\d*[a-z])[a-z\d]{5,}$|^undefined$/;

export const allClasses = ({ props: { className } }: TreeNode): string[] =>
  typeof className === 'string' ? className.split(/\s+/).filter(Boolean) : [];

/** An element's classes, without those that a styling library made up: they change with any style, or with the order of imports. */
export function authoredClasses(node: TreeNode): string[] {
  const all = allClasses(node);
  // The hash of a styled component without any rule is in no style sheet. It follows the component's own class.
  const isHash = (at: number): boolean =>
    /(?:^|-)sc-/.test(all[at - 1] ?? '') && /^[a-zA-Z-]{4,8}$/.test(all[at] ?? '');
  return all.filter((name, at) => !generated.test(name) && !node.styled?.includes(name) && !isHash(at));
}
