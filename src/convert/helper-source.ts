// The text that a converted copy is made from: a helper module in a form whose helpers are all named exports, cut down to some.
import type { Node } from '@babel/types';
import { groupBy } from '../collections/groups.js';
import { applyEdits, inserting, replacing, type Edit } from '../emit/edits.js';
import { removingWithComments } from '../emit/layout.js';
import { specifierFor } from '../emit/specifiers.js';
import type { Style } from '../emit/style.js';
import {
  callOn,
  closest,
  contains,
  declaredBy,
  dottedName,
  endOf,
  isFunction,
  memberName,
  memberOn,
  parentOf,
  someNode,
  startOf,
  walk,
} from '../syntax/ast.js';
import { isEnzymeModule, moduleOfBinding } from '../syntax/imports.js';
import type { Binding } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import { addedMatchersIn, addedMethodsIn, type AddedMethod } from '../syntax/wrapper-methods.js';
import { spansLines, withoutMargin } from './helper-body.js';
import type { Helper } from './helper-exports.js';
import { functionOf, functionsIn, slotsOf } from './helper-slots.js';

const freeName = (place: Node, preferred: string): string =>
  someNode(place, (node) => dottedName(node) === preferred) ? freeName(place, `${preferred}2`) : preferred;

/** A method of Enzyme's wrappers as a function that takes its wrapper first. */
function asFunction(
  source: Source,
  { name, value, given, isShallow }: AddedMethod,
  all: readonly AddedMethod[],
): string {
  const parameter = freeName(value, 'wrapper');
  const opening = source.text.indexOf('(', startOf(value)) + 1;
  const type = source.isTypeScript ? `: ${isShallow ? 'ShallowWrapper' : 'ReactWrapper'}` : '';
  const head = `export ${value.async ? 'async ' : ''}function ${name}(${parameter}${type}${value.params.length > 0 ? ', ' : ''}`;
  const edits: Edit[] = [
    { start: 0, end: opening, text: head },
    { start: endOf(value), end: source.text.length, text: '' },
  ];
  const ownerOf = (node: Node): Node | undefined =>
    closest(node, (above) => isFunction(above) && above.type !== 'ArrowFunctionExpression');
  walk(value.body, (node) => {
    const literal = given.get(source.scopes.bindingOf(node)?.id ?? node);
    const isInText =
      parentOf(node)?.type === 'TemplateLiteral' &&
      source.text.startsWith(`\${${source.slice(node)}}`, startOf(node) - 2);
    if (literal?.type === 'NumericLiteral' && isInText)
      edits.push({ start: startOf(node) - 2, end: endOf(node) + 1, text: String(literal.value) });
    else if (literal) edits.push(replacing(node, source.slice(literal)));
    if (node.type !== 'ThisExpression' || ownerOf(node) !== value) return;
    const member = memberOn(node);
    const [other, call] = [all.find((each) => member && each.name === memberName(member)), member && callOn(member)];
    if (!other || !call) return void edits.push(replacing(node, parameter));
    const end = source.text.indexOf('(', endOf(call.callee)) + 1;
    edits.push({
      start: startOf(node),
      end,
      text: `${other.name}(${parameter}${call.arguments.length > 0 ? ', ' : ''}`,
    });
  });
  const text = applyEdits(source.text, edits);
  return someNode(value, spansLines) ? text : withoutMargin(text, source.indentOf(value));
}

/** A default export without a name gets one. */
function namingDefault(source: Source, style: Style): Edit[] {
  const statement = source.ast.program.body.find((each) => each.type === 'ExportDefaultDeclaration');
  const value = statement?.declaration;
  if (!statement || !value || value.type === 'Identifier' || ('id' in value && value.id)) return [];
  const name = freeName(source.ast.program, 'helper');
  const start = Number(value.extra?.parenStart ?? startOf(value));
  return [
    { start: startOf(statement), end: start, text: `const ${name} = ` },
    inserting(
      endOf(statement),
      `${source.slice(statement).endsWith(';') ? '' : style.semicolon}${style.newline}export default ${name}${style.semicolon}`,
    ),
  ];
}

/** `module.exports = { a, b }` as `export { a, b }`. */
const listingExports = ({ ast }: Source): Edit[] =>
  ast.program.body.flatMap((statement) => {
    const assignment = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    if (assignment?.type !== 'AssignmentExpression' || dottedName(assignment.left) !== 'module.exports') return [];
    const { right } = assignment;
    const items = (right.type === 'ObjectExpression' ? right.properties : [undefined]).map((each) =>
      each?.type === 'ObjectProperty' &&
      !each.computed &&
      each.key.type === 'Identifier' &&
      each.value.type === 'Identifier'
        ? replacing(each, each.shorthand ? each.key.name : `${each.value.name} as ${each.key.name}`)
        : undefined,
    );
    return items.every((item) => item !== undefined)
      ? [{ start: startOf(statement), end: startOf(right), text: 'export ' }, ...items]
      : [];
  });

/** A converted copy's text with the kind of exports that its original has. */
export function withExportsLike(original: Source, path: string, text: string): string {
  if (listingExports(original).length === 0) return text;
  const list = new Source(path, text).ast.program.body.find(({ type }) => type === 'ExportNamedDeclaration');
  if (list?.type !== 'ExportNamedDeclaration') return text;
  const renamed = list.specifiers.flatMap((each) =>
    each.type === 'ExportSpecifier' && dottedName(each.exported) !== each.local.name
      ? replacing(each, `${dottedName(each.exported)}: ${each.local.name}`)
      : [],
  );
  return applyEdits(text, [
    { start: startOf(list), end: startOf(list) + 'export'.length, text: 'module.exports =' },
    ...renamed,
  ]);
}

/** A selector becomes a function that finds nodes. */
const retypingSelectors = (source: Source): Edit[] =>
  (source.isTypeScript ? functionsIn(source.ast.program) : []).flatMap((each) =>
    [...slotsOf(source, each)].flatMap(([slot, taken]) => {
      const parameter = each.params[Number(slot)];
      const type = taken === 'selector' && parameter?.type === 'Identifier' && parameter.typeAnnotation;
      return type ? replacing(type, ': (root: any) => any[]') : [];
    }),
  );

export function withNamedExports(source: Source, style: Style): Source {
  const { body } = source.ast.program;
  const [methods, matchers] = [addedMethodsIn(body), addedMatchersIn(body)];
  const adding = [...methods, ...matchers].map(({ statement }) => statement);
  // What else a set-up file does must not be done again.
  const effects = body.filter(
    (each) => adding.length > 0 && each.type === 'ExpressionStatement' && !adding.includes(each),
  );
  const edits = [
    ...[...groupBy(methods, ({ statement }) => statement)].map(([statement, own]) =>
      replacing(
        statement,
        own
          .map((method) => asFunction(source, method, methods))
          .join('\n\n')
          .replace(/\r?\n/g, style.newline),
      ),
    ),
    ...matchers.flatMap(({ statement, object, exported }) => [
      { start: startOf(statement), end: startOf(object), text: `export const ${exported} = ` },
      { start: endOf(object), end: endOf(statement), text: style.semicolon },
    ]),
    ...namingDefault(source, style),
    ...listingExports(source),
    ...retypingSelectors(source).filter(
      ({ start }) =>
        ![...effects, ...methods.map(({ statement }) => statement)].some(
          (each) => startOf(each) <= start && start < endOf(each),
        ),
    ),
    ...effects.map((statement) => removingWithComments(source, statement)),
  ];
  return edits.length > 0 ? new Source(source.path, applyEdits(source.text, edits)) : source;
}

/** The module with only these helpers and what they need. Exported state comes from the original, not from a copy. */
export function withOnly(source: Source, all: readonly Helper[], kept: readonly Helper[], style: Style): string {
  const { body } = source.ast.program;
  // A test that looks for an exported component has to get the one that the copy renders.
  const isComponent = ({ name, declaration }: Binding): boolean =>
    /^[A-Z]/.test(name) &&
    !someNode(declaration, (node) => isEnzymeModule(moduleOfBinding(source.scopes.bindingOf(node))));
  const isState = ({ binding }: Helper): boolean =>
    /^(?:Call|New|Object|Array)Expression$/.test(functionOf(binding).type) ||
    (isComponent(binding) && someNode(binding.declaration, ({ type }) => type === 'JSXElement'));
  const shared = new Set(
    all
      .filter((helper) => helper.exported === helper.binding.name && isState(helper) && !kept.includes(helper))
      .map(({ exported }) => exported),
  );
  const isShared = (statement: Node): boolean =>
    statement.type === 'ExportNamedDeclaration' && declaredBy(statement).some((name) => shared.has(name));
  const declaresTests = (statement: Node): boolean =>
    statement.type === 'ExpressionStatement' && someNode(statement, (node) => source.blocks.has(node));
  const needed = new Set<Node>();
  const names = new Set(kept.map(({ binding }) => binding.name));
  const exportsKept = (statement: Node): boolean =>
    statement.type.startsWith('Export') &&
    declaredBy(statement).length === 0 &&
    kept.some(({ binding }) => binding.references.some((name) => contains(statement, name)));
  for (let count = -1; count !== needed.size;) {
    count = needed.size;
    for (const statement of body.filter((each) => !needed.has(each))) {
      const isEffect = statement.type === 'ExpressionStatement' && !declaresTests(statement);
      const isWanted = statement.type === 'ImportDeclaration' || isEffect || exportsKept(statement);
      if (!isWanted && !declaredBy(statement).some((name) => names.has(name))) continue;
      needed.add(statement);
      if (!isShared(statement))
        walk(statement, (node) => 'name' in node && typeof node.name === 'string' && names.add(node.name));
    }
  }
  const original = style.string(specifierFor(source, source.path));
  const edits = body.flatMap((statement): Edit[] => {
    if (!needed.has(statement)) return [removingWithComments(source, statement)];
    return isShared(statement)
      ? [replacing(statement, `import ${style.braces(declaredBy(statement))} from ${original}${style.semicolon}`)]
      : [];
  });
  // Whoever imports from a test file gets its tests too, and keeps them.
  const tests = body.some(declaresTests) ? `import ${original}${style.semicolon}${style.newline}` : '';
  return (
    tests +
    applyEdits(source.text, edits)
      .replace(/(\r?\n){3,}/g, '$1$1')
      .trimEnd() +
    style.newline
  );
}
