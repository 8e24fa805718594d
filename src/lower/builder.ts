import type { Node } from '@babel/types';
import { Facts, Knowledge } from '../evidence/facts.js';
import type { Refusal } from '../model/needs.js';
import {
  type Argument,
  type FileActivity,
  type Gap,
  type Lookup,
  type Read,
  type Step,
  type StepId,
} from '../model/steps.js';
import type { PatternId } from '../patterns.js';
import type { Environment } from '../project/environment.js';
import {
  isCall,
  isMember,
  keyName,
  memberName,
  startOf,
  withoutCasts,
  type Call,
  type Invoking,
} from '../syntax/ast.js';
import { gap } from '../syntax/selector.js';
import type { Source } from '../syntax/source.js';
import type { Trace } from '../trace/trace.js';

/** Thrown where code has no place in the model. It becomes a step that no strategy converts. */
export class Unsupported implements Refusal {
  constructor(
    readonly pattern: PatternId,
    readonly node: Node,
    readonly why?: string,
  ) {}
}

/** A call of a wrapper's method. */
export interface MethodCall {
  readonly call: Call;
  readonly object: Node;
  readonly name: string;
}

type Draft<Kind> = Kind extends Step ? Omit<Kind, 'id'> : never;

/** An argument that the source does not have. */
export const madeUp = (node: Node, value: string | number): Argument => ({
  node,
  index: 0,
  spelled: String(value),
  value,
});

/** Collects the steps of one file. */
export class Builder {
  readonly steps: Step[] = [];
  readonly gaps = new Map<number, Gap>();
  readonly implied = new Map<Node, Lookup>();
  readonly trace: Trace;
  /** Of all the file's tests, from the source. */
  readonly facts: Facts;
  private readonly argumentsByCall = new Map<Node, Argument[]>();

  constructor(
    readonly source: Source,
    trace: Trace,
    readonly environment: Environment,
    readonly activities: ReadonlySet<FileActivity>,
    /** Lowers whatever is in a piece of the user's own code. */
    readonly visit: (node: Node) => void,
    /** Says that a step writes its own code, though no other step is around it. */
    readonly keep: (step: Step) => void,
  ) {
    this.trace = trace;
    this.facts = new Facts(new Knowledge(trace, this));
  }

  add<Kind extends Draft<Step>>(draft: Kind): Kind & { readonly id: StepId } {
    const step = Object.assign(draft, { id: this.steps.length });
    this.steps.push(step as Step);
    return step;
  }

  nodeOf(id: StepId): Node {
    return (this.steps[id] as Step).node;
  }

  read(node: Node, from: StepId, what: Read['what'], ...args: readonly (Argument | undefined)[]): Read {
    return this.add({ kind: 'read', node, from, what, args: args.filter((argument) => argument !== undefined) });
  }

  /** A lookup that is only part of a call, such as the `find` in `exists('li')`. */
  imply(from: StepId, method: Lookup['method'], ...args: readonly Argument[]): StepId {
    const lookup = this.add({ kind: 'lookup', node: { ...this.nodeOf(from) }, from, method, args });
    this.implied.set(lookup.node, lookup);
    return lookup.id;
  }

  /** What a selector matches in a wrapper, or without one the wrapper itself. */
  within(from: StepId, selector: Argument | undefined): StepId {
    return selector ? this.imply(from, 'find', selector) : from;
  }

  isWrapper(node: Node): boolean {
    return this.trace.visits.has(node);
  }

  /** Whether a call is of styled-components' `enzymeFind`, the one `find` that is given its wrapper. */
  private isStyledFind(call: Invoking): boolean {
    const isFind = this.trace.invocations.get(call)?.[0]?.name === 'find';
    return isFind && call.callee.type === 'Identifier' && call.arguments.length === 2;
  }

  /** The name in `wrapper[name]()` where it is always the same, and else the empty string. */
  private onlyMethodAt(call: Call): string {
    const [name = '', other] = new Set(this.trace.invocations.get(call)?.map((each) => each.name));
    return other === undefined ? name : '';
  }

  /** Lowers what is inside a call of another module's function, and gives its arguments. */
  helperArgumentsOf(call: Invoking): Argument[] {
    const isMethod = this.trace.foreignCalls.get(call)?.[0]?.home?.methodOf !== undefined;
    this.visit(isMethod && isMember(call.callee) ? call.callee.object : call.callee);
    return this.argumentsOf(call);
  }

  methodCallAt(node: Node): MethodCall | undefined {
    if (!isCall(node) || this.trace.foreignCalls.has(node)) return undefined;
    const callee = withoutCasts(node.callee);
    if (this.trace.ownMembers.has(callee)) return undefined;
    // A promise of a wrapper is followed as the wrapper.
    if (isMember(callee) && ['then', 'catch', 'finally'].includes(memberName(callee) ?? '')) return undefined;
    if (isMember(callee) && this.isWrapper(withoutCasts(callee.object)))
      return { call: node, object: callee.object, name: memberName(callee) ?? this.onlyMethodAt(node) };
    const [given] = node.arguments;
    if (given && this.isStyledFind(node)) return { call: node, object: given, name: 'find' };
    const inner = isCall(callee) ? this.methodCallAt(callee) : undefined;
    return inner && (inner.name === 'renderProp' || inner.name === 'invoke') ? { ...inner, call: node } : undefined;
  }

  argumentsOf(call: Invoking | undefined): Argument[] {
    const styled = call && this.isStyledFind(call) ? call.arguments[1] : undefined;
    if (styled) return [{ node: styled, index: 0, spelled: `.${this.gapFor(styled, 'styledComponentId')}` }];
    let args = call ? this.argumentsByCall.get(call) : [];
    if (call && !args) {
      args = call.arguments.map((_, index) => this.argumentAt(call, index));
      this.argumentsByCall.set(call, args);
    }
    return args ?? [];
  }

  /** Lowers what is inside one argument, and gives that. */
  argumentAt(call: Invoking, index: number): Argument {
    const node = call.arguments[index] as Node;
    const argument = { node, call, index, spelled: this.spell(node), fields: this.fieldsOf(node) };
    this.visit(node);
    return argument;
  }

  private fieldsOf(written: Node): Map<string, string> | undefined {
    const node = withoutCasts(written);
    if (node.type !== 'ObjectExpression') return undefined;
    const strings = node.properties.flatMap((property) => {
      const value = property.type === 'ObjectProperty' ? property.value : undefined;
      const isString = value?.type === 'StringLiteral' || value?.type === 'TemplateLiteral';
      return isString ? [[keyName(property) ?? '', this.spell(value)] as const] : [];
    });
    return new Map(strings);
  }

  private gapFor(node: Node, member?: string): string {
    this.gaps.set(startOf(node), { node, member });
    return gap(startOf(node));
  }

  /** A string expression as text, with a gap for each part that is no literal. */
  spell(written: Node): string {
    const node = withoutCasts(written);
    if (node.type === 'StringLiteral') return node.value;
    if (node.type === 'BinaryExpression' && node.operator === '+' && node.left.type === 'StringLiteral')
      return node.left.value + this.gapFor(node.right);
    if (node.type !== 'TemplateLiteral') return this.gapFor(node);
    const parts = node.expressions.map((expression) => this.gapFor(expression));
    return node.quasis.map((quasi, index) => (quasi.value.cooked ?? '') + (parts[index] ?? '')).join('');
  }
}
