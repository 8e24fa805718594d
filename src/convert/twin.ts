import type { Node } from '@babel/types';
import { boundNames, contains, isCall, isFunction, memberName, memberOn, parentOf, walk } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import type { Binding } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import { applyEdits, replacing, type Edit } from '../emit/edits.js';
import { finish } from '../emit/finish.js';
import { Style } from '../emit/style.js';
import { defaultOptions, SourceError } from '../model.js';
import type { Twin } from '../solve/context.js';
import { removingWithComments } from '../solve/layout.js';
import { levels } from '../solve/needs.js';
import { planFile, type Plan } from '../solve/plan.js';
import type { Environment } from '../project/environment.js';
import { traceFile } from '../trace/index.js';
import type { Renderer } from '../trace/wrapper.js';
import { readers } from '../transforms/readers.js';
import { steps } from '../transforms/traversal.js';
import { specifierFor } from '../emit/specifiers.js';

/** An export of a helper module, and the positions at which it takes wrappers. */
interface Helper {
  readonly exported: string;
  readonly binding: Binding;
  readonly wrappers: ReadonlyMap<number, Renderer>;
}

const border = '\n/* made-up tests */\n';
const cache = new WeakMap<Environment, Map<string, Twin>>();

function functionOf({ declaration }: Binding): Node {
  return declaration.type === 'VariableDeclarator' && declaration.init ? declaration.init : declaration;
}

/** The parameter of a function of the module that this use of a name is given to. */
function receiverOf({ scopes }: Source, name: Node): Node | undefined {
  const call = parentOf(name);
  const callee = isCall(call) ? scopes.bindingOf(call.callee) : undefined;
  const called = callee && functionOf(callee);
  return isCall(call) && isFunction(called) ? called.params[(call.arguments as Node[]).indexOf(name)] : undefined;
}

function takesWrapper(source: Source, parameter: Node, seen = new Set<Node>()): boolean {
  if (seen.has(parameter)) return false;
  seen.add(parameter);
  const binding = source.scopes.bindingOf(parameter);
  const receivers = binding?.references.flatMap((name) => receiverOf(source, name) ?? []) ?? [];
  if (receivers.some((receiver) => takesWrapper(source, receiver, seen))) return true;
  const methods =
    binding?.references.flatMap((name) => memberOn(name) ?? []).map((member) => memberName(member) ?? '') ?? [];
  const looksLikeOne = /wrapper|component|tree|root|view|^w$/i.test(binding?.name ?? '');
  return methods.some(
    (name) =>
      /^(?:update|simulate|setProps|hostNodes)$/.test(name) || (looksLikeOne && (name in steps || name in readers)),
  );
}

const rendererOf = (source: Source, parameter: Node): Renderer =>
  /shallow/i.test(source.slice(parameter)) || (/\bshallow\b/.test(source.text) && !/\bmount\b/.test(source.text))
    ? 'shallow'
    : 'mount';

function exportsOf(source: Source): Helper[] {
  const { program } = source.ast;
  const names = program.body.flatMap((statement): [string, Node][] => {
    const declaration = 'declaration' in statement ? statement.declaration : undefined;
    const id = declaration && 'id' in declaration ? declaration.id : undefined;
    if (statement.type === 'ExportDefaultDeclaration') return [['default', id ?? statement.declaration]];
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) return [];
    const ids =
      declaration?.type === 'VariableDeclaration'
        ? declaration.declarations.map((declarator) => declarator.id)
        : id
          ? [id]
          : [];
    const listed = statement.specifiers.flatMap((specifier): [string, Node][] =>
      'local' in specifier ? [[source.slice(specifier.exported), specifier.local]] : [],
    );
    return [...ids.map((each): [string, Node] => ['name' in each ? String(each.name) : '', each]), ...listed];
  });
  return names.flatMap(([exported, node]) => {
    const binding = source.scopes.bindingOf(node);
    const callee = binding && functionOf(binding);
    const parameters: readonly Node[] = isFunction(callee) ? callee.params : [];
    const wrappers = new Map(
      parameters.flatMap((parameter, index) =>
        takesWrapper(source, parameter) ? [[index, rendererOf(source, parameter)] as const] : [],
      ),
    );
    return binding ? { exported, binding, wrappers } : [];
  });
}

function callOf({ binding, wrappers }: Helper): string {
  const callee = functionOf(binding);
  const parameters: readonly (Node | undefined)[] = isFunction(callee) ? callee.params : [undefined];
  return `${binding.name}(${parameters.map((_, index) => (wrappers.has(index) ? `$${wrappers.get(index)}($any)` : '$any')).join(', ')})`;
}

/** The names that a top-level statement declares, types included. */
function declaredBy(statement: Node): string[] {
  const declaration = ('declaration' in statement && statement.declaration) || statement;
  if (declaration.type === 'VariableDeclaration')
    return declaration.declarations.flatMap(({ id }) => boundNames(id).map(({ name }) => name));
  return 'id' in declaration && declaration.id?.type === 'Identifier' ? [declaration.id.name] : [];
}

/** The module with only these helpers and what they need. Exported state comes from the original, not from a copy. */
function withOnly(source: Source, all: readonly Helper[], kept: readonly Helper[], style: Style): string {
  const { body } = source.ast.program;
  const isState = ({ binding }: Helper): boolean =>
    /^(?:Call|New|Object|Array)Expression$/.test(functionOf(binding).type);
  const shared = new Set(
    all
      .filter((helper) => helper.exported === helper.binding.name && isState(helper) && !kept.includes(helper))
      .map(({ exported }) => exported),
  );
  const isShared = (statement: Node): boolean =>
    statement.type === 'ExportNamedDeclaration' && declaredBy(statement).some((name) => shared.has(name));
  const needed = new Set<Node>();
  const names = new Set(kept.map(({ binding }) => binding.name));
  const exportsKept = (statement: Node): boolean =>
    statement.type.startsWith('Export') &&
    declaredBy(statement).length === 0 &&
    kept.some(({ binding }) => binding.references.some((name) => contains(statement, name)));
  for (let count = -1; count !== needed.size;) {
    count = needed.size;
    for (const statement of body.filter((each) => !needed.has(each))) {
      const isWanted =
        statement.type === 'ImportDeclaration' || statement.type === 'ExpressionStatement' || exportsKept(statement);
      if (!isWanted && !declaredBy(statement).some((name) => names.has(name))) continue;
      needed.add(statement);
      if (!isShared(statement))
        walk(statement, (node) => 'name' in node && typeof node.name === 'string' && names.add(node.name));
    }
  }
  const original = style.string(specifierFor(source, source.path));
  const edits = body.flatMap((statement): Edit[] => {
    if (!needed.has(statement)) return [removingWithComments(source, statement)];
    return isShared(statement)
      ? [replacing(statement, `import ${style.braces(declaredBy(statement))} from ${original}${style.semicolon}`)]
      : [];
  });
  return (
    applyEdits(source.text, edits)
      .replace(/(\r?\n){3,}/g, '$1$1')
      .trimEnd() + style.newline
  );
}

/** Converts a helper module by making up a test for each export, and converting that. */
function planWith(
  original: Source,
  text: string,
  calls: readonly string[],
  environment: Environment,
  floor: number,
): Plan {
  const tests = calls.map((call) => `it('', () => { ${call}; });`);
  const source = new Source(
    original.path,
    [text + border, "import { mount as $mount, shallow as $shallow } from 'enzyme';", ...tests].join('\n'),
  );
  const trace = traceFile(source, environment);
  const twinOf = (): Twin => ({ path: '', text: '', exports: new Map(), usesHelperFile: false });
  return planFile({
    source,
    trace,
    environment,
    style: new Style(original.text),
    options: defaultOptions,
    floor,
    twinOf,
  });
}

/** Whether a helper may give a root or found nodes. Its callers, which see one of the two, would take the wrong form. */
function givesEither({ context }: Plan, { body }: Block): boolean {
  const [statement] = body?.body.type === 'BlockStatement' ? body.body.body : [];
  const visits = statement?.type === 'ExpressionStatement' ? context.facts.visits(statement.expression) : [];
  return visits.map(({ wrapper }) => context.needs.of(wrapper)).some(({ hasParts, hasRoots }) => hasParts && hasRoots);
}

/** Plans the helpers that convert, until all that are planned do. */
function planHelpers(environment: Environment, original: Source, floor: number): [Plan, Helper[]] {
  const all = exportsOf(original);
  let kept = all.filter(({ wrappers }) => floor > levels.plain || wrappers.size === 0);
  let text = original.text;
  for (let isFirst = true; ; isFirst = false) {
    const plan = planWith(original, text, kept.map(callOf), environment, floor);
    const converted = plan.tests.filter((test) => !plan.left.has(test) && !givesEither(plan, test));
    if (!isFirst && converted.length === kept.length) return [plan, kept];
    kept = converted.flatMap(({ index }) => kept[index] ?? []);
    text = withOnly(original, all, kept, new Style(original.text));
  }
}

function makeTwin(environment: Environment, original: Source, path: string, floor: number): Twin {
  const style = new Style(original.text);
  const [plan, kept] = planHelpers(environment, original, floor);
  const helperModule = specifierFor(original, environment.helperFile);
  const settings = {
    path,
    style,
    helperModule,
    comments: new Map(),
    effects: [],
    addsCleanup: false,
    dropsEnzyme: true,
  };
  const finished = finish(plan.text.slice(0, plan.text.indexOf(border)), { ...settings, idle: new Set() });
  // A twin that exists is never replaced, so it offers only what it has.
  const present = environment.read(path);
  const words = present?.split(/[^\w$]+/);
  const offered = kept.filter(({ binding }) => words?.includes(binding.name) ?? true);
  const exports = new Map(offered.map(({ exported, wrappers }) => [exported, wrappers]));
  return { path, text: present ?? finished.text, exports, usesHelperFile: finished.modules.includes(helperModule) };
}

/**
 * The Testing Library twin of a helper module. It depends on that module alone, so it is the same whichever tests are
 * converted. The tracked one renders with the helper file, for tests that look at components.
 */
export function twinOf(environment: Environment, helperPath: string, isTracked: boolean): Twin {
  const path = helperPath.replace(/\.\w+$/, (extension) => `.${isTracked ? 'tracked' : 'rtl'}${extension}`);
  const twins = cache.get(environment) ?? new Map<string, Twin>();
  cache.set(environment, twins);
  let twin = twins.get(path);
  try {
    twin ??= makeTwin(
      environment,
      new Source(helperPath, environment.read(helperPath) ?? ''),
      path,
      isTracked ? levels.nodes : levels.plain,
    );
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    twin = { path, text: '', exports: new Map(), usesHelperFile: false };
  }
  twins.set(path, twin);
  return twin;
}
