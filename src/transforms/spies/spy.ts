// Puts a spy on a child component before the render, so that a test can read what the child was given.
import { basename, parse } from 'node:path';
import type { Node } from '@babel/types';
import { arrow, assignment, Code, j, literal, name, picking, text } from '../../model/code.js';
import { spyFunctions, variable } from '../../model/names.js';
import type { Need } from '../../model/needs.js';
import type { SpyTarget } from '../../model/tree.js';
import { isFunction, parentOf } from '../../syntax/ast.js';
import { blockAround } from '../../syntax/blocks.js';
import { isWrite } from '../../syntax/scopes.js';
import type { Tree } from '../../trace/types.js';
import type { RuleContext } from '../rule-context.js';
import { placeOf, serialFor } from './places.js';

/** A spy that is in place for some trees. */
export interface Spy {
  /** Its name, with all that it needs. */
  readonly code: Code;
  /** It is on a class's `render`, so the props are those of its instances and not its arguments. */
  readonly isOfMethod: boolean;
  /** It takes the place of a module's export, and so sees only the code that reads that export as it renders. */
  readonly replacesExport?: boolean;
}

type Placed = [Spy, statements: Code[]];

/** `Button` for `WithStyles(Button)`. One that has no name of its own is called after its export or its module. */
function wordOf(component: string, { module = '', exported = 'default' }: SpyTarget): string {
  const own = /([A-Za-z]\w*)\)*$/.exec(component)?.[1];
  if (own && !['ForwardRef', 'Memo', 'Component'].includes(own)) return own;
  const word = exported === 'default' ? moduleWord(module).replace(/Module$/, '') : exported;
  return word.charAt(0).toUpperCase() + word.slice(1);
}

const lowered = (word: string): string =>
  word.replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (start) => start.toLowerCase());

/** One of a module's exports, or with `*` the module: by the file's own name for it, or else by a new import. */
function imported(ctx: RuleContext, module: string, exported: string, preferred: string, isCopied?: boolean): Code {
  const { source, environment } = ctx;
  const isIt = ({ declaration, name: local }: (typeof source.scopes.bindings)[number]): boolean => {
    const statement = parentOf(declaration);
    if (statement?.type !== 'ImportDeclaration') return false;
    const from = environment.resolve(statement.source.value, source.path) ?? statement.source.value;
    // An index may stand between the file and the module that declares a component.
    return exported === '*' ? from === module && declaration.type === 'ImportNamespaceSpecifier' : local === preferred;
  };
  const own = isCopied ? undefined : source.scopes.bindings.find(isIt);
  const local = variable(preferred, 'copy', Buffer.from(module).toString('hex'));
  return own ? name(own.name) : name(local).needing({ is: 'import', name: local, path: module, exported, isCopied });
}

/** What a stub renders: the children that the test's component gave it, and nothing of its own. */
const stubOf = (hasChildren: boolean): Code =>
  hasChildren ? arrow([picking('children')], name('children').logical('||', literal(null))) : arrow([], literal(null));

function spyOn(ctx: RuleContext, word: string, target: SpyTarget, serial: string, stub?: Code): Placed | undefined {
  const { is, members, hasStatics, module, exported, isReplaceable } = target;
  if (module === undefined || exported === undefined) return undefined;
  const runner = ctx.environment.runner === 'vitest' ? 'vi' : 'jest';
  const component = imported(ctx, module, exported, word);
  const inner = members.reduce((outer, member) => outer.dot(member), component);
  if (is === 'spy' && !stub) {
    const typed = ctx.source.isTypeScript ? asMock(inner, runner) : inner;
    return [{ code: typed, isOfMethod: false }, [typed.method('mockClear')]];
  }
  const isOfMethod = is === 'class' && !stub;
  const replacesExport = !isOfMethod && members.length === 0;
  if (replacesExport && !isReplaceable) return undefined;
  const owner = isOfMethod
    ? component.dot('prototype')
    : members.length > 0
      ? members.slice(0, -1).reduce((outer, member) => outer.dot(member), component)
      : imported(ctx, module, '*', moduleWord(module), target.needsCopy);
  const key = isOfMethod ? 'render' : (members.at(-1) ?? exported);
  const untyped =
    ctx.source.isTypeScript && members.length > 0
      ? Code.of(j.tsAsExpression(owner.node, j.tsAnyKeyword()), [owner])
      : owner;
  const plain =
    hasStatics && !isOfMethod
      ? name(spyFunctions.withStatics).call(owner, text(key))
      : name(runner).method('spyOn', untyped, text(key));
  const spy = name(variable(`${lowered(word)}Spy`, 'spy', serial));
  return [
    { code: spy, isOfMethod, replacesExport },
    [assignment(spy, stub ? plain.method('mockImplementation', stub) : plain)],
  ];
}

const asMock = (code: Code, runner: string): Code =>
  runner === 'vi'
    ? name('vi').method('mocked', code)
    : Code.of(
        j.tsAsExpression(code.node, j.tsTypeReference(j.tsQualifiedName(j.identifier('jest'), j.identifier('Mock')))),
        [code],
      );

/** `uiKitModule` for `@acme/ui-kit`, and `cartModule` for `Cart/index.jsx`. */
function moduleWord(module: string): string {
  const { name: file, dir } = parse(module);
  const words = (file === 'index' ? basename(dir) : file).replace(/^[^A-Za-z]+/, '');
  return `${lowered(words.replace(/\W+(\w?)/g, (_, letter: string) => letter.toUpperCase())) || 'child'}Module`;
}

/** A component that the test file declares, and gives to the one under test. */
function spyOnOwn(ctx: RuleContext, component: string, trees: readonly Tree[], use: Node): Placed | undefined {
  const { source, environment, model } = ctx;
  const { declaration, id, references = [] } = source.scopes.lookUp(component, use) ?? {};
  if (!declaration || !id || references.some(isWrite) || trees.some(ctx.outlivesTest)) return undefined;
  const isInTest = blockAround(id, source.blocks)?.kind === 'test';
  const isPlain = declaration.type === 'VariableDeclarator' && isFunction(declaration.init) && !id.typeAnnotation;
  const mayBeReset = !isInTest && (environment.resetsMocks || model.activities.has('resetsSpies'));
  if (!isPlain || mayBeReset || parentOf(parentOf(declaration) ?? id)?.type.startsWith('Export')) return undefined;
  const code = name(spyFunctions.mocked).call(name(component));
  const isUnused = isInTest && trees.every(({ run }) => run?.trees.size === 1);
  return [{ code, isOfMethod: false }, isUnused ? [] : [code.method('mockClear')]];
}

/** A spy on the component of this name, in each of some trees. Undefined where none can be written. */
export function spyIn(ctx: RuleContext, trees: readonly Tree[], component: string, use: Node): Spy | undefined {
  const { facts, environment, options, isHelperModule } = ctx;
  const canSpy = (environment.runner === 'jest' || environment.runner === 'vitest') && !isHelperModule;
  const held = facts.seen(use).flatMap(({ nodes }) => nodes.filter((node) => node.name === component));
  const [namesake, rival] = new Set(held.map((node) => node.namesake ?? 0));
  const [isStub, other] = new Set(trees.map((tree) => facts.knowledge.stubsOf(tree).includes(component)));
  const [serial, otherSerial] = new Set(trees.map((tree) => serialFor(ctx, tree)));
  const places = trees.map((tree) => placeOf(ctx, tree, use));
  const isOne = rival === undefined && other === undefined && otherSerial === undefined;
  if (!canSpy || options.idiomaticOnly || !isOne || serial === undefined) return undefined;
  if (!places.every((at) => at !== undefined)) return undefined;
  const target = facts.knowledge.spyTarget(component, namesake);
  const hasChildren = facts.knowledge.sightingsOf(component).some(({ children }) => children.length > 0);
  const [spy, statements = []] =
    (target?.module
      ? spyOn(ctx, wordOf(component, target), target, serial, isStub ? stubOf(hasChildren) : undefined)
      : spyOnOwn(ctx, component, trees, use)) ?? [];
  const needs = [...new Set(places)].map((at): Need => ({ is: 'spy', component, at, statements }));
  return spy && ctx.allows('child-spy', use)
    ? { ...spy, code: spy.code.needing(...needs, ...statements.flatMap((statement) => statement.needs)) }
    : undefined;
}

/** What a real render of a shallow tree needs for the children that cannot render. Undefined where that cannot be had. */
export function stubNeeds(ctx: RuleContext, tree: Tree): Need[] | undefined {
  const spies = ctx.facts.knowledge.stubsOf(tree).map((component) => spyIn(ctx, [tree], component, tree.site));
  return spies.every((spy) => spy !== undefined) ? spies.flatMap(({ code }) => code.needs) : undefined;
}
