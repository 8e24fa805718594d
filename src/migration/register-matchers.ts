import { parseExpression } from '@babel/parser';
import MagicString from 'magic-string';
import { isAbsolute, join } from 'node:path';
import { endOf, startOf } from '../syntax/ast.js';
import { parseSource } from '../syntax/parse.js';
import { lineEndOf } from '../emit/style.js';
import { readDecoded } from '../io/read.js';
import type { Change } from '../io/write.js';
import { isFile } from '../project/disk.js';
import type { Environment } from '../project/environment.js';
import { declaredRange } from '../project/manifest.js';
import { readRunnerConfig, type RunnerConfig } from '../project/runner-config.js';
import { asObject, parseConfig, propertyOf } from './config-file.js';
import { insertItem, marginAt, quoted } from './text-edits.js';

function importFirst(path: string, specifier: string): Change {
  const original = readDecoded(path);
  const { text } = original;
  const { body, sourceType } = parseSource(text, path).program;
  const name = quoted(specifier, text);
  const end = body.length === 0 || body.some((statement) => text[endOf(statement) - 1] === ';') ? ';' : '';
  const isModule = sourceType === 'module' || /\.(m[jt]s|tsx?)$/.test(path) || specifier.endsWith('/vitest');
  const line = `${isModule ? `import ${name}` : `require(${name})`}${end}${lineEndOf(text)}`;
  if (!body[0]) return { path, original, text: text + (/[^\n]$/.test(text) ? lineEndOf(text) : '') + line };
  // A comment right above the first statement stays with it.
  const before = text.slice(0, startOf(body[0]));
  const at = before.length - (/(?<=^|\n)(\/\/(?! ?@(flow|ts-nocheck)|\/).*\r?\n)+$/.exec(before)?.[0].length ?? 0);
  return { path, original, text: text.slice(0, at) + line + text.slice(at) };
}

/** Adds the runner's key to a package.json. */
function configureInManifest(path: string, specifier: string): Change | undefined {
  const original = readDecoded(path);
  const manifest = asObject(parseExpression(original.text));
  if (!manifest) return undefined;
  const step = manifest.properties[0] && marginAt(original.text, startOf(manifest.properties[0]));
  const code = JSON.stringify({ setupFilesAfterEnv: [specifier] }, undefined, step).replaceAll(
    '\n',
    lineEndOf(original.text) + step,
  );
  const edited = new MagicString(original.text);
  insertItem(edited, manifest, manifest.properties, `"jest": ${code}`, 'last');
  return { path, original, text: edited.toString() };
}

function listFirst(
  { file: path, runner, settings }: RunnerConfig & { file: string },
  specifier: string,
): Change | undefined {
  const original = readDecoded(path);
  const config = parseConfig(path, original.text, runner);
  const key = runner === 'vitest' ? 'setupFiles' : 'setupFilesAfterEnv';
  const owner = runner === 'vitest' ? asObject(propertyOf(config?.top, 'test')?.value) : config?.top;
  if (!config || !owner || 'projects' in settings) return undefined;
  const name = config.isJson ? JSON.stringify(specifier) : quoted(specifier, original.text);
  const value = propertyOf(owner, key)?.value;
  const edited = new MagicString(original.text);
  if (value?.type === 'ArrayExpression')
    insertItem(
      edited,
      value,
      value.elements.filter((item) => item !== null),
      name,
      'first',
    );
  else if (value?.type === 'StringLiteral')
    edited.appendLeft(startOf(value), `[${name}, `).appendLeft(endOf(value), ']');
  // What is spread into the object may have the key, which a new one would hide.
  else if (value || owner.properties.some(({ type }) => type === 'SpreadElement')) return undefined;
  else insertItem(edited, owner, owner.properties, `${config.isJson ? JSON.stringify(key) : key}: [${name}]`, 'last');
  return { path, original, text: edited.toString() };
}

/**
 * The change that loads jest-dom's matchers for every test, or else what the user has to do. They are loaded before
 * all else, so that jest-enzyme, which has matchers of the same names, keeps its own for as long as it is there.
 */
export function registerMatchers(environment: Environment, specifier: string): Change | string {
  const config = readRunnerConfig(environment.root, environment.runner, environment.scope);
  const { file, runner, runRoot, matcherSetup } = config;
  const early = environment.loadsJestEnzyme ? matcherSetup.slice(0, 1) : matcherSetup;
  const setupFile = early
    .map((entry) => (isAbsolute(entry) ? environment.resolve(entry, entry) : undefined))
    .find(Boolean);
  if (setupFile) return importFirst(setupFile, specifier);
  if (runner === 'jest' && matcherSetup.length === 0 && declaredRange(runRoot, 'react-scripts')) {
    const name = isFile(join(runRoot, 'tsconfig.json')) ? 'setupTests.ts' : 'setupTests.js';
    return { path: join(runRoot, 'src', name), text: `import '${specifier}';\n` };
  }
  const inManifest = (): Change | undefined =>
    runner === 'jest' ? configureInManifest(join(runRoot, 'package.json'), specifier) : undefined;
  const key = runner === 'vitest' ? 'test.setupFiles' : 'setupFilesAfterEnv';
  return (
    (file === undefined ? inManifest() : listFirst({ ...config, file }, specifier)) ??
    `The runner's config could not be edited. Put "${specifier}" first in its ${key}; until then, converted tests import it themselves.`
  );
}
