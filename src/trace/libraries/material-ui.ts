// Material-UI up to version 4 ships `createMount` and `createShallow`, which give Enzyme's renderers.
import type { Renderer, Value } from '../types.js';
import { native } from '../values.js';
import { enzymeRenderer } from './enzyme.js';

/** The name under which the trace mentions such a function. */
export const rendererMaker = 'enzyme-maker';

const renderers = new Map<string, Renderer>([
  ['createMount', 'mount'],
  ['createShallow', 'shallow'],
  ['createRender', 'render'],
]);

/** With options, as in `createShallow({ dive: true })`, the renderer does more than Enzyme's, and is not followed. */
export function materialUiExport(specifier: string, name: string): Value {
  const renderer = /^(?:@material-ui\/core|material-ui)\/test-utils$/.test(specifier) && renderers.get(name);
  if (!renderer) return undefined;
  return native(rendererMaker, (machine, args, site) =>
    args.length === 0
      ? enzymeRenderer(renderer)
      : machine.call({ kind: 'unknown', path: `${specifier}:${name}` }, args, site),
  );
}
