import { parseExpression } from '@babel/parser';
import { isAbsolute, join } from 'node:path';
import { endOf, startOf } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import { applyEdits, inserting } from '../emit/edits.js';
import { lineEndOf } from '../emit/style.js';
import { readDecoded } from '../io/read.js';
import type { Change } from '../io/write.js';
import { isFile } from '../project/disk.js';
import { isAtLeast, type Environment } from '../project/environment.js';
import { declaredRange } from '../project/manifest.js';
import { readRunnerConfig, type RunnerConfig } from '../project/runner-config.js';
import { asObject, parseConfig, propertyOf } from './config-file.js';
import { insertingItem, marginAt, quoted } from './text-edits.js';

export function importFirst(path: string, specifiers: readonly string[]): Change {
  const original = readDecoded(path);
  const { text } = original;
  const { body, sourceType } = parseSource(text, path).program;
  const end = body.length === 0 || body.some((statement) => text[endOf(statement) - 1] === ';') ? ';' : '';
  const isModule =
    sourceType === 'module' || /\.(m[jt]s|tsx?)$/.test(path) || specifiers.some((name) => name.endsWith('/vitest'));
  // A comment right above the first statement stays with it.
  const before = text.slice(0, body[0] && startOf(body[0]));
  const at = before.length - (/(?<=^|\n)(\/\/(?! ?@(flow|ts-nocheck)|\/).*\r?\n)+$/.exec(before)?.[0].length ?? 0);
  // A file that has to turn this rule off for Enzyme has to for any other development dependency.
  const rule = 'import/no-extraneous-dependencies';
  const directive =
    text.includes(rule) && !text.slice(0, at).includes(rule) ? [`// eslint-disable-next-line ${rule}`] : [];
  const line = specifiers
    .map((name) => quoted(name, text))
    .flatMap((name) => [...directive, (isModule ? `import ${name}` : `require(${name})`) + end])
    .map((code) => code + lineEndOf(text))
    .join('');
  if (!body[0]) return { path, original, text: text + (/[^\n]$/.test(text) ? lineEndOf(text) : '') + line };
  return { path, original, text: text.slice(0, at) + line + text.slice(at) };
}

/** Adds the runner's key to a package.json. */
function configureInManifest(path: string, specifiers: readonly string[]): Change | undefined {
  const original = readDecoded(path);
  const manifest = asObject(parseExpression(original.text));
  if (!manifest) return undefined;
  const step = manifest.properties[0] && marginAt(original.text, startOf(manifest.properties[0]));
  const code = JSON.stringify({ setupFilesAfterEnv: specifiers }, undefined, step).replaceAll(
    '\n',
    lineEndOf(original.text) + step,
  );
  const edits = insertingItem(original.text, manifest, manifest.properties, `"jest": ${code}`, 'last');
  return { path, original, text: applyEdits(original.text, edits) };
}

function listFirst(
  { file: path, runner, settings }: RunnerConfig & { file: string },
  specifiers: readonly string[],
): Change | undefined {
  const original = readDecoded(path);
  const config = parseConfig(path, original.text, runner);
  const key = runner === 'vitest' ? 'setupFiles' : 'setupFilesAfterEnv';
  const owner = runner === 'vitest' ? asObject(propertyOf(config?.top, 'test')?.value) : config?.top;
  if (!config || !owner || 'projects' in settings) return undefined;
  const name = specifiers.map((one) => (config.isJson ? JSON.stringify(one) : quoted(one, original.text))).join(', ');
  const value = propertyOf(owner, key)?.value;
  const { text } = original;
  // What is spread into the object may have the key, which a new one would hide.
  const takesKey = !value && !owner.properties.some(({ type }) => type === 'SpreadElement');
  const entry = `${config.isJson ? JSON.stringify(key) : key}: [${name}]`;
  const edits =
    value?.type === 'ArrayExpression'
      ? insertingItem(
          text,
          value,
          value.elements.filter((item) => item !== null),
          name,
          'first',
        )
      : value?.type === 'StringLiteral'
        ? [inserting(startOf(value), `[${name}, `), inserting(endOf(value), ']')]
        : takesKey && insertingItem(text, owner, owner.properties, entry, 'last');
  return edits ? { path, original, text: applyEdits(text, edits) } : undefined;
}

/**
 * The change that loads these modules for every test, or else what the user has to do. They are loaded before all
 * else, so that jest-enzyme, which has matchers of the same names as jest-dom, keeps its own for as long as it is there.
 */
export function registerMatchers(environment: Environment, specifiers: readonly string[]): Change | string {
  const config = readRunnerConfig(environment.root, environment.runner, environment.scope);
  const { file, runner, runRoot, matcherSetup } = config;
  const early = environment.loadsJestEnzyme ? matcherSetup.slice(0, 1) : matcherSetup;
  const setupFile = early
    .map((entry) => (isAbsolute(entry) ? environment.resolve(entry, entry) : undefined))
    .find(Boolean);
  if (setupFile) return importFirst(setupFile, specifiers);
  if (runner === 'jest' && matcherSetup.length === 0 && declaredRange(runRoot, 'react-scripts')) {
    const name = isFile(join(runRoot, 'tsconfig.json')) ? 'setupTests.ts' : 'setupTests.js';
    return { path: join(runRoot, 'src', name), text: specifiers.map((one) => `import '${one}';\n`).join('') };
  }
  const meanwhile = 'until then, converted tests import jest-dom themselves.';
  if (runner === 'jest' && !isAtLeast(environment.libraries.jest ?? '24.0', '24.0'))
    return `Jest before 24 takes only one setupTestFrameworkScriptFile. Import "${specifiers.join('", "')}" first in a file of your own there; ${meanwhile}`;
  const inManifest = (): Change | undefined =>
    runner === 'jest' ? configureInManifest(join(runRoot, 'package.json'), specifiers) : undefined;
  const key = runner === 'vitest' ? 'test.setupFiles' : 'setupFilesAfterEnv';
  return (
    (file === undefined ? inManifest() : listFirst({ ...config, file }, specifiers)) ??
    `The runner's config could not be edited. Put "${specifiers.join('", "')}" first in its ${key}; ${meanwhile}`
  );
}
