import type { Node } from '@babel/types';
import { isFunction, memberName, memberOn, parentOf, someNode, startOf } from '../analysis/ast.js';
import type { Binding } from '../analysis/scopes.js';
import { Source } from '../analysis/source.js';
import { applyEdits, removingStatement, replacing, type Edit } from '../edit/edits.js';
import { finish } from '../edit/finish.js';
import { Style } from '../edit/style.js';
import { defaultOptions, SourceError } from '../model.js';
import type { Twin } from '../plan/context.js';
import { levels } from '../plan/needs.js';
import { planFile, type Plan } from '../plan/plan.js';
import type { Environment } from '../project/environment.js';
import { traceFile } from '../trace/index.js';
import { readers } from '../transforms/readers.js';
import { steps } from '../transforms/traversal.js';
import { specifierFor } from '../edit/specifiers.js';

/** An export of a helper module, and the positions at which it takes wrappers. */
interface Helper {
  readonly exported: string;
  readonly binding: Binding;
  readonly wrappers: readonly number[];
}

const border = '\n/* made-up tests */\n';
const cache = new WeakMap<Environment, Map<string, Twin>>();

function functionOf({ declaration }: Binding): Node {
  return declaration.type === 'VariableDeclarator' && declaration.init ? declaration.init : declaration;
}

function takesWrapper(source: Source, parameter: Node): boolean {
  const binding = source.scopes.bindingOf(parameter);
  const methods = binding?.references.flatMap((name) => memberOn(name) ?? []).map((member) => memberName(member) ?? '') ?? [];
  const looksLikeOne = /wrapper|component|tree|root|view|^w$/i.test(binding?.name ?? '');
  return methods.some((name) => /^(?:update|simulate|setProps|hostNodes)$/.test(name) || (looksLikeOne && (name in steps || name in readers)));
}

function exportsOf(source: Source): Helper[] {
  const { program } = source.ast;
  const names = program.body.flatMap((statement): [string, Node][] => {
    const declaration = 'declaration' in statement ? statement.declaration : undefined;
    const id = declaration && 'id' in declaration ? declaration.id : undefined;
    if (statement.type === 'ExportDefaultDeclaration') return [['default', id ?? statement.declaration]];
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) return [];
    const ids = declaration?.type === 'VariableDeclaration' ? declaration.declarations.map((declarator) => declarator.id) : id ? [id] : [];
    const listed = statement.specifiers.flatMap((specifier): [string, Node][] => ('local' in specifier ? [[source.slice(specifier.exported), specifier.local]] : []));
    return [...ids.map((each): [string, Node] => ['name' in each ? String(each.name) : '', each]), ...listed];
  });
  return names.flatMap(([exported, node]) => {
    const binding = source.scopes.bindingOf(node);
    const callee = binding && functionOf(binding);
    const wrappers = isFunction(callee) ? callee.params.flatMap((parameter, index) => (takesWrapper(source, parameter) ? index : [])) : [];
    return binding ? { exported, binding, wrappers } : [];
  });
}

function callOf({ binding, wrappers }: Helper): string {
  const callee = functionOf(binding);
  const parameters: readonly (Node | undefined)[] = isFunction(callee) ? callee.params : [undefined];
  return `${binding.name}(${parameters.map((_, index) => (wrappers.includes(index) ? '$mount($any)' : '$any')).join(', ')})`;
}

/** The module with only these exports. What else it exported and holds state comes from the original, not a copy. */
function withOnly(source: Source, all: readonly Helper[], kept: readonly Helper[], style: Style): string {
  const edits: Edit[] = [];
  for (const statement of source.ast.program.body.filter(({ type }) => type.startsWith('Export'))) {
    const declaration = 'declaration' in statement ? statement.declaration : undefined;
    const own = all.filter(({ binding }) => someNode(statement, (node) => (declaration && declaration.type !== 'Identifier' ? node === binding.id : source.scopes.bindingOf(node) === binding)));
    const [first] = own;
    if (own.some((helper) => kept.includes(helper)) || /^TS(?:Interface|TypeAlias)/.test(declaration?.type ?? '')) continue;
    const isState = first && first.exported !== 'default' && /^(?:Call|New|Object|Array)Expression$/.test(functionOf(first.binding).type);
    const original = style.string(specifierFor(source.path, source.path));
    if (isState && declaration) edits.push(replacing(statement, `import ${style.braces(own.map(({ exported }) => exported))} from ${original}${style.semicolon}`));
    else if (first && declaration?.type.endsWith('Declaration')) edits.push({ start: startOf(statement), end: startOf(declaration), text: '' });
    else edits.push(removingStatement(source.text, statement));
  }
  return applyEdits(source.text, edits);
}

/** Converts a helper module by making up a test for each export, and converting that. */
function planWith(original: Source, text: string, calls: readonly string[], environment: Environment, floor: number): Plan {
  const tests = calls.map((call) => `it('', () => { ${call}; });`);
  const source = new Source(original.path, [text + border, "import { mount as $mount } from 'enzyme';", ...tests].join('\n'));
  const trace = traceFile(source, environment);
  const twinOf = (): Twin => ({ path: '', text: '', exports: new Map(), usesHelperFile: false });
  return planFile({ source, trace, environment, style: new Style(original.text), options: defaultOptions, floor, twinOf });
}

function makeTwin(environment: Environment, original: Source, path: string, floor: number): Twin {
  const style = new Style(original.text);
  const all = exportsOf(original);
  const { context, tests, left } = planWith(original, original.text, all.map(callOf), environment, floor);
  const converted = tests.filter((test) => !left.has(test) && (floor > levels.plain || all[test.index]?.wrappers.length === 0));
  const calls = converted.map(({ index, body }) => {
    const givesParts = body && someNode(body, (node) => parentOf(node)?.type === 'ExpressionStatement' && context.facts.visits(node).some(({ wrapper }) => wrapper.held));
    // Whatever the caller does with found nodes, it gets them as a list.
    return callOf(all[index] as Helper) + (givesParts ? '.map((node) => node.key())' : '');
  });
  const kept = converted.flatMap(({ index }) => all[index] ?? []);
  const plan = planWith(original, withOnly(original, all, kept, style), calls, environment, floor);
  const helperModule = specifierFor(path, environment.helperFile);
  const settings = { path, style, helperModule, comments: new Map(), effects: [], addsCleanup: false, dropsEnzyme: true };
  const finished = finish(plan.text.slice(0, plan.text.indexOf(border)), { ...settings, idle: new Set() });
  const exports = new Map(plan.left.size > 0 ? [] : kept.map(({ exported, wrappers }) => [exported, wrappers]));
  return { path, text: finished.text, exports, usesHelperFile: finished.modules.includes(helperModule) };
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
    twin ??= makeTwin(environment, new Source(helperPath, environment.read(helperPath) ?? ''), path, isTracked ? levels.nodes : levels.plain);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    twin = { path, text: '', exports: new Map(), usesHelperFile: false };
  }
  twins.set(path, twin);
  return twin;
}

