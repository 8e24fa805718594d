import type * as t from '@babel/types';
import type { Node } from '@babel/types';
import MagicString from 'magic-string';
import { createHash } from 'node:crypto';
import type { SourceFile } from '../../convert/index.js';
import {
  dottedName,
  endOf,
  forEachChild,
  isCall,
  isCast,
  isFunction,
  isMember,
  keyName,
  memberName,
  startOf,
  walk,
  type Call,
} from '../../syntax/ast.js';
import { parseSource } from '../../syntax/parse.js';
import { rivalsIn } from './rivals.js';
import { runtime } from './runtime.js';
import type { Mutated, Site } from './sites.js';
import { wordOf, wordsOf } from './words.js';
import { attributeName, staticCodeIn } from './static-code.js';

// Each mutant wraps the code that it breaks, so no code is repeated and the text grows in step with the mutants.

const uncontrolled = new Map(Object.entries({ value: 'defaultValue', checked: 'defaultChecked' }));
const boundaries: Readonly<Record<string, string>> = { '<': '<=', '<=': '<', '>': '>=', '>=': '>' };
const valueTypes =
  /^((String|Numeric|Boolean|Template)Literal|Identifier|(Optional)?MemberExpression|(Unary|Binary)Expression)$/;

/** What a test says where the order of a list matters to it. */
const readsOrder = ['at', 'first', 'last', 'get', 'map'];

const isSorting = ({ type, callee }: Call): boolean =>
  type === 'CallExpression' &&
  /^(sort|toSorted|sortBy|orderBy|reverse|toReversed)$/.test(
    (isMember(callee) ? memberName(callee) : dottedName(callee)) ?? '',
  );

const isHandlerName = (name: string): boolean => /^on[A-Z]/.test(name);
const isLocatorName = (name: string): boolean => /^(\w*class(es|Names?)|id|name|testId|data-.*)$/i.test(name);
const isLiteral = (node: Node): boolean => /^(String|Numeric|Boolean)Literal$/.test(node.type);

/** The text that JSX makes of these lines. */
const jsxText = (value: string): string =>
  value
    .replace(/\t/g, ' ')
    .split(/ *(?:\r\n|\n|\r) */)
    .filter(Boolean)
    .join(' ');

/** The names of the functions that are given to an element as its handlers. */
function handlerNames(program: Node): Set<string | undefined> {
  const names = new Set<string | undefined>();
  walk(program, (node) => {
    if (node.type !== 'JSXAttribute' || !isHandlerName(attributeName(node))) return;
    const value = node.value?.type === 'JSXExpressionContainer' ? node.value.expression : undefined;
    const name = isMember(value) ? memberName(value) : value && dottedName(value);
    if (name) names.add(name);
  });
  return names;
}

class Mutator {
  readonly sites: Site[] = [];
  readonly edited: MagicString;
  /** The nodes above the present one, the nearest last. */
  private readonly above: Node[] = [];

  constructor(
    private readonly file: SourceFile,
    private readonly firstId: number,
    private readonly handlers: ReadonlySet<string | undefined>,
    private readonly rivalsOf: (element: t.JSXElement) => readonly string[],
    private readonly isStatic: (node: Node) => boolean,
  ) {
    this.edited = new MagicString(file.text);
  }

  /** Code outside functions runs once, when the module is loaded, and so cannot be switched. */
  visit(node: Node, runsLater: boolean): void {
    if (this.isStatic(node)) return;
    const parent = this.above.at(-1);
    const isField = node.type === 'ClassProperty' && !node.static;
    this.above.push(node);
    forEachChild(node, (child) => this.visit(child, runsLater || isFunction(node) || isField));
    this.above.pop();
    if (isFunction(node)) this.enterFunction(node);
    if (!parent) return;
    if (!runsLater) return this.defaultProp(node);
    if (node.type.startsWith('JSX')) this.jsx(node, parent);
    else this.code(node, parent);
    if (this.isValue(node, parent)) this.value(node, parent);
  }

  private add(
    kind: Site['kind'],
    node: Node,
    change: string,
    words: readonly string[] = [],
    more?: Partial<Site>,
  ): number {
    const { line = 1, column = 0 } = node.loc?.start ?? {};
    const id = this.firstId + this.sites.length;
    this.sites.push({ id, path: this.file.path, kind, line, column: column + 1, change, words, ...more });
    return id;
  }

  private quote(node: Node): string {
    const code = this.file.text
      .slice(startOf(node), Math.min(endOf(node), startOf(node) + 400))
      .replace(/\s+/g, ' ')
      .trim();
    return `\`${(code.length > 60 ? `${code.slice(0, 59)}…` : code).replaceAll('`', "'")}\``;
  }

  private wrap(node: Node, open: string, close: string): void {
    this.edited.prependRight(startOf(node), open).appendLeft(endOf(node), close);
  }

  private enterFunction(node: t.Function): void {
    const isNamed = (above: Node): boolean =>
      !isCall(above) && !isCast(above) && above.type !== 'JSXExpressionContainer';
    const owner = 'key' in node || node.type === 'FunctionDeclaration' ? node : (this.above.findLast(isNamed) ?? node);
    const name = 'id' in owner && owner.id ? dottedName(owner.id) : keyName(owner);
    const params = node.params.map((param) =>
      param.type === 'Identifier' && param.name !== 'this' ? param.name : 'null',
    );
    const isHandler = this.handlers.has(name) || isHandlerName(attributeName(owner));
    const entry = isHandler ? `$mHandler(${this.add('handler', node, '')}, [${params.join(', ')}])` : undefined;
    const { body } = node;
    if (body.type !== 'BlockStatement')
      this.wrap(body, `(${entry ? `${entry}, ` : ''}$mOn(${this.add('line', body, '')}), `, ')');
    else if (entry) this.edited.appendLeft(startOf(body) + 1, `${entry};`);
  }

  private condition(test: Node, whole: Node, isAlternative = false): void {
    const [code, words] = [this.quote(test), [...wordsOf(test), ...wordsOf(whole).slice(0, 40)]];
    const id = this.add('condition', test, `${code} is never true`, words, { branch: `${code} is true` });
    this.add(isAlternative ? 'branch' : 'condition', test, `${code} is always true`, words, {
      branch: `${code} is false`,
    });
    this.wrap(test, `${isAlternative ? ' $mOr' : ' $mIf'}(${id}, (`, '))');
  }

  private code(node: Node, parent: Node): void {
    if (node.type === 'IfStatement' || node.type === 'ConditionalExpression') this.condition(node.test, node);
    else if (node.type === 'LogicalExpression' && node.operator !== '??') {
      // Brackets around the left side are no part of its node, and may stay outside.
      this.condition(node.left, node, node.operator === '||');
    } else if (node.type === 'BinaryExpression' && boundaries[node.operator]) this.boundary(node);
    else if (isCall(node) && parent.type !== 'ExpressionStatement' && isSorting(node)) {
      const id = this.add('value', node, `${this.quote(node)} gives the opposite order`, [
        ...readsOrder,
        ...wordsOf(node),
      ]);
      this.wrap(node, ` $mTurn(${id}, (`, '))');
    } else if (/^(While|DoWhile|For)Statement$/.test(node.type) && 'test' in node && node.test) {
      this.wrap(node.test, `($mOn(${this.add('line', node, '')}), `, ')');
    } else if (node.type === 'ExpressionStatement') {
      const { expression } = node;
      if (isCall(expression) && expression.callee.type === 'Super') return;
      if (/^((Optional)?Call|Await|Assignment|Update)Expression$/.test(expression.type) && !this.isStatic(expression)) {
        const id = this.add('call', node, `${this.quote(expression)} is skipped`, wordsOf(node).slice(0, 12));
        this.wrap(expression, `$mOn(${id}) || (`, ')');
      }
    }
    const isListed = parent.type === 'BlockStatement' || (parent.type === 'SwitchCase' && parent.test !== node);
    if (isListed && /Statement$|^VariableDeclaration$/.test(node.type)) {
      this.edited.prependRight(startOf(node), `$mOn(${this.add('line', node, '')});`);
    }
  }

  private boundary(node: t.BinaryExpression): void {
    const { left, right, operator } = node;
    const between = this.file.text.slice(endOf(left), startOf(right));
    if (between.trim() !== operator) return;
    const id = this.add(
      'boundary',
      node,
      `${this.quote(node)} has ${boundaries[operator]} for ${operator}`,
      wordsOf(node),
    );
    this.edited.update(endOf(left), startOf(right), between.replace(operator, ','));
    this.wrap(node, ` $mBound(${id}, `, `, function (a, b) { return a ${operator} b; })`);
  }

  private isValue(node: Node, parent: Node): boolean {
    if (!valueTypes.test(node.type) || dottedName(node) === 'undefined') return false;
    if (isCall(parent) || parent.type === 'NewExpression')
      return parent.callee !== node && parent.callee.type !== 'Super';
    if (parent.type === 'ObjectProperty')
      return parent.value === node && this.above.at(-2)?.type === 'ObjectExpression';
    if (parent.type === 'AssignmentExpression' || parent.type === 'AssignmentPattern') return parent.right === node;
    if (!isLiteral(node) && node.type !== 'TemplateLiteral') return false;
    if (parent.type === 'ConditionalExpression') return parent.test !== node;
    if (parent.type === 'LogicalExpression') return parent.right === node;
    if (parent.type === 'ClassProperty') return parent.value === node;
    if (parent.type === 'BinaryExpression') return node.type === 'NumericLiteral';
    return /^(VariableDeclarator|ReturnStatement|ArrayExpression)$/.test(parent.type);
  }

  private value(node: Node, parent: Node): void {
    const key = keyName(parent);
    const named = [...(parent.type === 'AssignmentPattern' ? wordsOf(parent.left) : []), ...(key ? [wordOf(key)] : [])];
    const callee = isCall(parent) ? wordsOf(parent.callee).slice(-2) : [];
    const attribute = this.above.findLast((above) => above.type === 'JSXAttribute' || isFunction(above));
    // A string may well end up as a class, and no test looks for an element by its text with `find`.
    const isLocator =
      /^(String|Template)Literal$/.test(node.type) ||
      isLocatorName(key ?? (attribute ? attributeName(attribute) : '')) ||
      callee.includes('classname');
    const change = `${this.quote(isCall(parent) || !named.length ? node : parent)} has another value`;
    const id = this.add('value', node, change, [...named, ...wordsOf(node), ...callee], { isLocator });
    this.wrap(node, `${parent.type === 'ObjectProperty' && parent.shorthand ? `${key}:` : ''} $mOther(${id}, (`, '))');
  }

  /** React reads default props for each element, so a getter can switch them. */
  private defaultProp(node: Node): void {
    const [owner, object] = this.above.slice(-2);
    const target =
      owner?.type === 'AssignmentExpression' && isMember(owner.left) ? memberName(owner.left) : owner && keyName(owner);
    if (target !== 'defaultProps' || object?.type !== 'ObjectExpression') return;
    const key = keyName(node);
    if (node.type !== 'ObjectProperty' || !key || !isLiteral(node.value) || node.value.extra?.parenthesized) return;
    const words = [wordOf(key), ...wordsOf(node.value)];
    const id = this.add('value', node, `the default ${this.quote(node)} has another value`, words, {
      isLocator: node.value.type === 'StringLiteral',
    });
    this.edited.update(startOf(node), startOf(node.value), `get ${JSON.stringify(key)}() { return $mOther(${id}, `);
    this.edited.appendLeft(endOf(node), '); }');
  }

  private jsx(node: Node, parent: Node): void {
    const isChild = parent.type === 'JSXElement' || parent.type === 'JSXFragment';
    if (node.type === 'JSXAttribute') this.attribute(node, parent as t.JSXOpeningElement);
    else if (node.type === 'JSXSpreadAttribute') {
      const words = [...wordsOf(node), 'prop', 'attr', 'attrs'];
      const id = this.add('attribute', node, `${this.quote(node)} is removed`, words, {
        isLocator: true,
        isSpread: true,
      });
      this.wrap(node.argument, `$mDrop(${id}, (`, '))');
    } else if (node.type === 'JSXText' && node.value.trim() !== '') {
      const id = this.add('text', node, `the text ${this.quote(node)} is reworded`, ['text', ...wordsOf(node)]);
      const lineEnds = this.file.text.slice(startOf(node), endOf(node)).replace(/[^\n]/g, '');
      this.edited.update(
        startOf(node),
        endOf(node),
        `{$mOther(${id}, ${JSON.stringify(jsxText(node.value))})${lineEnds}}`,
      );
    } else if (node.type === 'JSXExpressionContainer' && isChild) {
      const { expression } = node;
      // What an element or a condition gives is taken away by their own mutants.
      if (/^(JSX|Logical|Conditional)/.test(expression.type)) return;
      const words = ['text', ...wordsOf(expression).slice(0, 12)];
      const id = this.add('text', node, `${this.quote(node)} is removed`, words);
      const other = this.add('text', node, `${this.quote(node)} has another value`, words);
      this.wrap(expression, `$mDrop(${id}, $mOther(${other}, (`, ')))');
    } else if (node.type === 'JSXElement' && parent.type !== 'JSXAttribute') {
      const { name, attributes } = node.openingElement;
      const tag = this.file.text.slice(startOf(name), endOf(name));
      const words = [
        ...wordsOf(name).reverse(),
        ...attributes.filter((one) => isLocatorName(attributeName(one))).flatMap(wordsOf),
      ];
      const id = this.add('element', node, `\`<${tag}>\` is removed`, words, { isUnseen: tag !== tag.toLowerCase() });
      this.add('tag', node, `\`<${tag}>\` has another tag`, [...wordsOf(name), 'tag'], { isLocator: true });
      const rivals = this.rivalsOf(node);
      for (const rival of rivals)
        this.add('element', node, `\`<${tag}>\` becomes \`<${rival}>\``, wordsOf(name), {
          isUnseen: true,
          isRival: true,
        });
      const others = rivals.map((rival) => `, function () { return ${rival}; }`).join('');
      this.wrap(node, `${isChild ? '{' : ' '}$mElement(${id}, `, `${others})${isChild ? '}' : ''}`);
    }
  }

  private attribute(node: t.JSXAttribute, element: t.JSXOpeningElement): void {
    const [name, { value }] = [attributeName(node), node];
    const words = [wordOf(name), ...(value ? wordsOf(value).slice(0, 12) : [])];
    if (name === 'key') {
      if (value?.type !== 'JSXExpressionContainer') return;
      const id = this.add('attribute', node, `${this.quote(node)} has another value`, words, { isUnseen: true });
      return this.wrap(value.expression, `$mOther(${id}, (`, '))');
    }
    if (value && value.type !== 'StringLiteral' && value.type !== 'JSXExpressionContainer') return;
    const isHost = element.name.type === 'JSXIdentifier' && element.name.name === element.name.name.toLowerCase();
    const traits = { isLocator: isLocatorName(name), isUnseen: !isHost || isHandlerName(name) };
    const owner = isHost ? [] : wordsOf(element.name);
    const id = this.add('attribute', node, `${this.quote(node)} is removed`, [...words, ...owner], traits);
    this.add('attribute', node, `${this.quote(node)} has another value`, [...words, ...owner], traits);
    const isField = /^(input|select|textarea)$/.test(this.file.text.slice(startOf(element.name), endOf(element.name)));
    const other = isField && value?.type === 'JSXExpressionContainer' ? uncontrolled.get(name) : undefined;
    if (other) this.add('attribute', node, `${this.quote(node)} becomes \`${other}\``, words);
    const open = `{...$mProp(${id}, ${JSON.stringify(name)}, ${JSON.stringify(other ?? '')}, (`;
    if (value?.type === 'JSXExpressionContainer') {
      this.edited.update(startOf(node), startOf(value) + 1, open).update(endOf(value) - 1, endOf(value), '))}');
    } else {
      const code = value ? JSON.stringify(value.value.replace(/\n\s+/g, ' ')) : 'true';
      this.edited.update(startOf(node), endOf(node), `${open}${code}))}`);
    }
  }
}

/** Compiles small breakages into a module. With every switch off it behaves as before. Throws where it does not parse. */
export function mutate(file: SourceFile): Mutated {
  const { path, text } = file;
  const { program } = parseSource(text, path);
  // The numbers follow from the path, so that the text is the same in each run, and the runner's cache keeps it.
  const firstId = createHash('sha1').update(path).digest().readUInt32BE(0) * 2 ** 20;
  const isStatic = staticCodeIn(program);
  const mutator = new Mutator(file, firstId, handlerNames(program), rivalsIn(program, isStatic), isStatic);
  mutator.visit(program, false);
  const first = program.directives[0] ?? program.body[0];
  if (first && /\.[cm]?tsx?$/.test(path)) mutator.edited.prependLeft(startOf(first), '\n// @ts-nocheck\n');
  const mutated = `${mutator.edited.toString()}\n${runtime}`;
  parseSource(mutated, path);
  return { path, text: mutated, sites: mutator.sites, firstId };
}
