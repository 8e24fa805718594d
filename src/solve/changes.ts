import type { Node } from '@babel/types';
import { functionAround, isMember, keyName, memberName, parentOf, walk } from '../syntax/ast.js';
import { isEnzymeModule, moduleOfBinding } from '../syntax/imports.js';
import type { Binding } from '../syntax/scopes.js';
import type { Wrapper } from '../trace/wrapper.js';
import { expectationOn, type Expectation } from '../transforms/expectation.js';
import { typeAround } from '../transforms/types.js';
import type { Context } from './context.js';
import { needsAct } from './rules.js';
import { isDeadCode, isInType, isSimulate, subjectsFrom, untracedUses } from './sites.js';
import { isLive, markedName, needsOf, sharedDeclarations } from './variables.js';

/** The places of a file that the conversion touches. */
export class Changes {
  /** Those places, and all that is around them. */
  readonly path = new Set<Node>();
  readonly assertions = new Map<Node, Expectation>();
  readonly types = new Set<Node>();
  readonly untraced = new Set<Node>();
  /** Uses of the `act` of React's test utilities. */
  readonly acts = new Set<Node>();
  /** The property names `wrapper`, where each stands for a root. */
  readonly keys = new Set<Node>();
  /** Hooks that empty the document or reset spies. The trees have to be unmounted before that, not after. */
  readonly clearings = new Set<Node>();
  /** The variables that get a new name, and whether each is the twin of one that stays. */
  readonly renamed = new Map<Binding, boolean>();
  /** Declarations that are written twice: as they were, and converted. */
  readonly twins = new Set<Node>();

  constructor(private readonly context: Context) {
    const { trace, source } = context;
    for (const site of [...trace.visits.keys()].filter((node) => context.isWrapper(node))) {
      this.touch(site);
      for (const expectation of subjectsFrom(site).map(expectationOn)) {
        if (expectation && !this.assertions.has(expectation.node)) this.assertions.set(expectation.node, expectation);
      }
    }
    for (const table of [trace.excursions, trace.escapes, trace.mentions]) {
      for (const [node, moments] of table) if (moments.some((moment) => context.counts(moment))) this.touch(node);
    }
    for (const [call, uses] of trace.unknownCalls) {
      const isChanged = context
        .counted(uses)
        .some(
          ({ path, run }) =>
            run?.trees.size && (isSimulate(path) || path === 'instance.render' || needsAct(context, call, path)),
        );
      if (isChanged) this.touch(call);
    }
    for (const use of untracedUses(source, trace)) {
      // Code that no test here runs can go on using Enzyme, as long as it needs none of their wrappers.
      const isImport = isEnzymeModule(moduleOfBinding(source.scopes.bindingOf(use)));
      const staysApart = isDeadCode(source, use) || (isImport && !trace.callers.has(functionAround(use) ?? use));
      if (isLive(context, use) && !staysApart) this.add(this.untraced, use);
    }
    for (const node of [
      ...context.sharedTrees.moved.flat(),
      ...context.sharedTrees.hooks.map(({ call }) => call.callee),
    ])
      this.touch(node);
    this.findImportUses();
    this.findClearings();
    this.findKeys();
    this.findRenames();
  }

  touch(node: Node): void {
    for (let above: Node | undefined = node; above && !this.path.has(above); above = parentOf(above))
      this.path.add(above);
  }

  private add(set: Set<Node>, node: Node): void {
    set.add(node);
    this.touch(node);
  }

  private findImportUses(): void {
    const { context } = this;
    for (const binding of context.source.scopes.bindings) {
      const module = moduleOfBinding(binding);
      const live = (): Node[] => binding.references.filter((reference) => isLive(context, reference));
      if (isEnzymeModule(module)) for (const name of live().filter(isInType)) this.add(this.types, typeAround(name));
      const isOldAct = module === 'react-dom/test-utils' && binding.name === 'act';
      if (isOldAct && context.left.size === 0) for (const name of live()) this.add(this.acts, name);
    }
  }

  private findClearings(): void {
    const { context } = this;
    for (const { kind, body } of context.keepsTrees ? [] : context.source.blocks.values()) {
      if (kind !== 'afterEach' || body?.body.type !== 'BlockStatement') continue;
      const text = context.source.slice(body);
      const moments = context.trace.callers.get(body) ?? [];
      const trees = context.counted(moments).flatMap(({ run }) => [...(run?.trees ?? [])]);
      // Cleaning up removes a container from the body, which the hook could then not do.
      const removed = [...text.matchAll(/removeChild\((\w+)\)/g)].map(([, name]) => name);
      const removesContainer = removed.some((name) => new RegExp(`attachTo: ${name}\\b`).test(context.source.text));
      const empties = trees.length > 0 && /innerHTML\s*=|removeChild\(|\.remove\(\)/.test(text);
      const tearsDown = trees.some(
        (tree) => tree.renderer === 'mount' && tree.renderings.some((each) => each.tearsDown),
      );
      const resetsSpies = tearsDown && /AllMocks\(|\.mock(?:Clear|Reset)\(|\.reset(?:History)?\(/.test(text);
      const unmounts = /unmount\(|detach\(|cleanup\(/.test(text);
      if ((empties || resetsSpies) && !removesContainer && !unmounts) this.clearings.add(body.body);
    }
  }

  private findKeys(): void {
    const { context } = this;
    const { source, trace } = context;
    if (context.left.size > 0 || trace.excursions.size > 0 || context.isHelperModule || /\bview\b/.test(source.text))
      return;
    const uses: [key: Node, wrappers: readonly Wrapper[]][] = [];
    const heldAt = (node: Node): Wrapper[] =>
      trace.holders.get(node) ?? context.facts.visits(node).map(({ wrapper }) => wrapper);
    const visit = (node: Node): void => {
      if (isMember(node) && !node.computed && memberName(node) === 'wrapper') uses.push([node.property, heldAt(node)]);
      else if ('key' in node && node.key && keyName(node) === 'wrapper')
        uses.push([node.key, node.type === 'ObjectProperty' ? heldAt(node.value) : []]);
    };
    if (/[{,]\s*wrapper\s*[,:}]/.test(source.text)) walk(source.ast.program, visit);
    context.renamesKey =
      uses.length > 0 &&
      uses.every(
        ([key, wrappers]) => key.type === 'Identifier' && wrappers.length > 0 && wrappers.every(({ held }) => !held),
      );
    for (const [key] of context.renamesKey ? uses : []) this.add(this.keys, key);
  }

  private findRenames(): void {
    const { context } = this;
    const { bindings } = context.source.scopes;
    const rename = (binding: Binding, isTwin: boolean): void => {
      this.renamed.set(binding, isTwin);
      for (const name of [binding.id, ...binding.references]) if (isLive(context, name)) this.touch(name);
    };
    for (const binding of bindings)
      if (context.trace.holders.has(binding.id) && markedName(context, binding, false)) rename(binding, false);
    const shared = context.left.size > 0 ? sharedDeclarations(context) : [];
    for (let isDone = false; !isDone;) {
      isDone = true;
      for (const [binding, statement] of shared) {
        if (
          context.sharedTrees.moved.some((group) => group.some((moved) => moved === statement)) ||
          this.renamed.get(binding) ||
          !(this.path.has(statement) || needsOf(context, binding).length > 0)
        )
          continue;
        this.twins.add(statement);
        rename(binding, true);
        isDone = false;
      }
    }
  }
}
