import type { Node, ObjectExpression, Statement } from '@babel/types';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseSource } from '../syntax/parse.js';
import { isFile, readIfPossible } from './disk.js';

/** Stands for a value that only running the code would give. As a key, it marks an object with unknown keys. */
export const unreadable = Symbol('unreadable');

export type Settings = { [key: string]: unknown; [unreadable]?: true };

export const isSettings = (value: unknown): value is Settings =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

export const settingsOf = (value: unknown): Settings => (isSettings(value) ? value : {});

export const listOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value === undefined ? [] : [value];

export const stringsOf = (value: unknown): string[] => listOf(value).filter((item) => typeof item === 'string');

/** Undefined for a pattern that is not valid. */
export function regExpOf(source: string): RegExp | undefined {
  try {
    return new RegExp(source);
  } catch {
    return undefined;
  }
}

/** What a JSON or JavaScript config file exports, as far as its text shows. */
export function readStaticValue(path: string, importers: readonly string[] = []): unknown {
  const text = readIfPossible(path);
  if (text === undefined || importers.includes(path)) return unreadable;
  try {
    const code = /\.[cm]?[jt]sx?$/.test(path) ? text : `export default (${text}\n)`;
    return new ConfigModule(path, importers).exportOf(parseSource(code, path).program.body);
  } catch {
    return unreadable;
  }
}

function merge(base: unknown, top: unknown): unknown {
  if (Array.isArray(base) && Array.isArray(top)) return [...base, ...top];
  if (!isSettings(base) || !isSettings(top)) return top;
  return { ...base, ...top, ...Object.fromEntries(Object.keys(top).map((key) => [key, merge(base[key], top[key])])) };
}

const spread = (target: Settings, source: unknown): Settings =>
  Object.assign(target, source === unreadable ? { [unreadable]: true } : settingsOf(source));

/** Follows a module's statements, for the few forms that config files are made of. */
class ConfigModule {
  private readonly module: Settings = { exports: {} };
  private readonly names = new Map<string, () => unknown>();

  constructor(
    private readonly path: string,
    private readonly importers: readonly string[],
  ) {
    this.define('module', () => this.module);
    this.define('exports', () => this.module.exports);
    this.define('__dirname', () => dirname(path));
    this.define('__filename', () => path);
    this.define('undefined', () => undefined);
  }

  exportOf(statements: readonly Statement[]): unknown {
    return this.follow(statements) ?? this.module.exports;
  }

  private define(name: string, compute: () => unknown): void {
    let known: { value: unknown } | undefined;
    this.names.set(name, () => {
      if (!known) {
        known = { value: unreadable };
        known.value = compute();
      }
      return known.value;
    });
  }

  /** Gives what the statements return or export by default. */
  private follow(statements: readonly Statement[]): unknown {
    for (const statement of statements) {
      if (statement.type === 'ImportDeclaration') {
        for (const specifier of statement.specifiers) {
          const { name } = specifier.local;
          const whole = (): unknown => this.load(statement.source.value);
          this.define(name, specifier.type === 'ImportSpecifier' ? () => member(whole(), name) : whole);
        }
      } else if (statement.type === 'VariableDeclaration') {
        for (const { id, init } of statement.declarations) {
          if (id.type === 'Identifier') this.define(id.name, () => this.value(init));
        }
      } else if (statement.type === 'ExpressionStatement' && statement.expression.type === 'AssignmentExpression') {
        const { left, right } = statement.expression;
        if (left.type !== 'MemberExpression') continue;
        const owner = this.value(left.object);
        const key = this.key(left.property, left.computed);
        if (isSettings(owner) && key !== undefined) owner[key] = this.value(right);
      } else if (statement.type === 'ExportDefaultDeclaration') return this.value(statement.declaration);
      else if (statement.type === 'ReturnStatement') return this.value(statement.argument);
    }
    return undefined;
  }

  private locate(specifier: string): string | undefined {
    const base = resolve(dirname(this.path), specifier);
    return ['', '.js', '.cjs', '.mjs', '.ts', '.mts', '.json', '/index.js'].map((end) => base + end).find(isFile);
  }

  private load(specifier: string): unknown {
    const path = specifier.startsWith('.') ? this.locate(specifier) : undefined;
    return path ? readStaticValue(path, [...this.importers, this.path]) : unreadable;
  }

  private key(node: Node, computed: boolean): string | undefined {
    const key = !computed && node.type === 'Identifier' ? node.name : this.value(node);
    return typeof key === 'string' && key !== '__proto__' ? key : undefined;
  }

  private object(node: ObjectExpression): Settings {
    const result: Settings = {};
    for (const property of node.properties) {
      if (property.type === 'SpreadElement') spread(result, this.value(property.argument));
      else {
        const key = this.key(property.key, property.computed);
        if (key === undefined) result[unreadable] = true;
        else result[key] = property.type === 'ObjectProperty' ? this.value(property.value) : unreadable;
      }
    }
    return result;
  }

  private value(node: Node | null | undefined): unknown {
    switch (node?.type) {
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return node.value;
      case 'NullLiteral':
        return null;
      case 'RegExpLiteral':
        return new RegExp(node.pattern, node.flags);
      case 'Identifier':
        return this.names.has(node.name) ? this.names.get(node.name)?.() : unreadable;
      case 'TemplateLiteral':
        return concat(
          node.quasis.flatMap((part, at) => [part.value.cooked, part.tail ? '' : this.value(node.expressions[at])]),
        );
      case 'BinaryExpression':
        return node.operator === '+' ? concat([this.value(node.left), this.value(node.right)]) : unreadable;
      case 'LogicalExpression':
        return node.operator === '&&' ? unreadable : this.value(node.left) || this.value(node.right);
      case 'ArrayExpression':
        return node.elements.flatMap((item) =>
          item?.type === 'SpreadElement' ? listOf(this.value(item.argument)) : [this.value(item)],
        );
      case 'ObjectExpression':
        return this.object(node);
      case 'MetaProperty':
        return { url: pathToFileURL(this.path).href, dirname: dirname(this.path) };
      case 'MemberExpression':
        return member(this.value(node.object), this.key(node.property, node.computed));
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
        return this.value(node.expression);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return node.body.type === 'BlockStatement'
          ? (this.follow(node.body.body) ?? unreadable)
          : this.value(node.body);
      case 'CallExpression':
      case 'NewExpression': {
        const callee = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee;
        const owner = node.callee.type === 'MemberExpression' ? node.callee.object : undefined;
        const prefix = owner?.type === 'Identifier' && owner.name === 'require' ? 'require.' : '';
        const values = node.arguments.map((argument) => this.value(argument));
        return callee.type === 'Identifier' ? this.call(prefix + callee.name, values) : unreadable;
      }
      default:
        return unreadable;
    }
  }

  private call(name: string, values: unknown[]): unknown {
    if (/^(define(Config|Project)|createJestConfig|freeze)$/.test(name)) return values[0];
    if (/^(mergeConfig|merge)$/.test(name)) return values.filter(isSettings).reduce(merge, {});
    if (name === 'assign') return values.reduce<Settings>(spread, {});
    if (name === 'cwd') return dirname(this.importers[0] ?? this.path);
    if (name === 'fileURLToPath') return fileURLToPath(String(settingsOf(values[0]).href ?? values[0]));
    const words = stringsOf(values);
    const [first, second] = words;
    if (first === undefined || words.length < values.length) return unreadable;
    if (name === 'require') return this.load(first);
    if (name === 'require.resolve') return first.startsWith('.') ? (this.locate(first) ?? unreadable) : first;
    if (name === 'resolve') return resolve(dirname(this.importers[0] ?? this.path), ...words);
    if (name === 'join') return join(...words);
    if (name === 'dirname') return dirname(first);
    if (name !== 'URL' || !second?.startsWith('file:')) return unreadable;
    const url = new URL(first, second);
    return { href: url.href, pathname: fileURLToPath(url) };
  }
}

function member(owner: unknown, key: string | undefined): unknown {
  return isSettings(owner) && key !== undefined ? owner[key] : unreadable;
}

function concat(parts: readonly unknown[]): unknown {
  return parts.every((part) => typeof part === 'string') ? parts.join('') : unreadable;
}
