// The passes of a conversion in their order, and what must hold between them.
import type { Node } from '@babel/types';
import { originalText } from '../emit/layout.js';
import type { Style } from '../emit/style.js';
import { tidy, type Tidied, type Tidying } from '../emit/tidy.js';
import { FileWriter } from '../emit/writer.js';
import { describeModel } from '../model/describe.js';
import { mark } from '../model/names.js';
import { simplify } from '../simplify/index.js';
import { solve, type Problem, type Solution } from '../solve/index.js';
import { SourceError } from '../syntax/source-error.js';
import { Source } from '../syntax/source.js';
import { styleMark } from '../trace/libraries/packages.js';
import { closest } from '../syntax/ast.js';
import type { Need } from '../model/needs.js';
import { withCalls } from './inlined-helpers.js';

/** The globals that new code may name, besides those of the language. */
const expectedGlobals = new Set(
  'after afterAll afterEach before beforeAll beforeEach document window expect jest vi require Range Node HTMLElement'.split(
    ' ',
  ),
);

const isInAnnotation = (node: Node): boolean =>
  closest(node, ({ type }) => /^TS(?!(?:As|NonNull|Satisfies)Expression)|Type/.test(type)) !== undefined;

const unboundNamesOf = ({ scopes }: Source): Set<string> =>
  new Set(scopes.references.filter((use) => !scopes.bindingOf(use) && !isInAnnotation(use)).map(({ name }) => name));

/** Parses what a pass gave. A fault in it is a bug of ours, and never a `SourceError`. */
export function parsedOutput(path: string, text: string): Source {
  try {
    return new Source(path, text);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw new Error(`the converted code does not parse (${error.message})`, { cause: error });
  }
}

function assertFinished(before: Source, after: Source, testCount: number, tests: Tidied['tests']): void {
  if ([mark, styleMark].some((text) => after.text.includes(text) && !before.text.includes(text)))
    throw new Error('the converted code has a placeholder in it');
  if (tests.size < testCount) throw new Error('the converted code lacks a test');
}

function assertDeclared(before: Source, after: Source): void {
  const known = unboundNamesOf(before);
  const unbound = [...unboundNamesOf(after)].find(
    (name) => !known.has(name) && !expectedGlobals.has(name) && !(name in globalThis),
  );
  if (unbound) throw new Error(`the converted code uses \`${unbound}\`, which it does not declare`);
}

/** `ENZYME_TO_RTL_DEBUG=simplify` prints what that pass gave. */
function shown<Result>(pass: string, result: Result, describe: (result: Result) => string): Result {
  if (process.env.ENZYME_TO_RTL_DEBUG === pass) console.error(describe(result));
  return result;
}

export interface Passed {
  readonly solution: Solution;
  readonly writer: FileWriter;
  readonly tidying: Tidying;
  readonly tidied: Tidied;
  /** The tests that are left go to a file of their own. */
  readonly splitsFile: boolean;
}

/** Takes a file that was traced and lowered to its new text. */
export function runPasses(
  problem: Problem,
  style: Style,
  tidyingFor: (solution: Solution, needs: readonly Need[]) => Tidying,
): Passed {
  const { analysis, options, helperCopyOf } = problem;
  const { source } = analysis;
  const model = shown('model', analysis.model, (each) => describeModel(source, each));
  const solution = solve(problem);
  const converts = solution.tiers.size > 0;
  const splitsFile = options.split === true && converts && solution.left.size + model.examples.length > 0;
  const writer = new FileWriter(analysis, solution, style, { helperCopyOf, isHelperModule: false, splitsFile });
  const text = shown('emit', converts ? writer.file() : originalText(source, source.ast.program), String);
  const { needs } = writer.changes;
  const drafting = tidyingFor(solution, needs);
  const written = parsedOutput(source.path, withCalls(text, analysis.inlining));
  const { loadsChaiDom: hasChaiDom, chaiDomHasTagName: hasTagName } = analysis.environment;
  const hasJestDom = solution.groups.every(({ ctx }) => ctx.supports('jest-dom'));
  const draft = { ...drafting, hasJestDom, hasChaiDom, hasTagName, source: written };
  const simple = shown(
    'simplify',
    converts ? simplify(draft) : { source: written, addsJestDom: false },
    (each) => each.source.text,
  );
  if (simple.addsJestDom) needs.push({ is: 'feature', name: 'jest-dom' });
  const tidying = simple.addsJestDom ? tidyingFor(solution, needs) : drafting;
  const tidied = tidy(simple.source, tidying);
  const testCount = model.tests.length - (splitsFile ? solution.left.size : 0);
  const finished = tidied.text === source.text ? source : parsedOutput(source.path, tidied.text);
  assertFinished(source, finished, testCount, tidied.tests);
  // Where the tests are run, such a name costs one step its form, and not the file its conversion.
  if (!problem.verification) assertDeclared(source, finished);
  return { solution, writer, tidying, tidied, splitsFile };
}
