import type { Options, Plugin } from 'prettier';
import { applyEdits, type Edit } from '../../emit/edits.js';
import type { FileConversion, SupportFile } from '../../model/conversion.js';
import type { Environment } from '../../project/environment.js';
import { createPrettierConfigs } from './config.js';
import { everyStatement, ownRanges, statementsOf, type Statement } from './statements.js';

type Caches = Pick<Environment, 'perRun'>;

/** Undefined where Prettier rejects the options or the syntax: the text is then good enough as it is. */
export async function format({ path, text }: SupportFile, options: Options): Promise<string | undefined> {
  const [prettier, ...plugins] = await Promise.all([
    import('prettier/standalone'),
    import('prettier/plugins/babel'),
    import('prettier/plugins/estree'),
  ]);
  return prettier
    .format(text, {
      ...options,
      filepath: path,
      parser: /\.[cm]?tsx?$/.test(path) ? 'babel-ts' : 'babel',
      plugins: plugins as Plugin[],
      endOfLine: 'lf',
      embeddedLanguageFormatting: 'off',
    })
    .catch(() => undefined);
}

function indentAt(text: string, position: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', position - 1) + 1, position))?.[0] ?? '';
}

const firstIndent = (text: string): string | undefined => /^[ \t]+(?=[^\s*])/m.exec(text)?.[0];

/** Tells a statement by its own text, apart from indentation and the comments that open and close its blocks. */
function keyOf(statement: Statement, text: string): string {
  return ownRanges(statement)
    .map(({ start, end }) => text.slice(start, end))
    .join('\0')
    .replace(/^[ \t]*\/\/.*$/gm, '')
    .replace(/\s*\n\s*/g, '\n');
}

/** Finds what Prettier made of each statement that the conversion wrote. Both texts hold the same statements. */
function replacementsIn(original: string, output: string, formatted: string, path: string): Edit[] {
  const known = new Set(everyStatement(statementsOf(original, path)).map((statement) => keyOf(statement, original)));
  const replacements: Edit[] = [];
  const indentsAlike = firstIndent(output) === firstIndent(formatted);

  function fitList(list: readonly Statement[], helperCopies: readonly Statement[] | undefined): void {
    if (list.length === helperCopies?.length)
      list.forEach((statement, index) => fitStatement(statement, helperCopies[index]));
  }

  function fitStatement(statement: Statement, helperCopy: Statement | undefined): void {
    if (helperCopy?.blocks.length !== statement.blocks.length) return;
    const [ours, theirs] = [indentAt(output, statement.start), indentAt(formatted, helperCopy.start)];
    const lineEnd = output[output.indexOf('\n', statement.start) - 1] === '\r' ? '\r\n' : '\n';
    const replace = (range: Pick<Statement, 'start' | 'end'>, source: typeof range): void => {
      const text = formatted.slice(source.start, source.end);
      // Indentation inside a template literal is part of its value.
      if (ours !== theirs && text.includes('`') && text.includes('\n')) return;
      const lines = text.split('\n').map((line, index) => {
        return index > 0 && line !== '' && line.startsWith(theirs) ? ours + line.slice(theirs.length) : line;
      });
      replacements.push({ start: range.start, end: range.end, text: lines.join(lineEnd) });
    };
    const isNew = (candidate: Statement): boolean => !known.has(keyOf(candidate, output));
    const depths = (of: Statement, text: string, base: string): string =>
      of.blocks.map((block) => indentAt(text, block[0]?.start ?? 0).length - base.length).join();

    const sameDepths = depths(statement, output, ours) === depths(helperCopy, formatted, theirs);
    // Prettier may break a call so that the function in it moves to the right, and its old lines have to move too.
    const movesBody = !sameDepths && indentsAlike;
    if (isNew(statement) && (statement.blocks.length === 0 || movesBody)) return replace(statement, helperCopy);
    const [ranges, sources] = [ownRanges(statement), ownRanges(helperCopy)];
    if (isNew(statement) && sameDepths && !ranges.some(({ start, end }) => output.slice(start, end).includes('`'))) {
      ranges.forEach((range, index) => replace(range, sources[index] ?? range));
    }
    statement.blocks.forEach((block, index) => fitList(block, helperCopy.blocks[index]));
  }

  fitList(statementsOf(output, path), statementsOf(formatted, path));
  return replacements.sort((a, b) => a.start - b.start);
}

/** The text from `start` to `end`, with the replacements that lie in it. */
function applied(text: string, replacements: readonly Edit[], start = 0, end = text.length): string {
  // A test's range may stop short of its statement's semicolon.
  const inside = replacements.filter((edit) => edit.start >= start && edit.start < end && edit.end <= end + 1);
  return applyEdits(text, inside, start, end);
}

function countStatements(text: string, path: string): number {
  try {
    return everyStatement(statementsOf(text, path)).length;
  } catch {
    return NaN;
  }
}

async function planFit(file: SupportFile, original: string, { perRun }: Caches): Promise<Edit[]> {
  const options = file.text === original ? undefined : await perRun(createPrettierConfigs).optionsFor(file.path);
  const formatted = options && (await format(file, options));
  if (formatted === undefined || formatted === file.text) return [];
  const replacements = replacementsIn(original, file.text, formatted, file.path);
  const fitted = applied(file.text, replacements);
  // A dropped semicolon can join a new statement to an old one that starts with a bracket.
  const isSafe = fitted === formatted || countStatements(fitted, file.path) === countStatements(file.text, file.path);
  return isSafe ? replacements : [];
}

/** Tests share the one object, so that the results of a thread carry its text only once. */
const createSupportCache = (): Map<string, Promise<SupportFile>> => new Map();

async function fitSupport(file: SupportFile, { perRun }: Caches): Promise<SupportFile> {
  const options = await perRun(createPrettierConfigs).optionsFor(file.path);
  if (!options) return file;
  const formattedSupport = perRun(createSupportCache);
  const key = JSON.stringify([options, file]);
  const formatted = formattedSupport.get(key) ?? format(file, options).then((text = file.text) => ({ ...file, text }));
  formattedSupport.set(key, formatted);
  return formatted;
}

/** A conversion with edits made to its output, and to the new text of each test. */
export function withEdits(conversion: FileConversion, edits: readonly Edit[]): FileConversion {
  const { output } = conversion;
  let position = 0;
  const tests = conversion.tests.map((test) => {
    if (test.outcome === 'left' || edits.length === 0) return test;
    const start = output.indexOf(test.after, position);
    if (start < 0) return test;
    position = start;
    return { ...test, after: applied(output, edits, start, start + test.after.length) };
  });
  return { ...conversion, output: applyEdits(output, edits), tests };
}

/** Formats the statements that a conversion wrote, and no others, where the project has a Prettier config. */
export async function fitToPrettier(
  original: SupportFile,
  conversion: FileConversion,
  caches: Caches,
): Promise<FileConversion> {
  const { output, split } = conversion;
  return {
    ...withEdits(conversion, await planFit({ path: original.path, text: output }, original.text, caches)),
    support: await Promise.all(conversion.support.map((file) => fitSupport(file, caches))),
    split: split && { ...split, text: applied(split.text, await planFit(split, original.text, caches)) },
  };
}
