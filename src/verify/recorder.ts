import MagicString from 'magic-string';
import { isStatement, walk } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import type { SourceFile } from '../convert/index.js';
import { specifierFor } from '../emit/specifiers.js';
import type { RecordingPlan, Span } from '../evidence/evidence.js';
import type { Environment } from '../project/environment.js';
import { specifiersIn } from '../project/may-use-enzyme.js';
import { renderHelperOf } from '../project/providers.js';

/** The global that the probe defines. */
export const probeName = '__enzymeToRtl';

/** Tells the recorder how to load the project's render helper. Only the test file can have the runner compile it. */
function helperLoading(file: SourceFile, recording: number, environment: Environment): string {
  const helper = renderHelperOf(environment);
  if (!helper) return '';
  const [specifier, name] = [specifierFor(file, helper.module), helper.name].map((each) => JSON.stringify(each));
  const loading =
    environment.runner === 'vitest'
      ? `import(${specifier}).then((module) => module[${name}])`
      : `require(${specifier})[${name}]`;
  return `\n// @ts-ignore\n;${probeName}.helper(${recording}, () => ${loading}, ${helper.text !== undefined});\n`;
}

const mostSources = 150;

/** Tells the recorder where to look for the neighbours of a value: in the modules that the file reaches, nearest first. */
function sourceListing({ path, text }: SourceFile, recording: number, { read, resolve }: Environment): string {
  const paths = new Set([path]);
  for (const importer of paths) {
    const specifiers = paths.size < mostSources ? specifiersIn(importer === path ? text : (read(importer) ?? '')) : [];
    for (const specifier of specifiers) paths.add(resolve(specifier, importer) ?? path);
  }
  return `\n// @ts-ignore\n;${probeName}.sources(${recording}, ${JSON.stringify([...paths].slice(1, mostSources))});\n`;
}

/** Wraps each site in a call to the recorder, and makes each test and branch say that it runs. Lines keep their numbers. */
export function withRecorder(
  { path, text }: SourceFile,
  plan: RecordingPlan,
  recording: number,
  environment?: Environment,
): string {
  const statements = new Set<string>();
  walk(parseSource(text, path), (node) => {
    if (isStatement(node)) statements.add(`${node.start}:${node.end}`);
  });
  const preceded = ({ start, end }: Span, call: string): Span & { open: string; close: string } =>
    statements.has(`${start}:${end}`)
      ? { start, end, open: `{ ${probeName}.${call}; `, close: ' }' }
      : { start, end, open: `(${probeName}.${call}, `, close: ')' };
  const wraps = [
    ...plan.tests.map((test) => preceded(test, `test(${recording}, ${test.index})`)),
    ...(plan.branches ?? []).map((branch, at) => preceded(branch, `branch(${at})`)),
    ...plan.sites.map(({ inquiries, ...site }, at) => ({
      ...site,
      open: `${probeName}.site(${recording}, ${at}, (`,
      close: inquiries ? `), ${JSON.stringify(inquiries)})` : '))',
    })),
  ];
  const edited = new MagicString(text);
  for (const { start, end, open, close } of wraps.sort((a, b) => a.start - b.start || b.end - a.end)) {
    edited.appendRight(start, open).prependLeft(end, close);
  }
  if (!environment) return edited.toString();
  const file = { path, text };
  return edited.toString() + helperLoading(file, recording, environment) + sourceListing(file, recording, environment);
}
