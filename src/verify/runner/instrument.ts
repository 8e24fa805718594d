import { parseSource } from '../../syntax/parse.js';
import type { SourceFile } from '../../convert/index.js';
import { probeName } from '../recording/recorder.js';

const declaration = `declare const ${probeName}: { site<T>(r: number, s: number, value: T, inquiries?: string[]): T; test(r: number, t: number): void; branch(b: number): void; searching<T>(body: T): T; start(vitest: unknown): void; end(): void };`;

/**
 * Makes a file load the probe, which is a module's path, before all else. The import shares a line with the first
 * statement, and so stays below any docblock. Under Mocha the runner loads the probe, and only types are added.
 */
export function withProbe({ path, text }: SourceFile, probe: string | undefined): string {
  const { body, sourceType } = parseSource(text, path).program;
  const types = /\.[cm]?tsx?$/.test(path) ? declaration : '';
  const specifier = JSON.stringify(probe?.replaceAll('\\', '/'));
  const isVitest = probe?.endsWith('vitest-probe.cjs');
  const loading = isVitest
    ? `import ${specifier}; import * as ${probeName}Vitest from 'vitest'; ${probeName}.start(${probeName}Vitest);`
    : sourceType === 'module' || types
      ? `import ${specifier};`
      : `require(${specifier});`;
  const at = body[0]?.start ?? text.length;
  if (probe === undefined) return text.slice(0, at) + types + text.slice(at);
  return `${text.slice(0, at)}${loading}${types}${text.slice(at)}\n;${probeName}.end();\n`;
}
