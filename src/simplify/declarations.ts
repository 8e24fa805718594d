import { dottedName, endOf, keyName, startOf } from '../syntax/ast.js';
import { isChanged, type Simplification } from './rule.js';

/** `const { title } = { title: link.getAttribute('title') }` is `const title = link.getAttribute('title')`. */
export const splitPattern: Simplification = (node, draft) => {
  const [declarator, other] = node.type === 'VariableDeclaration' ? node.declarations : [];
  const { id, init } = declarator ?? {};
  if (node.type !== 'VariableDeclaration' || other || id?.type !== 'ObjectPattern' || id.typeAnnotation) return [];
  if (init?.type !== 'ObjectExpression' || !isChanged(draft, init)) return [];
  const { source, style } = draft;
  const lines = id.properties.map((taken, at) => {
    const given = init.properties[at];
    const name = taken.type === 'ObjectProperty' ? dottedName(taken.value) : undefined;
    const fits = name && given?.type === 'ObjectProperty' && keyName(given) === keyName(taken);
    return fits && `${node.kind} ${name} = ${source.slice(given.value)}`;
  });
  const text = lines.join(style.semicolon + style.newline + source.indentOf(node));
  return lines.length === init.properties.length && lines.every(Boolean)
    ? [{ start: startOf(node), end: endOf(init), text }]
    : [];
};
