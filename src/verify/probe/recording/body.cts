interface Child {
  remove(): void;
}

const page = globalThis as {
  document?: { body?: { innerHTML: string; children: Iterable<Child>; appendChild(child: Child): void } };
};

const children = (): Child[] => [...(page.document?.body?.children ?? [])];

/** Gives the function that lists the children which the body has gained since. */
function watch(): () => Child[] {
  const before = new Set(children());
  return () => children().filter((child) => !before.has(child));
}

function append(child: Child): void {
  page.document?.body?.appendChild(child);
}

const markup = (): string => page.document?.body?.innerHTML ?? '';

/** The document's body, where the tests have one. */
export = { watch, append, markup };
