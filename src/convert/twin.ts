import type { Node } from '@babel/types';
import { applyEdits, replacing, type Edit } from '../emit/edits.js';
import { removingWithComments } from '../emit/layout.js';
import { specifierFor } from '../emit/specifiers.js';
import { Style } from '../emit/style.js';
import { tidy } from '../emit/tidy.js';
import { FileWriter } from '../emit/writer.js';
import { defaultOptions, SourceError } from '../model.js';
import { levels } from '../model/needs.js';
import type { Environment } from '../project/environment.js';
import type { Analysis } from '../solve/analysis.js';
import { solve, type Solution } from '../solve/index.js';
import { boundNames, contains, endOf, isFunction, someNode, startOf, walk } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';
import { Source } from '../syntax/source.js';
import { originOf, type Twin } from '../transforms/scene.js';
import { analyseFile } from './analyse.js';
import { callOf, exportsOf, functionOf, type Helper } from './helper-exports.js';
import { gradeOf } from './results.js';

const border = '\n/* made-up tests */\n';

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
      const isEffect =
        statement.type === 'ExpressionStatement' && !someNode(statement, (node) => source.blocks.has(node));
      const isWanted = statement.type === 'ImportDeclaration' || isEffect || exportsKept(statement);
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

const noTwin = (path = ''): Twin => ({
  path,
  text: '',
  exports: new Map(),
  usesHelperFile: false,
  onHelperFile: new Set(),
  support: [],
});

/** Whether a helper may give a root or found nodes. Its callers, which see one of the two, would take the wrong form. */
function givesEither({ groups }: Solution, test: Block): boolean {
  const scene = groups.find(({ tests }) => tests.some(({ block }) => block === test))?.scene;
  const [statement] = test.body?.body.type === 'BlockStatement' ? test.body.body.body : [];
  const visits = statement?.type === 'ExpressionStatement' ? (scene?.facts.visits(statement.expression) ?? []) : [];
  return visits.map(({ wrapper }) => scene?.formOf(originOf(wrapper))).some((form) => form?.hasParts && form.hasRoots);
}

/** Converts a helper module by making up a test for each export, and drops the exports that do not convert. */
function solveHelpers(environment: Environment, original: Source, floor: number): [Analysis, Solution, Helper[]] {
  const all = exportsOf(original);
  let kept = all.filter(({ needsNoWrapper }) => floor > levels.plain || needsNoWrapper);
  for (;;) {
    const text = withOnly(original, all, kept, new Style(original.text));
    const tests = kept.map((helper) => `it('', () => { ${callOf(helper)}; });`);
    const whole = [text + border, "import { mount as $mount, shallow as $shallow } from 'enzyme';", ...tests].join(
      '\n',
    );
    const analysis = analyseFile({ path: original.path, text: whole }, environment);
    const solution = solve({ analysis, options: defaultOptions, floor, twinOf: noTwin });
    const converted = [...solution.tiers.keys()].filter((test) => !givesEither(solution, test));
    const next = kept.filter((_, at) => converted.some(({ index }) => index === at));
    if (next.length === kept.length) return [analysis, solution, kept];
    kept = next;
  }
}

/** Takes out the last parameter of these helpers, a wrapper for which they have no more use. */
function withoutWrappers(source: Source, helpers: readonly Helper[]): string {
  const edits = exportsOf(source).flatMap(({ exported, binding }): Edit[] => {
    const callee = functionOf(binding);
    if (!isFunction(callee) || !helpers.some((helper) => helper.exported === exported)) return [];
    const [last, previous] = callee.params.toReversed();
    if (!last) return [];
    const isBare = !previous && !source.text.slice(startOf(callee), startOf(last)).includes('(');
    const comma = previous ? '' : (/^\s*,/.exec(source.text.slice(endOf(last)))?.[0] ?? '');
    return [
      { start: previous ? endOf(previous) : startOf(last), end: endOf(last) + comma.length, text: isBare ? '()' : '' },
    ];
  });
  return applyEdits(source.text, edits);
}

function makeTwin(environment: Environment, original: Source, path: string, floor: number): Twin {
  const style = new Style(original.text);
  const [analysis, solution, kept] = solveHelpers(environment, original, floor);
  const writer = new FileWriter(analysis, solution, style, { twinOf: noTwin, isHelperModule: true, splitsFile: false });
  const text = writer.file();
  const helperModule = specifierFor(original, environment.helperFile);
  const tidying = {
    style,
    helperModule,
    comments: new Map(),
    effects: [],
    addsCleanup: false,
    dropsEnzyme: true,
  };
  const tidied = tidy(new Source(path, text.slice(0, text.indexOf(border))), {
    ...tidying,
    original: original.text,
    idle: new Set(),
  });
  const updaters = floor === levels.plain ? kept.filter(({ wrappers }) => wrappers.size > 0) : [];
  const written = updaters.length > 0 ? withoutWrappers(new Source(path, tidied.text), updaters) : tidied.text;
  // A twin that exists is never replaced, so it offers only what it has.
  const present = environment.read(path);
  const has = present === undefined ? undefined : exportsOf(new Source(path, present)).map(({ exported }) => exported);
  const offered = kept.filter(({ exported }) => has?.includes(exported) ?? true);
  const exports = new Map(offered.map(({ exported, wrappers }) => [exported, wrappers]));
  const usesHelperFile = tidied.modules.includes(helperModule);
  // An earlier version's twin may render through the helper file where a new one would not.
  const isEarlier = !usesHelperFile && present?.includes(style.string(helperModule)) === true;
  const onHelperFile = analysis.model.tests.flatMap(({ block }) =>
    isEarlier || !gradeOf(analysis, solution, block).isPlain ? (kept[block.index]?.exported ?? []) : [],
  );
  return {
    path,
    text: present ?? written,
    exports,
    usesHelperFile,
    onHelperFile: new Set(onHelperFile),
    support: writer.changes.newModules(),
  };
}

const createTwins = (): Map<string, Twin> => new Map();

/**
 * The Testing Library twin of a helper module. It depends on that module alone, so it is the same whichever tests are
 * converted. The tracked one renders with the helper file, for tests that look at components.
 */
export function twinOf(environment: Environment, helperPath: string, isTracked: boolean): Twin {
  const path = helperPath.replace(/\.\w+$/, (extension) => `.${isTracked ? 'tracked' : 'rtl'}${extension}`);
  const twins = environment.perRun(createTwins);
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
    twin = noTwin(path);
  }
  twins.set(path, twin);
  return twin;
}
