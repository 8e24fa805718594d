import { replacing } from '../emit/edits.js';
import { mark } from '../model/names.js';
import { dottedName, parentOf } from '../syntax/ast.js';
import type { Simplification } from './rule.js';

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
