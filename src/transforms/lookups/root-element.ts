import type { JSXElement, Node } from '@babel/types';
import { text, type Code, type Splice } from '../../model/code.js';
import type { Count, Purpose } from '../../model/needs.js';
import type { Step } from '../../model/steps.js';
import { allNodes } from '../../model/tree.js';
import { dottedName } from '../../syntax/ast.js';
import { rootScope } from './document.js';
import { asCount } from '../expressions.js';
import { judged } from './locate.js';
import { allowsQueries, provenQuery } from './queries.js';
import { elementAt, refSplices, withAttributes } from '../rendering/own-jsx.js';
import { stepsAround, type Scene } from '../scene.js';
import { isSubject, type Selection } from './selection.js';

const testIdOf = ({ openingElement: { name } }: JSXElement): string =>
  (name.type === 'JSXMemberExpression'
    ? name.property.name
    : (dottedName({ ...name, type: 'Identifier' } as Node) ?? 'root')
  )
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, '-')
    .toLowerCase();

/** Steps that would see a test id, or that render the element again without it. */
const mindsTestId = (step: Step): boolean =>
  (step.kind === 'read' && ['html', 'outerHtml', 'snapshot', 'props', 'toString', 'debug'].includes(step.what)) ||
  (step.kind === 'act' && step.method === 'setProps');

/** The attributes that a render call's JSX gets: a test id for its root element, and a ref for an instance. */
export function rootSplices(scene: Scene, call: Node): Splice[] {
  const element = scene.formOf({ site: call, part: 'root' }).hasTestId ? elementAt(scene, call) : undefined;
  const testId = element && new Map([[scene.environment.testIdAttribute, testIdOf(element)]]);
  return [...(element && testId ? withAttributes(scene, element, testId) : []), ...refSplices(scene, call)];
}

/** A test id in the test's own JSX, which a component that spreads its props hands on to its root. */
function byTestId(scene: Scene, { site, view }: Selection): Code | undefined {
  const [tree, ...others] = scene.facts.trees(site);
  const element = tree && others.every((other) => other.site === tree.site) ? elementAt(scene, tree.site) : undefined;
  if (!tree || !element || !view || !allowsQueries(scene, site)) return undefined;
  const has = element.openingElement.attributes.some(
    (each) => each.type === 'JSXAttribute' && each.name.name === scene.environment.testIdAttribute,
  );
  const spreads = scene.markupOf(tree).elements[0]?.hasSpread === true;
  if (has || !spreads || stepsAround(scene, tree.site).some(mindsTestId) || !scene.allows('test-id', tree.site))
    return undefined;
  const query = rootScope(scene, view, site)?.method('getByTestId', text(testIdOf(element)));
  return judged(
    query
      ?.shaped('query')
      .needing({ is: 'form', origin: { site: tree.site, part: 'root' }, form: { hasTestId: true } }),
  );
}

/** Whether the source has more elements than were rendered. One could come around the root, where a query would still find it. */
const couldBeWrapped = (scene: Scene, site: Node): boolean =>
  scene.facts
    .trees(site)
    .some((tree) =>
      scene.facts
        .seen(site)
        .some(
          ({ roots }) =>
            scene.markupOf(tree).elements.length >
            allNodes(roots).filter(({ kind }) => kind !== 'text').length - Number(tree.renderer === 'mount'),
        ),
    );

/** A query for the element at the top of a tree, in place of `container.firstChild`. */
export function rootQuery(scene: Scene, root: Selection, count: Count, purpose: Purpose): Code | undefined {
  if (purpose === 'absence' || count === 'all' || scene.facts.renderer(root.site) === 'render') return undefined;
  // Where the root's own tag is the check, a role would be that check over again.
  const query =
    !scene.allows('shown-element', root.site) &&
    purpose !== 'act' &&
    (isSubject(purpose) || couldBeWrapped(scene, root.site))
      ? undefined
      : provenQuery(scene, {
          site: root.site,
          base: root,
          count: 'one',
          purpose: isSubject(purpose) ? 'read' : purpose,
        });
  const found = query ?? byTestId(scene, root);
  return found && asCount(scene, found, 'one', count);
}
