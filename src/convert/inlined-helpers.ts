// Another module's `click(wrapper, '.save')` is converted as the `wrapper.find('.save').simulate('click')` that it stands for.
// So it is recorded, searched and judged like a test's own code. What stays on Enzyme gets its calls back.
import type { Node } from '@babel/types';
import { isAbsolute } from 'node:path';
import { remembered } from '../collections/remembered.js';
import { applyEdits, inserting, replacing, type Edit } from '../emit/edits.js';
import { specifierFor } from '../emit/specifiers.js';
import { Style } from '../emit/style.js';
import { finderAt } from '../lower/finder-helpers.js';
import type { Environment } from '../project/environment.js';
import type { Inlining } from '../solve/analysis.js';
import {
  contains,
  dottedName,
  endOf,
  functionAround,
  isCall,
  isInBlock,
  isMember,
  parentOf,
  someNode,
  startOf,
  type Call,
} from '../syntax/ast.js';
import { importedName, moduleOfBinding } from '../syntax/imports.js';
import type { Binding } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import type { Trace } from '../trace/trace.js';
import type { Closure } from '../trace/types.js';
import { is } from '../trace/values.js';
import { bodyOf, inPlaceOf, spansLines, withoutMargin, type Body, type Spelled } from './helper-body.js';
import { functionsIn } from './helper-slots.js';

/** In characters, without white space. A longer body would clutter each test that calls it. */
const longestBody = 160;
const mostSpaces = 8;

const createModules = (): Map<string, Source> => new Map();

/** The one function that a call always reaches, where that only works on a wrapper which the call gives it. */
function helperAt(trace: Trace, call: Call): Closure | undefined {
  const calls = trace.foreignCalls.get(call) ?? [];
  const { callee, home } = calls[0] ?? {};
  const given = home?.methodOf && isMember(call.callee) ? [call.callee.object] : call.arguments;
  const fits = calls.every(
    (each) =>
      each.callee === callee &&
      each.trees.length + each.declared.length === 0 &&
      !each.escapes &&
      // No converted code has these, so text that still does was left on Enzyme.
      each.steps.some(({ name }) => name === 'find' || name === 'simulate'),
  );
  const takesWrapper = given.some((node) => trace.visits.has(node));
  return fits && home && takesWrapper && is(callee, 'closure') && !finderAt({ trace }, call) ? callee : undefined;
}

const hasEffect = (statement: Node): boolean =>
  statement.type === 'ImportDeclaration'
    ? statement.specifiers.length === 0
    : !statement.type.includes('Declaration') && !isExportsAssignment(statement);

const isExportsAssignment = (statement: Node): boolean =>
  statement.type === 'ExpressionStatement' &&
  statement.expression.type === 'AssignmentExpression' &&
  /^(?:module\.)?exports\b/.test(dottedName(statement.expression.left) ?? '');

/** An `await` may end up in a function that cannot wait. */
const cannotMove = (node: Node): boolean => node.type === 'AwaitExpression' || spansLines(node);

class Inliner {
  private readonly source: Source;
  private readonly style: Style;
  /** The import that each new name needs. */
  readonly imports = new Map<string, Edit>();

  constructor(
    private readonly trace: Trace,
    private readonly environment: Environment,
  ) {
    this.source = trace.source;
    this.style = new Style(trace.source.text);
  }

  /** The outermost calls in a node that can be spelled out. */
  editsIn(node: Node): Edit[] {
    const calls = [...this.trace.foreignCalls.keys()].filter((call) => isCall(call) && contains(node, call)) as Call[];
    const edits: Edit[] = [];
    for (const call of calls.sort((one, other) => startOf(one) - startOf(other) || endOf(other) - endOf(one))) {
      const edit = startOf(call) < (edits.at(-1)?.end ?? 0) ? undefined : this.editAt(call);
      if (edit) edits.push(edit);
    }
    return edits;
  }

  private readonly editAt = remembered((call: Call): Edit | undefined => {
    const helper = this.source.commentsIn(call).length === 0 ? helperAt(this.trace, call) : undefined;
    const body = helper && this.bodyAt(call, helper);
    if (!helper || !body) return undefined;
    const { statements, result } = body;
    const { async } = helper.node;
    const whole = parentOf(call)?.type === 'AwaitExpression' && async ? (parentOf(call) ?? call) : call;
    const holder = parentOf(whole);
    const isAlone = holder?.type === 'ExpressionStatement' && isInBlock(holder);
    const awaits =
      statements.some(({ node }) => node.type === 'AwaitExpression') || result?.node.type === 'AwaitExpression';
    if (async ? !awaits || whole === call || !isAlone : !isAlone && (!result || statements.length > 0))
      return undefined;
    const steps = result && (!isAlone || result.node.type !== 'Identifier') ? [...statements, result] : statements;
    const lines = steps.map((step) => (isAlone ? step.text : inPlaceOf(call, step)));
    const { semicolon, newline } = this.style;
    const text = lines.join(`${semicolon}\n`).replace(/\r?\n/g, newline + this.source.indentOf(call));
    // Such a line would go on from the one before it.
    const isAmbiguous = isAlone && lines.some((line) => /^[([`{]/.test(line));
    return text === '' || text.replace(/\s/g, '').length > longestBody || isAmbiguous
      ? undefined
      : replacing(whole, text);
  });

  private bodyAt(call: Call, { node, scope: { path } }: Closure): Body | undefined {
    const modules = this.environment.perRun(createModules);
    const module = modules.get(path) ?? new Source(path, this.environment.read(path) ?? '');
    modules.set(path, module);
    const own = functionsIn(module.ast.program).find((each) => startOf(each) === startOf(node));
    if (!own || functionAround(parentOf(own) ?? own)) return undefined;
    const hasTypes = (each: Node): boolean => /^TS|^TypeCast/.test(each.type);
    if (!this.source.isTypeScript && someNode(own.body, hasTypes)) return undefined;
    if (call.arguments.some(({ type }) => type === 'SpreadElement') || someNode(call, cannotMove)) return undefined;
    const isMethod = this.trace.foreignCalls.get(call)?.[0]?.home?.methodOf !== undefined;
    // The test file may no longer import the module, unless it does so for a method that this adds to Enzyme.
    if (!isMethod && module.ast.program.body.some(hasEffect)) return undefined;
    const receiver = isMethod && isMember(call.callee) ? this.spelled(call.callee.object, call) : undefined;
    const takes = (name: string, binding: Binding | undefined): boolean => this.takes(name, binding, module, call);
    const args = call.arguments.map((argument) => this.spelled(argument, call));
    return bodyOf({ module, style: this.style, takes }, own, args, receiver);
  }

  private spelled(node: Node, call: Call): Spelled {
    const text = applyEdits(this.source.text, this.editsIn(node), startOf(node), endOf(node));
    return { text: withoutMargin(text, this.source.indentOf(call)), node };
  }

  /** The same for the same export, whichever file imports it. */
  private originOf(binding: Binding | undefined, { path }: Source): [module: string, exported: string] | undefined {
    const specifier = moduleOfBinding(binding);
    if (!binding || specifier === undefined || !/^Import(?:Default)?Specifier$/.test(binding.declaration.type))
      return undefined;
    const statement = parentOf(binding.declaration);
    if (statement?.type === 'ImportDeclaration' && statement.importKind === 'type') return undefined;
    const module = specifier.startsWith('.') ? this.environment.resolve(specifier, path) : specifier;
    return module === undefined ? undefined : [module, importedName(binding.declaration)];
  }

  private takes(name: string, binding: Binding | undefined, module: Source, call: Call): boolean {
    const { source } = this;
    const own = source.scopes.lookUp(name, call);
    const origin = this.originOf(binding, module);
    if (!binding || !origin) return !binding && !own;
    if (own) return this.originOf(own, source)?.join() === origin.join();
    const isFree = !source.scopes.references.some((use) => use.name === name && !source.scopes.bindingOf(use));
    const edit = isFree ? this.importing(name, ...origin) : undefined;
    if (!edit || (this.imports.get(name) ?? edit).text !== edit.text) return false;
    this.imports.set(name, edit);
    return true;
  }

  private importing(name: string, module: string, exported: string): Edit | undefined {
    const { source, style } = this;
    const item = exported === name ? name : `${exported} as ${name}`;
    const sibling = source.scopes.bindings.findLast(
      (each) => each.declaration.type === 'ImportSpecifier' && this.originOf(each, source)?.[0] === module,
    );
    if (sibling && exported !== 'default') return inserting(endOf(sibling.declaration), `, ${item}`);
    const last = source.ast.program.body.findLast(({ type }) => type === 'ImportDeclaration');
    if (!last) return undefined;
    const comment = /^[ \t]*\/\/.*/.exec(source.text.slice(endOf(last)))?.[0] ?? '';
    const specifier = isAbsolute(module) ? specifierFor(source, module).replace(/\/index$/, '') : module;
    const line = `import ${exported === 'default' ? name : style.braces([item])} from ${style.string(specifier)}`;
    return inserting(endOf(last) + comment.length, style.newline + line + style.semicolon);
  }
}

/** Undefined where the file has no such call. */
export function inlineHelpers(trace: Trace, environment: Environment): Inlining | undefined {
  const { source } = trace;
  if (trace.foreignCalls.size === 0) return undefined;
  const inliner = new Inliner(trace, environment);
  const calls = new Map<string, string>();
  const edits = inliner.editsIn(source.ast.program).flatMap((edit) => {
    const call = source.text.slice(edit.start, edit.end);
    // A call is given back by its new text, which so has to stand for nothing else. Spaces in Enzyme's calls go with those.
    for (let spaces = 0; spaces < mostSpaces; spaces++) {
      const text = edit.text.replace(/\.(?:find|simulate)\(/, `$&${' '.repeat(spaces)}`);
      if (!source.text.includes(text) && (calls.get(text) ?? call) === call && calls.set(text, call))
        return { ...edit, text };
    }
    return [];
  });
  if (edits.length === 0) return undefined;
  const words = new Set(edits.flatMap(({ text }) => text.match(/[\w$]+/g) ?? []));
  const imports = [...inliner.imports].flatMap(([name, edit]) => (words.has(name) ? edit : []));
  return { original: source, edits: [...imports, ...edits].sort((one, other) => one.start - other.start), calls };
}

/** Code with the calls in the place of what they stand for, wherever that is as it was. */
export const withCalls = (text: string, inlining: Inlining | undefined): string =>
  [...(inlining?.calls ?? [])]
    .sort(([one], [other]) => other.length - one.length)
    .reduce((all, [body, call]) => all.replaceAll(body, () => call), text);

/** The place in the user's file for an offset in the text with the bodies. Inside a body, that is the call. */
export function offsetBefore(offset: number, { edits }: Inlining): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (offset < start + growth) break;
    if (offset < start + growth + text.length) return start;
    growth += text.length - (end - start);
  }
  return offset - growth;
}
