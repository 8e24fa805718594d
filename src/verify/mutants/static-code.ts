// Compilers and their plugins read some code, and need it as it is written.
import type { Node, Program } from '@babel/types';
import { isCall, isCast, keyName } from '../../syntax/ast.js';
import { firstName } from '../reached-code.js';

const staticAttributes = new Set(['css', 'sx', 'tw', 'styleName']);
const staticCallees = ['require', 'console', 'module', 'defineMessages', 'defineMessage'];

export const attributeName = (node: Node): string =>
  node.type === 'JSXAttribute' && node.name.type === 'JSXIdentifier' ? node.name.name : '';

/** The names that a module imports from macros, which babel-plugin-macros knows by the end of their module's name. */
const macrosOf = ({ body }: Program): string[] =>
  body.flatMap((statement) =>
    statement.type === 'ImportDeclaration' && /[./]macro(?:\.c?js)?$/.test(statement.source.value)
      ? statement.specifiers.map(({ local }) => local.name)
      : [],
  );

/** Gives the test of whether a node of a module has to stay as it is, with all that is in it. */
export function staticCodeIn(program: Program): (node: Node) => boolean {
  const macros = macrosOf(program);
  const [callees, tags] = [new Set([...staticCallees, ...macros]), new Set(['style', ...macros])];
  return (node) => {
    if (node.type === 'TaggedTemplateExpression' || node.type === 'Decorator') return true;
    if (isCall(node)) return node.callee.type === 'Import' || callees.has(firstName(node));
    if (node.type === 'ObjectExpression') return node.properties.some((field) => keyName(field) === 'defaultMessage');
    if (node.type === 'JSXElement') {
      const { name, attributes } = node.openingElement;
      const isStatic = name.type === 'JSXIdentifier' && tags.has(name.name);
      return isStatic || attributes.some((attribute) => attributeName(attribute) === 'defaultMessage');
    }
    if (node.type === 'JSXAttribute') return attributeName(node) === '' || staticAttributes.has(attributeName(node));
    return node.type.startsWith('TS') && !isCast(node) && !node.type.startsWith('TSModule');
  };
}
