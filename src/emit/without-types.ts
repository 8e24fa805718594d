import type { Node } from '@babel/types';
import { endOf, forEachChild, startOf } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import { applyEdits, type Edit } from './edits.js';

function typeEdits(node: Node, text: string, edits: Edit[]): void {
  const cut = (start: number, end: number): void => void edits.push({ start, end, text: '' });
  const declared = node.type === 'ExportNamedDeclaration' ? node.declaration : node;
  if (
    declared?.type === 'TSInterfaceDeclaration' ||
    declared?.type === 'TSTypeAliasDeclaration' ||
    node.type === 'TSIndexSignature'
  ) {
    const before = /(?:\/\*\*[^\n]*\*\/\n)?[ ]*$/.exec(text.slice(0, startOf(node)))?.[0] ?? '';
    return cut(startOf(node) - before.length, endOf(node) + 2);
  }
  if (node.type === 'TSTypeAnnotation')
    return cut(startOf(node) - Number(text[startOf(node) - 1] === '?'), endOf(node));
  if (node.type === 'TSTypeParameterInstantiation') return cut(startOf(node), endOf(node));
  if (node.type !== 'TSAsExpression') return forEachChild(node, (child) => typeEdits(child, text, edits));
  typeEdits(node.expression, text, edits);
  const isGrouped =
    node.extra?.parenthesized === true && /^(?:Identifier|(?:Array|Call|Member)Expression)$/.test(node.expression.type);
  if (isGrouped) cut(startOf(node) - 1, startOf(node));
  cut(text.lastIndexOf(' as ', startOf(node.typeAnnotation)), endOf(node) + Number(isGrouped));
}

/** The helper file as JavaScript, laid out as it was. Only the forms of type that this file uses are known. */
export function withoutTypes(text: string): string {
  const edits: Edit[] = [];
  typeEdits(parseSource(text, 'helpers.ts').program, text, edits);
  return applyEdits(text, edits).replace(/^\/\* eslint-disable @typescript.*\n/m, '');
}
