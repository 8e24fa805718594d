import type { Node, VariableDeclaration } from '@babel/types';
import type { Context } from '../solve/context.js';
import { convertType } from './types.js';

/** Writes one of a suite's declarations as `let`, and after the last of them the hook that gives them their values. */
export function movedDeclaration(context: Context, group: readonly VariableDeclaration[], statement: Node): string {
  const { source, style, writer } = context;
  const { newline, semicolon, indent } = style;
  const outer = source.indentOf(statement);
  const declarators = group.flatMap(({ declarations }) => declarations);
  const id = declarators[group.findIndex((each) => each === statement)]?.id ?? statement;
  const needsType = source.isTypeScript && !('typeAnnotation' in id && id.typeAnnotation);
  const declaration = `let ${writer.text(id)}${needsType ? `: ${convertType(context, id)}` : ''}${semicolon}`;
  if (statement !== group.at(-1)) return declaration;
  const assignments = declarators.map((declarator) => {
    const written = writer.text(declarator);
    const name = /^[^\s:=]+/.exec(written)?.[0] ?? '';
    const code = name + written.slice(writer.text(declarator.id).length);
    return `${outer}${indent}${code.includes('`') ? code : code.replace(/\n(?=[ \t]*\S)/g, `\n${indent}`)}${semicolon}`;
  });
  return [declaration, '', `${outer}beforeEach(() => {`, ...assignments, `${outer}})${semicolon}`].join(newline);
}
