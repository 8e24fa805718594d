import { allNodes, isOpaque, lineOf, propOf, type Maybe, type TreeNode } from '../model/tree.js';

/** A string that the facts show, null where there is none, undefined where they do not show it. */
export type Known = string | null | undefined;

const words = (text: string): string[] => text.split(' ');

/** Tags whose role does not depend on their attributes or their place, in any version of Testing Library. */
export const plainRoles: Readonly<Record<string, string>> = {
  ...Object.fromEntries(words('h1 h2 h3 h4 h5 h6').map((tag) => [tag, 'heading'])),
  ...Object.fromEntries(words('article button dialog figure main option table').map((tag) => [tag, tag])),
  ...{ aside: 'complementary', fieldset: 'group', hr: 'separator', li: 'listitem', nav: 'navigation', ol: 'list' },
  ...{ output: 'status', progress: 'progressbar', textarea: 'textbox', tr: 'row', td: 'cell', ul: 'list' },
};

export const tableParts: ReadonlySet<string> = new Set('tr td th tbody thead tfoot caption colgroup col'.split(' '));

/** Roles that a tag has only in some versions of Testing Library, or only in some places. */
const occasionalRoles: Readonly<Record<string, string>> = {
  ...Object.fromEntries(words('blockquote caption code form mark math meter strong time').map((tag) => [tag, tag])),
  ...{ address: 'group', details: 'group', optgroup: 'group', menu: 'list', area: 'link', datalist: 'listbox' },
  ...{ header: 'banner', footer: 'contentinfo', section: 'region', summary: 'button', p: 'paragraph' },
  ...{ dd: 'definition', dt: 'term', dfn: 'term', th: 'cell columnheader rowheader' },
};

const inputRoles: Readonly<Record<string, string>> = {
  ...Object.fromEntries(words('text email tel url').map((type) => [type, 'textbox'])),
  ...Object.fromEntries(words('button submit reset image').map((type) => [type, 'button'])),
  ...{ checkbox: 'checkbox', radio: 'radio', range: 'slider', number: 'spinbutton', search: 'searchbox' },
};

const namedByContent = new Set(
  words('button cell checkbox columnheader rowheader heading link menuitem option radio switch tab tooltip treeitem'),
);
const labelled = new Set(words('input select textarea'));
const inline = new Set(words('a abbr b code em i small span strong sub sup u'));

export function attributeOf(node: TreeNode, name: string): Known {
  const value = propOf(node, name);
  return isOpaque(value) ? undefined : value === undefined || value === null ? null : String(value);
}

export function roleOf(node: TreeNode): Known {
  if (node.kind !== 'host') return null;
  const given = attributeOf(node, 'role');
  if (given !== null) return given?.includes(' ') ? undefined : given;
  const present = (name: string, role: string): Known => {
    const value = attributeOf(node, name);
    return value ? role : value === null ? null : undefined;
  };
  if (node.name === 'a') return present('href', 'link');
  if (/^t(?:head|body|foot)$/.test(node.name)) return 'rowgroup';
  if (node.name === 'th')
    return node.props.scope === 'col' ? 'columnheader' : node.props.scope === 'row' ? 'rowheader' : undefined;
  if (node.name === 'img') return attributeOf(node, 'alt') === '' ? undefined : 'img';
  if (node.name === 'select') return node.props.multiple || node.props.size ? undefined : 'combobox';
  if (node.name !== 'input') return Object.hasOwn(plainRoles, node.name) ? plainRoles[node.name] : null;
  const type = attributeOf(node, 'type');
  return type === undefined || node.props.list ? undefined : (inputRoles[type ?? 'text'] ?? null);
}

/** Whether a query for this role finds a node. */
export function hasRole(node: TreeNode, role: string): Maybe {
  const own = roleOf(node);
  if (own) return own === role;
  const occasional = Object.hasOwn(occasionalRoles, node.name) ? occasionalRoles[node.name] : undefined;
  if (occasional && attributeOf(node, 'role') === null) return words(occasional).includes(role) ? undefined : false;
  return own === null ? false : undefined;
}

function hides(node: TreeNode): Maybe {
  if (node.kind !== 'host') return false;
  const [hidden, aria, style] = [propOf(node, 'hidden'), attributeOf(node, 'aria-hidden'), propOf(node, 'style')];
  if (hidden === true || aria === 'true') return true;
  const mayHide =
    isOpaque(style) && (style.is === 'unknown' || style.keys?.some((key) => /^(?:display|visibility|\*)$/.test(key)));
  return hidden || aria === undefined || mayHide || node.name === 'dialog' ? undefined : false;
}

/** Whether role queries pass over a node. */
export function isHidden(node: TreeNode, roots: readonly TreeNode[]): Maybe {
  const answers = lineOf(node, roots).map(hides);
  return answers.includes(true) ? true : answers.includes(undefined) ? undefined : false;
}

export const folded = (text: string): string => text.replace(/\s+/g, ' ').trim();

const seam = '\u0001';

function partsOf(node: TreeNode): string | undefined {
  let text = '';
  for (const child of node.children) {
    if (child.kind === 'host' && (hides(child) === true || labelled.has(child.name))) continue;
    if (child.kind === 'unseen' || child.kind === 'portal' || (child.kind === 'text' && child.open)) return undefined;
    const isOdd =
      child.kind === 'host' &&
      (hides(child) !== false || ['aria-label', 'title', 'alt'].some((name) => child.props[name]));
    const part = child.kind === 'text' ? child.name : isOdd ? undefined : partsOf(child);
    if (part === undefined || (part !== '' && child.doubt)) return undefined;
    // Versions of jsdom differ over which elements are inline, and so over the spaces around them.
    text +=
      child.kind !== 'host' || part === '' ? part : inline.has(child.name) ? `${seam}${part}${seam}` : ` ${part} `;
  }
  return text;
}

/** The text that names an element. Only plain content is read, since browsers differ over the rest. */
function contentOf(node: TreeNode): string | undefined {
  const parts = partsOf(node);
  const joined = parts?.replaceAll(seam, '');
  return joined !== undefined && folded(joined) === folded(parts?.replaceAll(seam, ' ') ?? '') ? joined : undefined;
}

const isLabelable = ({ kind, name }: TreeNode): boolean =>
  kind === 'host' && (labelled.has(name) || /^(?:button|meter|output|progress)$/.test(name));

/** A field's `<label>` elements, where they are known. */
function labelsFor(node: TreeNode, roots: readonly TreeNode[]): TreeNode[] | undefined {
  const id = attributeOf(node, 'id');
  const all = allNodes(roots).filter(({ kind, name }) => kind === 'host' && name === 'label');
  if (all.length > 0 && (id === undefined || all.some((label) => attributeOf(label, 'htmlFor') === undefined)))
    return undefined;
  return all.filter((label) => {
    const target = attributeOf(label, 'htmlFor');
    return target === null ? allNodes(label.children).find(isLabelable) === node : target === id;
  });
}

/** The content of a field's one `<label>`, with that label. Null where it has none. */
function ownLabelOf(node: TreeNode, roots: readonly TreeNode[]): [text: string, label: TreeNode] | null | undefined {
  const labels = isLabelable(node) ? labelsFor(node, roots) : [];
  const [label] = labels ?? [];
  if (!labels || !label) return labels && null;
  const id = attributeOf(node, 'id');
  const sharesId = allNodes(roots).some(
    (other) => other !== node && other.kind === 'host' && id && other.props.id === id,
  );
  const holdsOther = allNodes(label.children).some((other) => other !== node && isLabelable(other));
  const isPlain = labels.length === 1 && !label.doubt && !sharesId && !holdsOther && hides(label) === false;
  const text = isPlain && attributeOf(label, 'aria-label') === null ? contentOf(label) : undefined;
  return text === undefined ? undefined : [folded(text), label];
}

/** The text of a field's `<label>`, or its `aria-label`. */
export function labelOf(node: TreeNode, roots: readonly TreeNode[]): Known {
  if (node.kind !== 'host') return null;
  if (attributeOf(node, 'aria-labelledby') !== null) return undefined;
  const aria = attributeOf(node, 'aria-label');
  if (aria !== null) return (aria && folded(aria)) || undefined;
  const own = ownLabelOf(node, roots);
  // A query by label reads hidden text too, and sets no spaces around blocks.
  const written = (below: TreeNode): string =>
    below.kind === 'text' ? below.name : isLabelable(below) ? '' : below.children.map(written).join('');
  return own && (folded(written(own[1])) === own[0] ? own[0] : undefined);
}

/** The plain content of the one element that `aria-labelledby` points to. */
function referredName(id: Known, roots: readonly TreeNode[]): string | undefined {
  const [label, other] = id ? allNodes(roots).filter((each) => each.kind === 'host' && each.props.id === id) : [];
  const isPlain = label && !other && isHidden(label, roots) === false && !allNodes([label]).some(isLabelable);
  const isNamed = ['aria-label', 'title'].some((name) => label && attributeOf(label, name) !== null);
  return (isPlain && !isNamed && !label.doubt && folded(contentOf(label) ?? '')) || undefined;
}

/** Some versions of Testing Library put an element's title before its content, and also a label's. */
function hasOtherTitle(node: TreeNode, content: string): boolean {
  const title = attributeOf(node, 'title');
  return title !== null && title !== content;
}

/** The accessible name. */
export function nameOf(node: TreeNode, roots: readonly TreeNode[]): Known {
  const reference = node.kind === 'host' ? attributeOf(node, 'aria-labelledby') : null;
  if (reference !== null) return referredName(reference, roots);
  const isOfLabel = node.kind === 'host' && attributeOf(node, 'aria-label') === null;
  const label = (isOfLabel && ownLabelOf(node, roots)?.[0]) || labelOf(node, roots);
  const isButton = node.name === 'input' && /^(?:submit|button|reset|image)$/.test(attributeOf(node, 'type') ?? '');
  if (label === undefined || (label && node.props['aria-label'])) return label;
  if (label !== null)
    return isButton || labelsFor(node, roots)?.some((each) => hasOtherTitle(each, label)) ? undefined : label;
  if (node.name === 'img')
    return attributeOf(node, 'alt') || (attributeOf(node, 'title') === null ? attributeOf(node, 'alt') : undefined);
  if (isButton) return attributeOf(node, 'value') ?? undefined;
  const role = roleOf(node);
  if (role === undefined) return undefined;
  const isNamedByContent = namedByContent.has(role ?? '') || node.name === 'summary';
  // The value of a field would be a part of the name.
  if (isNamedByContent && allNodes(node.children).some(isLabelable)) return undefined;
  const content = isNamedByContent ? contentOf(node) : '';
  return content === undefined || hasOtherTitle(node, folded(content)) ? undefined : folded(content) || null;
}

/** The text directly inside an element, which is what text queries read. */
export function ownTextOf(node: TreeNode, isShallow: boolean): Known {
  const isButton = node.name === 'input' && /^(?:submit|button|reset)$/.test(attributeOf(node, 'type') ?? '');
  if (isButton) return attributeOf(node, 'value');
  const below = (above: TreeNode): TreeNode[] =>
    above.children.flatMap((child) => (child.kind === 'component' && !isShallow ? below(child) : child));
  const parts = below(node).filter(({ kind }) => kind === 'text' || kind === 'unseen');
  if (parts.some((part) => part.kind === 'unseen' || part.open || part.doubt)) return undefined;
  return folded(parts.map(({ name }) => name).join('')) || null;
}
