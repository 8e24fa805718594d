import { replacing } from '../emit/edits.js';
import { isOperand } from '../model/code.js';
import { mark } from '../model/names.js';
import { dottedName, endOf, isCall, isMember, parentOf } from '../syntax/ast.js';
import { isChanged, type Simplification } from './rule.js';

const results = new Set(['RenderResult', 'TreeResult'].map((type) => mark + type));

/** `const view: RenderResult = render(…)` has that type without being told. */
export const dropInferredType: Simplification = (node) => {
  if (node.type !== 'VariableDeclarator' || node.id.type !== 'Identifier' || node.init?.type !== 'CallExpression')
    return [];
  const [annotation, statement] = [node.id.typeAnnotation, parentOf(node)];
  const type = annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
  const isResult = type?.type === 'TSTypeReference' && results.has(dottedName(type.typeName) ?? '');
  const isConstant = statement?.type === 'VariableDeclaration' && statement.kind === 'const';
  return annotation && isResult && isConstant ? [replacing(annotation, '')] : [];
};

/** `(Array.from(list) as HTMLElement[])[1]` is `list[1] as HTMLElement`. */
export const pickBeforeCast: Simplification = (node, draft) => {
  const cast = node.type === 'MemberExpression' && node.property.type === 'NumericLiteral' ? node.object : undefined;
  if (cast?.type !== 'TSAsExpression' || cast.typeAnnotation.type !== 'TSArrayType') return [];
  const { expression } = cast;
  const [list] = isCall(expression) && dottedName(expression.callee) === 'Array.from' ? expression.arguments : [];
  if (!list || !isMember(list) || !isChanged(draft, node)) return [];
  const { source } = draft;
  const picked = `${source.slice(list)}${source.text.slice(source.outerEnd(cast), endOf(node))}`;
  const typed = `${picked} as ${source.slice(cast.typeAnnotation.elementType)}`;
  const parent = parentOf(node);
  const isExpected = isCall(parent) && dottedName(parent.callee) === 'expect';
  return [replacing(node, isExpected ? picked : isOperand(node) ? `(${typed})` : typed)];
};
