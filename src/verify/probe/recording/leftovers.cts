// Tests leave trees mounted and elements in the document. Over hundreds of rounds these would slow down and spoil the rest.

import body = require('./body.cjs');

type Container = { _reactRootContainer?: { unmount?(): void } | null };

const page = globalThis as { Element?: { prototype: object } };
const field = '_reactRootContainer';
let containers: Container[] = [];

/** Starts to note what is left behind, and gives the function that removes it. */
export = function watchLeftovers(): () => void {
  const added = body.watch();
  containers = [];
  // React 16 and 17 keep each root in this field of its container. Before jsdom 16 all files of a process share the
  // prototype, so the setter of an earlier file has to be replaced.
  if (page.Element) {
    Object.defineProperty(page.Element.prototype, field, {
      configurable: true,
      set(this: Container, value: unknown) {
        containers.push(Object.defineProperty(this, field, { value, writable: true, configurable: true }));
      },
    });
  }
  return () => {
    for (const container of containers.splice(0)) {
      try {
        container[field]?.unmount?.();
      } catch {
        // The test never unmounted it, so this is no failure of the test's.
      }
    }
    for (const child of added()) child.remove();
  };
};
