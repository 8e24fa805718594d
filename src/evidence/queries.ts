import type { QueryStyle } from '../model/conversion.js';
import { allOf } from '../model/match.js';
import { attributeOf, folded, hasRole, isHidden, labelOf, nameOf, ownTextOf, roleOf, type Known } from './roles.js';
import { allNodes, lineOf, type Maybe, type TreeNode } from '../model/tree.js';

/** One of Testing Library's queries, less its `getBy` or `queryAllBy`. */
export interface Query {
  readonly by: 'Role' | 'LabelText' | 'PlaceholderText' | 'Text' | 'AltText' | 'Title' | 'TestId';
  readonly value: string;
  readonly name?: string;
  readonly level?: number;
  readonly selector?: string;
}

/** A query has to find exactly these elements, among the scope's. */
export interface Goal {
  readonly roots: readonly TreeNode[];
  readonly scope: readonly TreeNode[];
  readonly targets: readonly TreeNode[];
}

export interface QuerySettings {
  readonly style: QueryStyle;
  readonly testIdAttribute: string;
  readonly isShallow: boolean;
  /** The test reads the element's text, which must then not be what finds it. */
  readonly readsText: boolean;
  /** Another tree in the document may have the same ids, and a label would then name that one's field. */
  readonly sharesIds?: boolean;
}

const longestText = 60;
const attributes = { PlaceholderText: 'placeholder', AltText: 'alt', Title: 'title' } as const;

const equals = (known: Known, value: string): Maybe =>
  known === undefined ? undefined : known !== null && folded(known) === value;

function matches(query: Query, node: TreeNode, roots: readonly TreeNode[], settings: QuerySettings): Maybe {
  const isStub = node.kind === 'component' && settings.isShallow;
  if (node.kind !== 'host' && !(isStub && (query.by === 'TestId' || query.by === 'Text'))) return false;
  if (query.by === 'AltText' && !/^(?:img|input|area)$/.test(node.name)) return false;
  if (query.selector && node.name !== query.selector) return false;
  switch (query.by) {
    case 'Role': {
      const role = hasRole(node, query.value);
      if (role === false || (query.level && node.name !== `h${query.level}`)) return false;
      const hidden = isHidden(node, roots);
      return allOf([
        role,
        hidden === undefined ? undefined : !hidden,
        query.name === undefined || equals(nameOf(node, roots), query.name),
      ]);
    }
    case 'LabelText':
      return equals(labelOf(node, roots), query.value);
    case 'Text':
      return equals(ownTextOf(node, settings.isShallow), query.value);
    default:
      return equals(
        attributeOf(node, query.by === 'TestId' ? settings.testIdAttribute : attributes[query.by]),
        query.value,
      );
  }
}

/** A query by role alone could match anything in an unseen node; one that names its element is taken not to. */
const isSpecific = (query: Query): boolean => query.by !== 'Role' || query.name !== undefined;

export function findsExactly(query: Query, { roots, scope, targets }: Goal, settings: QuerySettings): boolean {
  // A text query also finds the element that it starts from.
  const around: TreeNode = { kind: 'host', name: 'div', props: {}, children: scope };
  if (query.by === 'Text' && matches(query, around, roots, settings)) return false;
  const wanted = new Set(targets);
  const nodes = allNodes(scope);
  const fits = (node: TreeNode): boolean => {
    if (node.kind === 'unseen') return isSpecific(query);
    const answer = matches(query, node, roots, settings);
    // Text that the source does not show is taken to differ from the target's.
    return answer === wanted.has(node) || (answer === undefined && query.by === 'Text' && !wanted.has(node));
  };
  return nodes.filter((node) => wanted.has(node)).length === wanted.size && nodes.every(fits);
}

function candidatesFor(node: TreeNode, roots: readonly TreeNode[], settings: QuerySettings): Query[] {
  const by = (kind: Query['by'], value: Known, more?: Partial<Query>): Query[] =>
    value && value.length <= longestText && value === folded(value) && !value.includes('_css_')
      ? [{ by: kind, value, ...more }]
      : [];
  const role = settings.style === 'role' && !/^(?:presentation|none)$/.test(roleOf(node) ?? '') ? roleOf(node) : null;
  const level = /^h\d$/.test(node.name) && role === 'heading' ? Number(node.name[1]) : undefined;
  const isNamedById =
    ['id', 'aria-labelledby'].some((each) => attributeOf(node, each) !== null) && !node.props['aria-label'];
  const label = settings.sharesIds && isNamedById ? null : labelOf(node, roots);
  const name = settings.readsText || label !== labelOf(node, roots) ? null : nameOf(node, roots);
  const selector = settings.style === 'text' && node.kind === 'host' ? node.name : undefined;
  return [
    ...(name && name.length <= longestText ? by('Role', role, { name, level }) : []),
    ...by('LabelText', label),
    ...by('PlaceholderText', attributeOf(node, 'placeholder')),
    ...by('Role', role, { level }),
    ...(settings.readsText ? [] : by('Text', ownTextOf(node, settings.isShallow), { selector })),
    ...by('AltText', attributeOf(node, 'alt')),
    ...by('Title', attributeOf(node, 'title')),
    ...by('TestId', attributeOf(node, settings.testIdAttribute)),
  ];
}

/** The first query, in Testing Library's order of priority, that reaches every goal. */
export function chooseQuery(
  goals: readonly Goal[],
  settings: QuerySettings,
  canWrite: (query: Query) => boolean,
): Query | undefined {
  const sample = goals.find(({ targets }) => targets.length > 0);
  const [node] = sample?.targets ?? [];
  if (!sample || !node) return undefined;
  return candidatesFor(node, sample.roots, settings).find(
    (query) => canWrite(query) && goals.every((goal) => findsExactly(query, goal, settings)),
  );
}

/** Whether a node is there any number of times. */
export const isRepeated = (node: TreeNode, roots: readonly TreeNode[]): boolean =>
  lineOf(node, roots).some(({ doubt }) => doubt === 'many');
