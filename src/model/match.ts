import type { Attribute, Compound, Selector } from '../syntax/selector.js';
import { allNodes, isOpaque, lineOf, propOf, type Maybe, type Observation, type TreeNode } from './tree.js';

export type NodeTest = (node: TreeNode) => Maybe;

export function allOf(answers: readonly Maybe[]): Maybe {
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

export function hasClass(node: TreeNode, name: string): Maybe {
  const value = propOf(node, 'className');
  if (!isOpaque(value)) return typeof value === 'string' && value.includes(name) && value.split(/\s+/).includes(name);
  if (value.sure?.includes(name)) return true;
  return value.is !== 'unknown' || value.words?.includes(name) === false ? false : undefined;
}

export function matchesAttribute(node: TreeNode, { name, operator, value: wanted }: Attribute): Maybe {
  const value = propOf(node, name);
  if (isOpaque(value) && value.is === 'unknown') return undefined;
  if (!operator) return value !== undefined;
  if (operator === '=') return Object.is(value, wanted);
  if (typeof value !== 'string' || typeof wanted !== 'string') return false;
  if (operator === '~=') return value.split(' ').includes(wanted);
  if (operator === '|=') return value === wanted || value.startsWith(`${wanted}-`);
  return wanted !== '' && value[operator === '^=' ? 'startsWith' : operator === '$=' ? 'endsWith' : 'includes'](wanted);
}

/** A component whose name the source does not show has the empty name. */
export function matchesCompound(node: TreeNode, { type, classes, attributes, pseudos }: Compound): Maybe {
  if (node.kind === 'text' || node.kind === 'unseen') return false;
  if (type !== undefined && node.name !== '' && node.name !== type) return false;
  if (type !== undefined && node.name === '' && node.kind === 'component' && /^[a-z\d]+$/.test(type)) return false;
  return allOf([
    type === undefined || node.name !== '' || undefined,
    pseudos.length === 0 || undefined,
    ...classes.map((name) => hasClass(node, name)),
    ...attributes.map((attribute) => matchesAttribute(node, attribute)),
  ]);
}

/** Those of the candidates that pass. */
export function narrow(from: Observation, candidates: readonly TreeNode[], test: NodeTest): Observation {
  let { unsure, partial } = from;
  const nodes = [...new Set(candidates)].filter((node) => {
    if (node.kind === 'unseen') return !(partial = true);
    const answer = test(node);
    if (answer === undefined) unsure = true;
    return answer !== false;
  });
  return { roots: from.roots, nodes, unsure: unsure && nodes.length > 0, partial };
}

function laterSiblings(node: TreeNode, roots: readonly TreeNode[]): readonly TreeNode[] {
  const siblings = lineOf(node, roots)[1]?.children ?? [];
  return siblings.slice(siblings.indexOf(node) + 1);
}

/** What Enzyme's `find` gives, which may be the starting nodes themselves. */
export function findSelector(from: Observation, selector: Selector): Observation {
  const result = selector.reduce((found, compound) => {
    const test: NodeTest = (node) => matchesCompound(node, compound);
    if (compound.combinator === undefined) return narrow(found, allNodes(found.nodes), test);
    const children = found.nodes.flatMap((node) => node.children);
    if (compound.combinator === ' ') return narrow(found, allNodes(children), test);
    if (compound.combinator === '>') return narrow(found, children, test);
    const siblings = found.nodes.flatMap((node) => laterSiblings(node, found.roots));
    return narrow({ ...found, unsure: true }, siblings, test);
  }, from);
  // A class or an attribute that the source gives to its own elements is taken to be theirs alone.
  const last = selector.at(-1);
  const isOwn =
    last && last.classes.length + last.attributes.length > 0 && result.nodes.every(({ kind }) => kind === 'host');
  return isOwn && result.nodes.length > 0 && !result.unsure && !from.partial ? { ...result, partial: false } : result;
}
