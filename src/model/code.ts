import { createRequire } from 'node:module';
import type { Node } from '@babel/types';
import type { ASTNode, Identifier, JSCodeshift } from 'jscodeshift';
import type { PatternId } from '../patterns.js';
import { endOf, isCall, parentOf, startOf } from '../syntax/ast.js';
import { mark, type HelperName, type LibraryName } from './names.js';
import { depths, type Need } from './needs.js';

export const j = createRequire(import.meta.url)('jscodeshift') as JSCodeshift;

export type Expression = Parameters<JSCodeshift['expressionStatement']>[0];

/** Other code for a range of the user's. An empty range is an insertion, and without `code` the range goes. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly code?: Code;
  /** Goes between the user's code and an insertion. */
  readonly separator?: string;
  /** A member or an operator applies to the range. */
  readonly isOperand?: boolean;
}

/** What the printer lays out by itself. All but a `prelude` stand in the syntax tree as the identifier `name`. */
export type Part =
  | {
      readonly is: 'source';
      readonly name: string;
      readonly node: Node;
      readonly splices: readonly Splice[];
      readonly at?: Node;
    }
  | { readonly is: 'text'; readonly name: string; readonly value: string }
  | { readonly is: 'block'; readonly name: string; readonly statements: readonly Code[]; readonly at: Node }
  /** Statements that go before the one that `at` is in. */
  | { readonly is: 'prelude'; readonly at: Node; readonly statements: readonly Code[] };

/** What other strategies may ask about a piece of code. */
export type Shape =
  | 'nothing'
  /** One of Testing Library's queries. */
  | 'query'
  /** A `querySelector`, or a `querySelectorAll` or `children`, which give no array. */
  | 'selector'
  | 'node-list'
  /** An item of a list, or null. */
  | 'picked'
  /** Testing Library or the helper file puts it inside `act`. */
  | 'acts'
  | 'user-action';

const none: readonly never[] = [];
const joined = <Item>(one: readonly Item[], other: readonly Item[]): readonly Item[] =>
  other.length === 0 ? one : one.length === 0 ? other : [...one, ...other];

const tight =
  /^(?:Identifier|(?:This|Array|Call|Member|Parenthesized|TSNonNull)Expression|(?:String|Template|RegExp|Boolean|Null)?Literal)$/;

/** Whether an expression needs no parentheses, whatever stands around it. */
export const bindsTightly = ({ type }: { readonly type: string }): boolean => tight.test(type);

const takesAnything = new Set([
  ...[
    'VariableDeclarator',
    'ReturnStatement',
    'ExpressionStatement',
    'IfStatement',
    'ArrayExpression',
    'ObjectProperty',
  ],
  ...[
    'ArrowFunctionExpression',
    'AssignmentExpression',
    'TemplateLiteral',
    'JSXExpressionContainer',
    'JSXOpeningElement',
  ],
  ...['TSTypeAnnotation', 'TypeAnnotation', 'TSUnionType', 'TSTypeParameterInstantiation', 'SpreadElement'],
]);

/** Whether the place of a node in the user's code would need parentheses around a looser expression. */
export function isOperand(node: Node): boolean {
  const parent = parentOf(node);
  if (!parent || node.extra?.parenthesized === true || node.type.startsWith('TSType')) return false;
  return isCall(parent) || parent.type === 'NewExpression' ? parent.callee === node : !takesAnything.has(parent.type);
}

const isIdentifier = (text: string): boolean => /^[A-Za-z_$][\w$]*$/.test(text);

/** A candidate: generated syntax, what it needs, and its depth. Code that is built from others inherits theirs. */
export class Code {
  constructor(
    readonly node: Expression,
    readonly needs: readonly Need[] = none,
    readonly depth: number = depths.query,
    readonly parts: readonly Part[] = none,
    readonly shape?: Shape,
  ) {}

  static of(node: ASTNode, inside: readonly Code[]): Code {
    let [needs, depth, parts]: [readonly Need[], number, readonly Part[]] = [none, depths.query, none];
    for (const code of inside) {
      needs = joined(needs, code.needs);
      depth = Math.max(depth, code.depth);
      parts = joined(parts, code.parts);
    }
    return new Code(node as Expression, needs, depth, parts);
  }

  needing(...needs: readonly Need[]): Code {
    return new Code(this.node, joined(needs, this.needs), this.depth, this.parts, this.shape);
  }

  reaching(depth: number): Code {
    return new Code(this.node, this.needs, Math.max(depth, this.depth), this.parts, this.shape);
  }

  shaped(shape: Shape): Code {
    return new Code(this.node, this.needs, this.depth, this.parts, shape);
  }

  /** This, once some statements have run before the one that a node is in. */
  after(at: Node, statements: readonly Code[]): Code {
    const { needs, depth } = Code.of(this.node, [...statements, this]);
    const parts = [...this.parts, { is: 'prelude', at, statements } as const];
    return new Code(this.node, [...needs, { is: 'room-before', at }], depth, parts, this.shape);
  }

  /** The syntax for a place where a member or an operator follows. recast cannot see what the user's code needs there. */
  get operand(): Expression {
    const [part] = this.parts;
    const isUsers = part?.is === 'source' && this.node.type === 'Identifier' && this.node.name === part.name;
    return (isUsers && !bindsTightly(part.node)) || this.node.type === 'TSAsExpression'
      ? j.parenthesizedExpression(this.node)
      : this.node;
  }

  /** `.name`, or `['some-name']`. */
  dot(name: string): Code {
    return isIdentifier(name)
      ? Code.of(j.memberExpression(this.operand, j.identifier(name)), [this])
      : this.at(text(name));
  }

  /** A property that walks the DOM. */
  walk(name: string): Code {
    return this.dot(name).reaching(depths.dom);
  }

  at(key: Code): Code {
    return Code.of(j.memberExpression(this.operand, key.node, true), [this, key]);
  }

  call(...given: readonly (Code | undefined)[]): Code {
    const args = given.filter((argument) => argument !== undefined);
    const nodes = args.map(({ node }) => node);
    return Code.of(j.callExpression(this.operand, nodes), [this, ...args]);
  }

  method(name: string, ...args: readonly (Code | undefined)[]): Code {
    return this.dot(name).call(...args);
  }

  binary(operator: '===' | '!==' | '>', right: Code): Code {
    return Code.of(j.binaryExpression(operator, this.operand, right.operand), [this, right]);
  }

  logical(operator: '&&' | '||' | '??', right: Code): Code {
    return Code.of(j.logicalExpression(operator, this.operand, right.operand), [this, right]);
  }

  /** Without the `!`, the `as` and the type argument that only a use of its members needs. */
  get bare(): Code {
    const { node } = this;
    if (node.type === 'CallExpression' && node.typeParameters)
      return new Code({ ...node, typeParameters: null }, this.needs, this.depth, this.parts, this.shape);
    if (node.type !== 'TSNonNullExpression' && node.type !== 'TSAsExpression') return this;
    return new Code(node.expression, this.needs, this.depth, this.parts, this.shape).bare;
  }
}

export const name = (identifier: string): Code => new Code(j.identifier(identifier));

export const literal = (value: number | boolean | null): Code => new Code(j.literal(value));

const standingFor = (part: Part & { name: string }, inside: readonly Code[] = none): Code => {
  const { node, needs, depth } = Code.of(j.identifier(part.name), inside);
  return new Code(node, needs, depth, [
    part,
    ...inside.flatMap(({ parts }) => parts.filter(({ is }) => is === 'prelude')),
  ]);
};

/** A string. One with a quote in it is printed apart, in the quotes that need no escape. */
export function text(value: string): Code {
  if (!value.includes("'") && !value.includes('"')) return new Code(j.stringLiteral(value));
  return standingFor({ is: 'text', name: `${mark}_t${Buffer.from(value).toString('hex')}`, value });
}

/** The user's own code, as it is but for the splices and for whatever converts inside it. With `at`, it moves there. */
export function source(node: Node, splices: readonly Splice[] = none, at?: Node): Code {
  const part = {
    is: 'source',
    name: `${mark}_${startOf(node)}_${endOf(node)}_${splices.length}`,
    node,
    splices,
    at,
  } as const;
  return standingFor(
    part,
    splices.flatMap(({ code }) => code ?? []),
  );
}

export const replacing = (node: Node, code?: Code): Splice => ({
  start: startOf(node),
  end: endOf(node),
  code,
  isOperand: isOperand(node),
});

/** `() => { statements }`, indented for the place of a node. */
export function callback(body: Code | readonly Code[], at: Node): Code {
  const statements = [body].flat();
  return arrow([], standingFor({ is: 'block', name: `${mark}_b${startOf(at)}`, statements, at }, statements));
}

/** An export of Testing Library or its companions. */
export const library = (exported: LibraryName): Code => name(mark + exported);

export const helper = (exported: HelperName, why?: string): Code =>
  name(mark + exported)
    .needing({ is: 'helper', why, isRender: exported.startsWith('render') })
    .reaching(depths.inside);

/** What a step becomes when it has nothing left to do. */
export const nothing: Code = name('undefined').shaped('nothing');

export const refusal = (pattern: PatternId, node: Node, why?: string): Code =>
  name('undefined').needing({ is: 'impossible', pattern, node, why });

export const not = (code: Code): Code => Code.of(j.unaryExpression('!', code.operand), [code]);

export const typeOf = (code: Code): Code => Code.of(j.unaryExpression('typeof', code.node), [code]);

export const spread = (code: Code): Code => Code.of(j.spreadElement(code.node), [code]);

export const awaited = (code: Code, at: Node): Code =>
  Code.of(j.awaitExpression(code.node), [code]).needing({ is: 'await', at });

export const array = (...items: readonly Code[]): Code =>
  Code.of(j.arrayExpression(items.map(({ node }) => node)), items);

export const arrow = (parameters: readonly Code[], body: Code): Code =>
  Code.of(
    j.arrowFunctionExpression(
      parameters.map(({ node }) => node as Identifier),
      body.node,
    ),
    [...parameters, body],
  );

export function property(key: string | Code, value: Code): Code {
  const isComputed = typeof key !== 'string';
  const written = isComputed ? key : isIdentifier(key) ? name(key) : text(key);
  const [part] = value.parts;
  const isOwn = part?.is === 'source' && value.node.type === 'Identifier' && part.node.type === 'Identifier';
  const shorthand = isOwn && part.node.name === key;
  const fields = { key: written.node, value: (shorthand ? written : value).node, computed: isComputed, shorthand };
  return Code.of(j.objectProperty.from(fields), [written, value]);
}

/** The properties of an object, without those that have no value. */
export const properties = (entries: Readonly<Record<string, Code | undefined>>): Code[] =>
  Object.entries(entries).flatMap(([key, value]) => (value ? property(key, value) : []));

/** An object of properties and spreads; undefined where there are none. */
export const objectOf = (items: readonly Code[]): Code | undefined =>
  items.length === 0 ? undefined : Code.of(j.objectExpression(items.map(({ node }) => node as never)), items);

export const object = (entries: Readonly<Record<string, Code | undefined>>): Code | undefined =>
  objectOf(properties(entries));

export const emptyObject: Code = new Code(j.objectExpression([]));

/** The parameter `{ key }`. */
export const picking = (key: string): Code =>
  Code.of(
    j.objectPattern([j.objectProperty.from({ key: name(key).node, value: name(key).node, shorthand: true })]),
    [],
  );

export const assignment = (target: Code, value: Code): Code =>
  Code.of(j.assignmentExpression('=', target.node as never, value.node), [target, value]);

export function constant(identifier: string | Code, value: Code): Code {
  const id = typeof identifier === 'string' ? name(identifier) : identifier;
  return Code.of(j.variableDeclaration('const', [j.variableDeclarator(id.node as Identifier, value.node)]), [
    id,
    value,
  ]);
}

/** A template literal: texts, with code between them. */
export function template(texts: readonly string[], fillings: readonly Code[]): Code {
  const quasis = texts.map((cooked, index) => {
    const raw = cooked.replace(/[`\\]|\$\{/g, '\\$&').replaceAll('\n', '\\n');
    return j.templateElement({ cooked, raw }, index === fillings.length);
  });
  const nodes = fillings.map(({ node }) => node);
  return Code.of(j.templateLiteral(quasis, nodes), fillings);
}
