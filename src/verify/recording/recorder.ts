import MagicString from 'magic-string';
import { isAbsolute } from 'node:path';
import { endOf, isFunction, isStatement, startOf, walk } from '../../syntax/ast.js';
import { parseSource } from '../../syntax/parse.js';
import type { SourceFile } from '../../convert/index.js';
import { specifierFor } from '../../emit/specifiers.js';
import type { RecordingPlan, Span } from '../../evidence/evidence.js';
import type { Environment } from '../../project/environment.js';
import { specifiersIn } from '../../project/may-use-enzyme.js';
import { renderHelperOf, routerPackageOf } from '../../project/providers.js';

/** The global that the probe defines. */
export const probeName = '__enzymeToRtl';

const mostSources = 150;

/** The modules that a file reaches, nearest first. */
function sourcesOf({ path, text }: SourceFile, { read, resolve }: Environment): string[] {
  const paths = new Set([path]);
  for (const importer of paths) {
    const specifiers = paths.size < mostSources ? specifiersIn(importer === path ? text : (read(importer) ?? '')) : [];
    for (const specifier of specifiers) paths.add(resolve(specifier, importer) ?? path);
  }
  return [...paths].slice(1, mostSources);
}

/** The packages that a file and its modules import. */
function packagesOf({ path, text }: SourceFile, sources: readonly string[], { read, resolve }: Environment): string[] {
  const imported = [path, ...sources].flatMap((importer) =>
    specifiersIn(importer === path ? text : (read(importer) ?? '')).filter(
      (specifier) =>
        /^[\w@]/.test(specifier) && !specifier.startsWith('@testing-library/') && !resolve(specifier, importer),
    ),
  );
  return [...new Set(imported)];
}

const loading = ({ runner }: Environment, specifier: string): string =>
  runner === 'vitest' ? `import(/* @vite-ignore */ ${specifier})` : `Promise.resolve(require(${specifier}))`;

/** The code that loads the project's render helper. Only the test file can have the runner compile it. */
function helperLoading(file: SourceFile, environment: Environment): string {
  const helper = renderHelperOf(environment);
  if (!helper) return 'undefined';
  const importing = (module: string): string =>
    loading(environment, JSON.stringify(isAbsolute(module) ? specifierFor(file, module) : module));
  const needs = helper.needs?.map((module) => `${JSON.stringify(module)}: () => ${importing(module)}`);
  const load = `() => ${importing(helper.module)}.then((module) => module[${JSON.stringify(helper.name)}])`;
  return `{ load: ${load}, needs: ${needs ? `{ ${needs.join(', ')} }` : 'undefined'} }`;
}

/** Tells the recorder what its real renders need from the project. */
function homeOf(
  file: SourceFile,
  { sought, fleeting }: RecordingPlan,
  recording: number,
  environment: Environment,
): string {
  const sources = sourcesOf(file, environment);
  const [router, packages] = [routerPackageOf(environment), packagesOf(file, sources, environment)];
  const known = JSON.stringify({ router, sources, packages, sought, fleeting }).slice(1, -1);
  const actual = environment.runner === 'jest' ? 'loadActual: (path) => jest.requireActual(path), ' : '';
  return `\n// @ts-ignore\n;${probeName}.home(${recording}, { ${known}, load: (path) => ${loading(environment, 'path')}, ${actual}helper: ${helperLoading(file, environment)} });\n`;
}

/** Wraps each site in a call to the recorder, and makes each test and branch say that it runs. Lines keep their numbers. */
export function withRecorder(
  { path, text }: SourceFile,
  plan: RecordingPlan,
  recording: number,
  environment?: Environment,
  searchesInTests = false,
): string {
  const statements = new Set<string>();
  const bodies = new Set(searchesInTests ? plan.tests.map(({ start }) => start) : []);
  const searching: (Span & { open: string; close: string })[] = [];
  walk(parseSource(text, path), (node) => {
    if (isStatement(node)) statements.add(`${node.start}:${node.end}`);
    if (isFunction(node) && bodies.has(startOf(node.body)))
      searching.push({ start: startOf(node), end: endOf(node), open: `${probeName}.searching(`, close: ')' });
  });
  const preceded = ({ start, end }: Span, call: string): Span & { open: string; close: string } =>
    statements.has(`${start}:${end}`)
      ? { start, end, open: `{ ${probeName}.${call}; `, close: ' }' }
      : { start, end, open: `(${probeName}.${call}, `, close: ')' };
  const wraps = [
    ...searching,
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
  return edited.toString() + (environment ? homeOf({ path, text }, plan, recording, environment) : '');
}
