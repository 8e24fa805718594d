import type { Node } from '@babel/types';
import {
  callOn,
  contains,
  dottedName,
  endOf,
  functionAround,
  isCall,
  isNullish,
  memberName,
  memberOn,
  parentOf,
  startOf,
  withCasts,
  type FunctionNode,
} from '../syntax/ast.js';
import { isWrite, type Binding, type Name } from '../syntax/scopes.js';
import type { Source } from '../syntax/source.js';
import { addTo } from '../collections/groups.js';
import { inserting, replacing, type Edit } from './edits.js';
import { isViewMember, mark, parseVariable, sessions, type Role } from '../model/names.js';
import { assignmentOf, deadWrites, localUses, removingTarget } from './local-variables.js';
import type { Style } from './style.js';
import type { Removals } from './unused.js';
import { preferredNamesFor } from './preferred-names.js';
import { isAct } from '../syntax/act.js';

const opensAct = (node: Node | undefined): boolean =>
  (isCall(node) && dottedName(node.callee) === `${mark}act`) || isAct(node);

const nameEdit = (node: Name, text: string): Edit => ({
  start: startOf(node),
  end: startOf(node) + node.name.length,
  text,
});

/** Whether a method of an object is called for its result, and so could not be put inside `act`. */
function isAskedForResult(object: Node): boolean {
  const method = memberOn(withCasts(object));
  const call = method && callOn(method);
  return call !== undefined && parentOf(call)?.type !== 'ExpressionStatement';
}

/** Gives each marked name a real one that no other name in its reach has. */
export class Names {
  readonly edits: Edit[] = [];
  /** The imports that the file needs: each export, with its local name. */
  readonly imported = new Map<string, string>();
  private readonly homes = new Map<Node, Node | undefined>();
  private readonly places = new Map<string, Name[]>();

  constructor(
    private readonly source: Source,
    private readonly style: Style,
    private readonly removals: Removals,
    /** Whether a binding is the import that a marked name stands for. */
    private readonly isImportOf: (binding: Binding, name: string) => boolean,
  ) {
    for (const name of [...source.scopes.references, ...source.scopes.bindings.map(({ id }) => id)])
      this.claim(name.name, [name]);
  }

  /** With a `scope`, the name is declared there. */
  private claim(name: string, nodes: readonly Name[], scope?: Node): void {
    for (const node of scope ? nodes : []) this.homes.set(node, scope);
    const known = this.places.get(name);
    if (known) for (const node of nodes) known.push(node);
    else this.places.set(name, [...nodes]);
  }

  private usesOf(name: string): Name[] {
    return this.places.get(name)?.filter((node) => !this.removals.has(node)) ?? [];
  }

  /** Whether a name can be declared in a scope. A variable of an inner scope is only in the way of the `uses` in that. */
  private isFree(name: string, scope: Node, uses?: readonly Name[]): boolean {
    const isInner = (home: Node | undefined): boolean =>
      home !== undefined &&
      home !== scope &&
      contains(scope, home) &&
      uses?.every((use) => !contains(home, use)) === true;
    return !this.places
      .get(name)
      ?.some((node) => contains(scope, node) && !this.removals.has(node) && !isInner(this.homes.get(node)));
  }

  private fresh(preferredNames: readonly string[], scope: Node, uses?: readonly Name[]): string {
    let name = preferredNames.find((preferred) => this.isFree(preferred, scope, uses));
    for (let serial = 2; name === undefined; serial++)
      if (this.isFree(`${preferredNames.at(-1)}${serial}`, scope)) name = `${preferredNames.at(-1)}${serial}`;
    return name;
  }

  /** The local name of an import that is used at these places. */
  import(name: string, uses: readonly Node[]): string {
    const { scopes, ast } = this.source;
    const isInTheWay = (binding: Binding | undefined): boolean =>
      binding !== undefined && !this.removals.has(binding.id) && !this.isImportOf(binding, name);
    const isTaken =
      [ast.program, ...uses].some((use) => isInTheWay(scopes.lookUp(name, use))) ||
      (name === 'render' && this.usesOf(name).some((use) => !scopes.bindingOf(use)));
    const alias = `rtl${name.charAt(0).toUpperCase()}${name.slice(1)}`;
    const existing = scopes.lookUp(alias, ast.program);
    const local = this.imported.get(name) ?? (!isTaken ? name : existing ? alias : this.fresh([alias], ast.program));
    this.imported.set(name, local);
    return local;
  }

  private rename(nodes: readonly Name[], name: string, scope?: Node): void {
    this.claim(name, nodes, scope);
    for (const node of nodes) {
      const parent = parentOf(node);
      const key =
        parent?.type === 'ImportSpecifier'
          ? parent.imported
          : parent?.type === 'ObjectProperty' && parent.value === node
            ? parent.key
            : undefined;
      this.edits.push(
        parent && key && this.source.slice(key) === name ? replacing(parent, name) : nameEdit(node, name),
      );
    }
  }

  /** `const view = render(…)` becomes `const { container } = render(…)` where only its members are used. */
  private destructure(id: Name, scope: Node, uses: readonly Name[]): boolean {
    const members = uses.map((use) => (isWrite(use) ? undefined : memberOn(use)));
    if (members.length === 0 || members.includes(undefined)) return false;
    const pairs = members.flatMap((member) => (member ? [[member, memberName(member) ?? ''] as const] : []));
    if (!pairs.every(([, name]) => isViewMember(name))) return false;
    const usesOf = (name: string): Node[] => pairs.filter(([, other]) => other === name).map(([member]) => member);
    // From React 18 on, an update outside `act` waits until the test reads `view.instance` again.
    if (usesOf('instance').slice(0, -1).some(isAskedForResult)) return false;
    // `const box = view.instance` needs no statement of its own.
    const copies = new Map(
      pairs.flatMap(([member, name]) => {
        const holder = parentOf(member);
        const copy = holder?.type === 'VariableDeclarator' ? this.source.scopes.bindingOf(holder.id) : undefined;
        const isPlain =
          copy?.scope === scope &&
          !copy.id.typeAnnotation &&
          !copy.name.includes(mark) &&
          !copy.references.some(isWrite);
        return isPlain && (copy.name === name || usesOf(name).length === 1) ? [[name, copy] as const] : [];
      }),
    );
    const names = [...new Set(pairs.map(([, name]) => name))].sort();
    if (!names.every((name) => copies.has(name) || this.isFree(name, scope, uses))) return false;
    const localOf = (name: string): string => copies.get(name)?.name ?? name;
    for (const copy of copies.values()) this.removals.declarator(copy.declaration);
    for (const name of names) this.claim(localOf(name), [id, ...uses], scope);
    const taken = names.map((name) => (localOf(name) === name ? name : `${name}: ${localOf(name)}`));
    const rest = parentOf(id);
    const pattern =
      rest?.type === 'RestElement' ? replacing(rest, taken.join(', ')) : replacing(id, this.style.braces(taken));
    this.edits.push(pattern, ...pairs.map(([member, name]) => replacing(member, localOf(name))));
    return true;
  }

  /** `let view`, which hooks assign and tests take one member of, becomes that member. */
  private narrow({ id, scope }: Binding, uses: readonly Name[]): boolean {
    const writes = uses.filter(isWrite);
    const members = uses.filter((use) => !isWrite(use)).map(memberOn);
    const isContainer = members.every((member) => member && memberName(member) === 'container');
    const assignments = writes.flatMap((write) => assignmentOf(write) ?? []);
    const resets = assignments.filter(({ right }) => isNullish(right));
    const renders = assignments.filter(({ right }) => isCall(right) || right.type === 'AwaitExpression');
    const fits = isContainer && resets.length + renders.length === writes.length && this.style.semicolon !== '';
    if (!fits || members.length === 0 || !this.isFree('container', scope, uses)) return false;
    this.rename([id], 'container', scope);
    this.claim('container', uses, scope);
    this.edits.push(
      ...members.flatMap((member) => (member ? replacing(member, 'container') : [])),
      ...resets.map(({ left }) => replacing(left, 'container')),
      ...renders.map(({ left }) => replacing(left, `(${this.style.braces(['container'])}`)),
      ...renders.map((assignment) => inserting(endOf(assignment), ')')),
    );
    return true;
  }

  /** A variable that was assigned inside an `act` which has gone is declared where it gets its only value. */
  private declareAtWrite({ declaration, id }: Binding, uses: readonly Name[]): boolean {
    const [first] = uses;
    const assignment = first && parentOf(first);
    const [statement, own] = [assignment && parentOf(assignment), parentOf(declaration)];
    if (declaration.type !== 'VariableDeclarator' || declaration.init || !first || uses.findLast(isWrite) !== first)
      return false;
    if (statement?.type !== 'ExpressionStatement' || !own || parentOf(statement) !== parentOf(own)) return false;
    this.removals.declarator(declaration);
    this.edits.push(inserting(startOf(first), 'const '));
    if (id.typeAnnotation) this.edits.push(inserting(endOf(first), this.source.slice(id.typeAnnotation)));
    return true;
  }

  private startSession(owner: FunctionNode, uses: readonly Name[]): void {
    const { style, source } = this;
    const [first] = owner.body.type === 'BlockStatement' ? owner.body.body : [];
    const name = this.fresh(['user', 'userSession'], owner);
    const options = uses.some((use) => use.name === sessions.immediate) ? style.braces(['delay: null']) : '';
    const setup = `const ${name} = ${this.import('userEvent', [owner])}.setup(${options})${style.semicolon}`;
    const opening = startOf(owner.body) + 1;
    const isOneLine = !source.text.slice(opening, first && startOf(first)).includes('\n');
    const lineEnd = isOneLine ? opening : source.text.slice(opening).search(/\r?\n/) + opening;
    this.edits.push(
      inserting(
        lineEnd,
        isOneLine || !first ? ` ${setup.replace(/;?$/, ';')}` : style.newline + source.indentOf(first) + setup,
      ),
    );
    this.rename(uses, name);
  }

  settle(): void {
    const byOwner = new Map<FunctionNode, Name[]>();
    for (const marked of [...this.places.keys()].filter((name) => name.startsWith(mark))) {
      const uses = this.usesOf(marked);
      if (marked !== sessions.usual && marked !== sessions.immediate) {
        if (uses.length > 0) this.rename(uses, this.import(marked.slice(mark.length), uses));
        continue;
      }
      for (const use of uses) {
        let owner = functionAround(use);
        while (owner && opensAct(parentOf(owner)) && functionAround(owner)?.body.type === 'BlockStatement')
          owner = functionAround(owner);
        if (owner) addTo(byOwner, owner, use);
      }
    }
    for (const [owner, uses] of byOwner) this.startSession(owner, uses);
    const staying = this.source.scopes.bindings.filter(({ id }) => !this.removals.has(id));
    for (const binding of staying) {
      const marked = parseVariable(binding.name);
      if (marked && !this.removals.has(binding.id)) this.settleVariable(binding, staying, marked.name, marked.role);
    }
  }

  private settleVariable(binding: Binding, staying: readonly Binding[], original: string, role: Role): void {
    const { declaration, id, scope, references } = binding;
    const preferredNames = preferredNamesFor(staying, binding, original, role);
    const declare = (name: Name, home: Node, uses: readonly Name[], mayDestructure: boolean): void => {
      if (!mayDestructure || !this.destructure(name, home, uses))
        this.rename([name, ...uses], this.fresh(preferredNames, home, uses), home);
    };
    const isView = role === 'view' && declaration.type === 'VariableDeclarator' && declaration.id === id;
    const isRest = role === 'view' && declaration.type === 'VariableDeclarator' && parentOf(id)?.type === 'RestElement';
    const all = references.filter((use) => !this.removals.has(use));
    const dead = isView && !declaration.init ? deadWrites(this.source, all) : [];
    const uses = all.filter((use) => !dead.includes(use));
    this.edits.push(...dead.map((write) => removingTarget(this.source, write)));
    const isBare = isView && !declaration.init && !id.typeAnnotation;
    const locals = isBare ? localUses(this.source, binding, uses) : undefined;
    if (locals) this.removals.declarator(declaration);
    for (const { test, write, reads } of locals ?? []) {
      this.edits.push(inserting(startOf(write), 'const '));
      declare(write, test, reads, true);
    }
    if (!locals && (this.declareAtWrite(binding, uses) || !isBare || !this.narrow(binding, uses)))
      declare(id, scope, uses, isRest || (isView && Boolean(declaration.init) && !id.typeAnnotation));
  }
}
