// Spells out what a short helper does, with a call's arguments in the place of its parameters.
import type { Node } from '@babel/types';
import { applyEdits, replacing, type Edit } from '../emit/edits.js';
import type { Style } from '../emit/style.js';
import { isAct } from '../syntax/act.js';
import {
  callOn,
  contains,
  dottedName,
  endOf,
  functionAround,
  isCall,
  isFunction,
  isMember,
  parentOf,
  someNode,
  startOf,
  walk,
  type FunctionNode,
} from '../syntax/ast.js';
import { isWrite, valueOf, type Binding } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';

/** An expression as it is to stand in the test file. */
export interface Spelled {
  readonly text: string;
  /** Only for its kind. It may be another module's. */
  readonly node: Node;
}

/** The module of a helper, and the file that its body goes into. */
export interface Setting {
  readonly module: Source;
  readonly style: Style;
  /** Whether a global or an import of the module can mean the same at the call. */
  takes(name: string, binding: Binding | undefined): boolean;
}

/** What a helper does, and what it gives. */
export interface Body {
  readonly statements: readonly Spelled[];
  readonly result?: Spelled;
}

const mostStatements = 3;
const deepest = 3;

/** It has no effect, and is the same value each time. */
const isStable = (node: Node): boolean =>
  dottedName(node) !== undefined || /^(?:String|Numeric|Boolean|Null)Literal$/.test(node.type);

const bindsTightly = (node: Node): boolean =>
  isCall(node) || isMember(node) || /^(?:Identifier|ThisExpression|(?:String|Template)Literal)$/.test(node.type);

/** An expression in the place of another, in parentheses where it could fall apart there. */
export function inPlaceOf(use: Node, { text, node }: Spelled): string {
  const parent = parentOf(use);
  const isListed = isCall(parent)
    ? parent.callee !== use
    : /^(?:ObjectProperty|ArrayExpression|TemplateLiteral|VariableDeclarator)$/.test(parent?.type ?? '');
  const isOperand = isStable(node) && !isMember(parent);
  return bindsTightly(node) || isOperand || (isListed && node.type !== 'SequenceExpression') ? text : `(${text})`;
}

/** A text of several lines would get another margin where it is moved. */
export const spansLines = (node: Node): boolean => node.type === 'TemplateElement' && node.value.raw.includes('\n');

export const withoutMargin = (text: string, margin: string): string =>
  text.replace(new RegExp(`\\r?\\n(?:${margin})?`, 'g'), '\n');

/** Code that is more than a few plain steps, or that means something else in another function. */
const isIntricate = (node: Node): boolean =>
  /^(?:New|JSX|Assignment|Update|Yield|Tagged|Class|Function|For|While|Try)/.test(node.type) ||
  dottedName(node) === 'arguments' ||
  spansLines(node);

/** Whether an expression that is no longer evaluated before `statement` is evaluated once in it. */
function isReadOnceIn(uses: readonly Node[], statement: Node | undefined, helper: FunctionNode): boolean {
  const [use, other] = uses;
  const owner = use && functionAround(use);
  const runsAtOnce = owner === helper || (owner !== undefined && isAct(parentOf(owner) ?? owner));
  return use !== undefined && !other && statement !== undefined && contains(statement, use) && runsAtOnce;
}

class Speller {
  /** The statements that run in this call. */
  private live: readonly Node[] = [];
  private readonly values = new Map<Binding | 'this', Spelled>();

  constructor(
    private readonly setting: Setting,
    private readonly helper: FunctionNode,
    private readonly depth: number,
  ) {}

  bodyWith(args: readonly Spelled[], receiver?: Spelled): Body | undefined {
    const { body, generator } = this.helper;
    const all = (this.live = this.liveIn(body, args));
    if (generator || all.length > mostStatements + 1 || someNode(body, isIntricate)) return undefined;
    if (!this.takeArguments(args, receiver, all[0])) return undefined;
    const statements: Spelled[] = [];
    for (const [at, statement] of all.entries()) {
      if (statement.type === 'VariableDeclaration') {
        const [{ id, init } = {}, other] = statement.declarations;
        if (other || !id || !init || !this.take(id, this.spell(init), all[at + 1])) return undefined;
        continue;
      }
      const isResult = statement === body || statement.type === 'ReturnStatement';
      const expression =
        statement.type === 'ExpressionStatement'
          ? statement.expression
          : statement.type === 'ReturnStatement'
            ? statement.argument
            : isResult && statement;
      const spelled = expression ? this.spell(expression) : undefined;
      if (!spelled) return undefined;
      if (isResult) return { statements, result: spelled };
      statements.push(spelled);
    }
    return statements.length <= mostStatements ? { statements } : undefined;
  }

  /** An `if` that only asks for a flag which the call spells out is its one branch. */
  private liveIn(node: Node, args: readonly Spelled[]): Node[] {
    if (node.type === 'BlockStatement') return node.body.flatMap((statement) => this.liveIn(statement, args));
    if (node.type !== 'IfStatement') return [node];
    const asked = this.setting.module.scopes.bindingOf(node.test)?.id;
    const at = this.helper.params.findIndex((each) => each === asked || ('left' in each && each.left === asked));
    const parameter = this.helper.params[at];
    const flag = args[at]?.node ?? (parameter?.type === 'AssignmentPattern' ? parameter.right : undefined);
    if (flag?.type !== 'BooleanLiteral') return [node];
    const branch = flag.value ? node.consequent : node.alternate;
    return branch ? this.liveIn(branch, args) : [];
  }

  private takeArguments(args: readonly Spelled[], receiver: Spelled | undefined, first: Node | undefined): boolean {
    const { params, body } = this.helper;
    const thises: Node[] = [];
    walk(body, (node) => void (node.type === 'ThisExpression' && thises.push(node)));
    if (receiver) this.values.set('this', receiver);
    if (receiver ? !isStable(receiver.node) && !isReadOnceIn(thises, first, this.helper) : thises.length > 0)
      return false;
    const nothing: Spelled = { text: 'undefined', node: { type: 'Identifier', name: 'undefined' } };
    return (
      args.slice(params.length).every(({ node }) => isStable(node)) &&
      params.every((parameter, at) => {
        const given = args[at];
        if (parameter.type !== 'AssignmentPattern') return this.take(parameter, given ?? nothing, first);
        // Any other argument may turn out to be `undefined`.
        const isThere = given !== undefined && /Literal$|^(?:Object|Array)Expression$/.test(given.node.type);
        return (!given || isThere) && this.take(parameter.left, given ?? this.spell(parameter.right), first);
      })
    );
  }

  /** Lets a name stand for an expression that is given to it just before `next` runs. */
  private take(id: Node, value: Spelled | undefined, next: Node | undefined): boolean {
    const { scopes } = this.setting.module;
    const binding = id.type === 'Identifier' ? scopes.bindingOf(id) : undefined;
    if (!binding || !value || binding.references.some(isWrite)) return false;
    const words = new Set(value.text.match(/[\w$]+/g));
    const isCaptured = scopes.bindings.some(
      ({ name, scope }) => scope !== this.helper && contains(this.helper, scope) && words.has(name),
    );
    const uses = binding.references.filter((use) => this.live.some((statement) => contains(statement, use)));
    this.values.set(binding, value);
    return !isCaptured && (isStable(value.node) || isReadOnceIn(uses, next, this.helper));
  }

  /** What stands for a name, or for the call of another helper by that name. `true` where it stays as it is. */
  private standIn(name: Node): [replaced: Node, Spelled] | boolean {
    const { module } = this.setting;
    const binding = name.type === 'ThisExpression' ? 'this' : module.scopes.bindingOf(name);
    const given = binding && this.values.get(binding);
    if (given || binding === 'this') return given ? [name, given] : false;
    if (binding && contains(this.helper, binding.scope)) return true;
    if (!binding || binding.declaration.type.startsWith('Import'))
      return this.setting.takes(dottedName(name) ?? '', binding);
    const value =
      binding.declaration.type === 'FunctionDeclaration' ? binding.declaration : valueOf(module.scopes, name);
    if (value.type.endsWith('Literal') && isStable(value)) return [name, { text: module.slice(value), node: value }];
    const call = isFunction(value) && !value.async && this.depth < deepest ? callOn(name) : undefined;
    const args = call?.arguments.map((argument) => this.spell(argument));
    if (!call || !isFunction(value) || !args?.every((argument) => argument !== undefined)) return false;
    const { statements = [], result } = new Speller(this.setting, value, this.depth + 1).bodyWith(args) ?? {};
    const isUnused = parentOf(call)?.type === 'ExpressionStatement';
    const [only, other] = result ? [...statements, result] : isUnused ? statements : [];
    return only && !other ? [call, only] : false;
  }

  private spell(expression: Node): Spelled | undefined {
    const { module } = this.setting;
    if (expression.type === 'SpreadElement' || module.commentsIn(expression).length > 0) return undefined;
    const names: Node[] = module.scopes.references.filter((name) => contains(expression, name));
    walk(expression, (node) => void (node.type === 'ThisExpression' && names.push(node)));
    const edits: Edit[] = [];
    for (const name of names.sort((one, other) => startOf(one) - startOf(other))) {
      if (startOf(name) < (edits.at(-1)?.end ?? 0)) continue;
      const found = this.standIn(name);
      if (found === false) return undefined;
      if (found === true) continue;
      if (found[0] === expression) return found[1];
      edits.push(this.editFor(...found));
    }
    const text = applyEdits(module.text, this.withStrings(expression, edits), startOf(expression), endOf(expression));
    return { text: withoutMargin(text, module.indentOf(expression)), node: expression };
  }

  /** A template whose gaps were all filled with words is a string. */
  private withStrings(expression: Node, given: readonly Edit[]): readonly Edit[] {
    const { module, style } = this.setting;
    let edits = given;
    walk(expression, (node) => {
      const own = edits.filter(({ start, end }) => startOf(node) < start && end < endOf(node));
      if (node.type !== 'TemplateLiteral' || own.length === 0) return;
      const inside = applyEdits(module.text, own, startOf(node) + 1, endOf(node) - 1);
      if (!/[$\\`]/.test(inside))
        edits = [...edits.filter((edit) => !own.includes(edit)), replacing(node, style.string(inside))];
    });
    return edits;
  }

  private editFor(use: Node, value: Spelled): Edit {
    const { text } = this.setting.module;
    const parent = parentOf(use);
    const word = /^(['"])([^'"`$\\]*)\1$/.exec(value.text)?.[2];
    const isGap = text.slice(startOf(use) - 2, startOf(use)) === '${' && text[endOf(use)] === '}';
    if (parent?.type === 'TemplateLiteral' && word !== undefined && isGap)
      return { start: startOf(use) - 2, end: endOf(use) + 1, text: word };
    const key = parent?.type === 'ObjectProperty' && parent.shorthand ? dottedName(use) : undefined;
    const own = inPlaceOf(use, value);
    return replacing(use, key === undefined || key === own ? own : `${key}: ${own}`);
  }
}

/** Undefined where the helper is more than a few steps, or could do anything else when it is spelled out. Lines have no margin. */
export const bodyOf = (
  setting: Setting,
  helper: FunctionNode,
  args: readonly Spelled[],
  receiver?: Spelled,
): Body | undefined => new Speller(setting, helper, 0).bodyWith(args, receiver);
