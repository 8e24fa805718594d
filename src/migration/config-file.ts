import type { Node, ObjectExpression, ObjectProperty, Program } from '@babel/types';
import { parseExpression } from '@babel/parser';
import { basename } from 'node:path';
import { dottedName, keyName, withoutCasts } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';

/** A config file in JSON or JavaScript, parsed in order to be edited. */
export interface ConfigFile {
  readonly isJson: boolean;
  /** All that is the config: in a package.json, the runner's key. */
  readonly scope: Node | undefined;
  /** The object that the file exports, where it is written in place. */
  readonly top: ObjectExpression | undefined;
}

export function propertyOf(object: ObjectExpression | undefined, key: string): ObjectProperty | undefined {
  return object?.properties.find(
    (property): property is ObjectProperty => property.type === 'ObjectProperty' && keyName(property) === key,
  );
}

export const asObject = (node: Node | undefined): ObjectExpression | undefined =>
  node?.type === 'ObjectExpression' ? node : undefined;

/** Follows `defineConfig(config)`, a name or a function to the object that it stands for. */
function objectBehind(expression: Node | null | undefined, program: Program, depth = 0): ObjectExpression | undefined {
  const node = expression && depth < 10 ? withoutCasts(expression) : undefined;
  const next = (inner: Node | null | undefined): ObjectExpression | undefined =>
    objectBehind(inner, program, depth + 1);
  switch (node?.type) {
    case 'CallExpression':
      return next(node.arguments.at(-1));
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      return next(node.body);
    case 'BlockStatement':
      return next(node.body.find((statement) => statement.type === 'ReturnStatement')?.argument);
    case 'Identifier':
      return next(
        program.body
          .flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
          .find(({ id }) => id.type === 'Identifier' && id.name === node.name)?.init,
      );
    default:
      return asObject(node);
  }
}

function exported(statement: Node): Node | undefined {
  if (statement.type === 'ExportDefaultDeclaration') return statement.declaration;
  const expression = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  return expression?.type === 'AssignmentExpression' && dottedName(expression.left) === 'module.exports'
    ? expression.right
    : undefined;
}

/** Undefined for a file that does not parse, or that is in another language. */
export function parseConfig(path: string, text: string, runner: string): ConfigFile | undefined {
  try {
    if (/\.[cm]?[jt]s$/.test(path)) {
      const { program } = parseSource(text, path);
      return { isJson: false, scope: program, top: objectBehind(program.body.map(exported).find(Boolean), program) };
    }
    const whole = asObject(parseExpression(text));
    const top = basename(path) === 'package.json' ? asObject(propertyOf(whole, runner)?.value) : whole;
    return whole && { isJson: true, scope: top, top };
  } catch {
    return undefined;
  }
}
