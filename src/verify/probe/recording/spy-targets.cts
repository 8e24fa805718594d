// Finds out how a test could spy on a component: which module exports it, and which function React calls to render it.
import type { SpyTarget } from '../../../model/tree.js';
import log = require('../log.cjs');
import contained = require('./contained.cjs');
import mounting = require('./mounting.cjs');

type Fields = Record<string, unknown>;
type Home = Parameters<typeof mounting.fallbacksFor>[0];

/** The way from a `memo` or a `forwardRef` to its function. */
function membersOf(type: unknown): string[] {
  const { $$typeof } = Object(type) as Fields;
  const member =
    $$typeof === Symbol.for('react.memo') ? 'type' : $$typeof === Symbol.for('react.forward_ref') && 'render';
  return member ? [member, ...membersOf((type as Fields)[member])] : [];
}

/** An index passes an export on through a getter, so the module that declares it is the one where it can be replaced. */
async function exportOf(type: unknown, name: string, home: Home): Promise<Partial<SpyTarget>> {
  const word = /(\w*)\)*$/.exec(name)?.[1] ?? '';
  const naming = home.sources.filter((path) => log.readText(path).includes(word));
  // A component without a name of its own, such as `ForwardRef`, could be in any module.
  const own = (naming.length > 0 ? naming : [...home.sources]).reverse();
  const isNamedSo = (module: string): number => Number(module.includes(`/${word}`));
  let found: Partial<SpyTarget> = {};
  for (const module of [...own, ...home.packages].sort((one, other) => isNamedSo(other) - isNamedSo(one))) {
    await contained(async () => {
      const exports = Object(await home.load?.(module)) as Fields;
      // A compiler takes what a CommonJS module is for its default export.
      if (exports === type && !found.module) found = { module, exported: 'default' };
      // A second name, such as `_Cart`, is most often there for tests alone.
      const exported = ['default', word, ...Object.keys(exports)].find((key) => exports[key] === type);
      const { writable, configurable } = Object.getOwnPropertyDescriptor(exports, exported ?? '') ?? {};
      // Babel's `import *` gives a copy of any other module.
      const isReplaceable = exports.__esModule ? writable : configurable && Symbol.toStringTag in exports;
      if (exported === undefined || (!isReplaceable && found.isReplaceable)) return;
      const needsCopy = !isReplaceable && exports.__esModule === true && home.loadActual?.(module) === exports;
      if (isReplaceable || needsCopy)
        found = { module, exported, isReplaceable: true, ...(needsCopy && { needsCopy }) };
      else if (!found.module) found = { module, exported };
    });
    if (found.isReplaceable && !found.needsCopy) break;
  }
  return found;
}

const targets = new Map<unknown, SpyTarget | undefined>();

/** Undefined for what React renders by itself, such as a context's provider. */
export = async function spyTargetOf(type: unknown, name: string, home: Home): Promise<SpyTarget | undefined> {
  if (targets.has(type)) return targets.get(type);
  const members = membersOf(type);
  const inner = members.reduce((outer, member) => (outer as Fields)[member], type);
  const isClass = Boolean(Object(Object(inner).prototype).isReactComponent);
  const is = Object(inner)._isMockFunction ? 'spy' : isClass ? 'class' : 'function';
  const statics = is === 'function' ? Object.keys(Object(inner)) : [];
  const fits = typeof inner === 'function' && (members.length === 0 || !isClass);
  const hasStatics = statics.some((key) => !/^(?:propTypes|displayName|WrappedComponent|_.*)$/.test(key));
  targets.set(type, fits ? { is, members, hasStatics, ...(await exportOf(type, name, home)) } : undefined);
  return targets.get(type);
};
