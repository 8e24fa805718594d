interface StyleElement {
  readonly textContent: string | null;
  readonly childNodes: { readonly length: number };
  readonly sheet?: { readonly cssRules?: ArrayLike<{ readonly cssText: string }> } | null;
}

const page = globalThis as { document?: { head?: { getElementsByTagName?(name: string): ArrayLike<StyleElement> } } };
const sizes = new WeakMap<object, string>();
const classes = new Set<string>();

/** The classes in the style sheets that code has added to the document. A styling library puts those that it makes up there. */
export = function styledClasses(): ReadonlySet<string> {
  for (const style of Array.from(page.document?.head?.getElementsByTagName?.('style') ?? [])) {
    const rules = style.sheet?.cssRules ?? [];
    const size = `${style.childNodes.length} ${rules.length}`;
    if (sizes.get(style) === size) continue;
    sizes.set(style, size);
    const text = style.textContent?.trim() || Array.from(rules, ({ cssText }) => cssText).join('\n');
    // A class that only narrows a rule, as `active` in `.a1b2.active`, is the author's.
    for (const [, name = ''] of text.matchAll(/(?:^|[{};,/])\s*\.([\w-]+)/g)) classes.add(name);
  }
  return classes;
};
