// Finds out what a component shows that tests look for and no wrapper holds, so that its absence can be checked in the DOM.
import type { TreeNode } from '../../../model/tree.js';
import contained = require('./contained.cjs');
import log = require('../log.cjs');
import mounting = require('./mounting.cjs');
import observer = require('./observe.cjs');

type Wrapper = Parameters<typeof observer.addRendered>[3];
type Home = Parameters<typeof mounting.fallbacksFor>[0];

/** A load that mocks answer takes a few turns of the promise queue. */
const mostTurns = 12;
const mostTrees = 8;

interface Search {
  readonly home: Home;
  /** Any wrapper of the file, for its adapter. */
  readonly wrapper: Wrapper;
  trees: number;
}

const searches = new Map<number, Search>();
const seen = new Set<string>();

function note(recording: number, nodes: readonly TreeNode[]): void {
  for (const { kind, name } of nodes) if (kind === 'component') seen.add(`${recording} ${name}`);
}

const unseenOf = (recording: number, names: readonly string[] = []): string[] =>
  names.filter((name) => !seen.has(`${recording} ${name}`));

/** Records the first node of each of these names. */
function glimpse(recording: number, rendered: unknown, wrapper: Wrapper, names: readonly string[]): void {
  const tree = observer.newTree();
  observer.addRendered(tree, tree.roots, rendered, wrapper);
  const nodes = names.flatMap(
    (wanted) => tree.nodes.find(({ kind, name }) => kind === 'component' && name === wanted) ?? [],
  );
  note(recording, nodes);
  for (const node of nodes) log.record(recording, [{ glimpse: node }]);
}

/** Looks at a new root for a few turns, without updating the wrapper: a spinner comes and goes between two statements. */
async function watch(value: object, recording: number, home: Home): Promise<void> {
  const wrapper = value as Wrapper;
  const search = searches.get(recording) ?? { home, wrapper: wrapper.root(), trees: 0 };
  searches.set(recording, search);
  if ('dive' in wrapper || wrapper.root() !== wrapper || search.trees++ >= mostTrees) return;
  const renderer = observer.privateOf(wrapper, 'renderer') as { getNode(): unknown };
  try {
    for (let turn = 0; turn < mostTurns && unseenOf(recording, home.fleeting).length > 0; turn++) {
      await Promise.resolve();
      glimpse(recording, renderer.getNode(), wrapper, unseenOf(recording, home.fleeting));
    }
  } catch {
    // The tree is gone.
  }
}

/** The one component of this name that the project's modules export. */
async function exportNamed(name: string, { sources, load }: Home): Promise<unknown> {
  const found = new Set<unknown>();
  for (const module of sources.filter((path) => log.readText(path).includes(name))) {
    await contained(async () => {
      for (const each of Object.values(Object(await load?.(module)) as Record<string, unknown>)) {
        const { displayName, name: own } = Object(each) as { displayName?: string; name?: string };
        if (typeof each === 'function' && (displayName ?? own) === name) found.add(each);
      }
    });
  }
  return found.size === 1 ? [...found][0] : undefined;
}

/** Renders each component that was never seen by itself, and gives it. */
async function* renderUnseen(): AsyncIterable<[type: unknown, { recording: number; name: string; file: string }]> {
  for (const [recording, { home, wrapper }] of searches) {
    for (const name of unseenOf(recording, home.sought)) {
      const type = await exportNamed(name, home);
      if (!type) continue;
      await contained(() => {
        const stage = mounting.mount({ wrapper, around: [], elementsOf: (adapter) => [adapter.createElement(type)] });
        glimpse(recording, stage.rendered(), wrapper, [name]);
        return stage.unmount;
      });
      yield [type, { recording, name, file: home.file }];
    }
  }
  searches.clear();
}

export = { note, watch, renderUnseen };
