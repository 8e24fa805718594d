// Catches sight of a component that comes and goes between two statements of a test, such as a spinner.
import log = require('../log.cjs');
import observer = require('./observe.cjs');

type Wrapper = Parameters<typeof observer.addRendered>[3];

/** A load that mocks answer takes a few turns of the promise queue. */
const mostTurns = 12;
const mostTrees = 8;

/** How many trees were watched for each name of each recording, or infinity once it was seen. */
const tries = new Map<string, number>();

/** Looks at a new root for a few turns, without updating the wrapper, and records the first of each component. */
export = async function watchFor(names: readonly string[], value: object, recording: number): Promise<void> {
  const wrapper = value as Wrapper;
  const triesOf = (name: string): number => tries.get(`${recording} ${name}`) ?? 0;
  const wanted = new Set(names.filter((name) => triesOf(name) < mostTrees));
  if (wanted.size === 0 || 'dive' in wrapper || wrapper.root() !== wrapper) return;
  for (const name of wanted) tries.set(`${recording} ${name}`, triesOf(name) + 1);
  const renderer = observer.privateOf(wrapper, 'renderer') as { getNode(): unknown };
  for (let turn = 0; turn < mostTurns && wanted.size > 0; turn++) {
    await undefined;
    const tree = observer.newTree();
    try {
      observer.addRendered(tree, tree.roots, renderer.getNode(), wrapper);
    } catch {
      return;
    }
    for (const glimpse of tree.nodes.filter(({ kind, name }) => kind === 'component' && wanted.delete(name))) {
      tries.set(`${recording} ${glimpse.name}`, Infinity);
      log.record(recording, [{ glimpse }]);
    }
  }
};
