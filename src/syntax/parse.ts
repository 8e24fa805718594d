import { createRequire } from 'node:module';
import type * as Parser from '@babel/parser';
import type { File } from '@babel/types';
import { SourceError } from './source-error.js';

// Importing it would make Node scan the whole large file for its exports first.
const { parse } = createRequire(import.meta.url)('@babel/parser') as typeof Parser;

type ParserPlugin = Parser.ParserPlugin;

const shared: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'deprecatedImportAssert',
  'doExpressions',
  'explicitResourceManagement',
  'exportDefaultFrom',
  'functionBind',
  'sourcePhaseImports',
  'throwExpressions',
];

function pluginsFor(path: string): ParserPlugin[][] {
  if (/\.[cm]?ts$/.test(path)) return [['typescript'], ['typescript', 'jsx']];
  if (path.endsWith('.tsx')) return [['typescript', 'jsx']];
  // The Flow plugin slows parsing down, and most JavaScript does without it.
  return [['jsx'], ['jsx', ['flow', { all: true }]], ['jsx', 'typescript']];
}

/** Parses JavaScript, TypeScript or Flow, by the file's extension. Throws a `SourceError` with the place of the fault. */
export function parseSource(text: string, path: string): File {
  let furthest: (Error & { pos?: number }) | undefined;
  const attempts = pluginsFor(path);
  const languages = attempts.length === 3 && text.includes('@flow') ? attempts.slice(1) : attempts;
  // The two proposals for decorators exclude each other.
  const proposals = ['decorators-legacy', 'decorators'] as const;
  for (const plugins of proposals.flatMap((proposal) => languages.map((language) => [...language, proposal]))) {
    try {
      return parse(text, {
        sourceType: 'unambiguous',
        allowReturnOutsideFunction: true,
        allowUndeclaredExports: true,
        attachComment: false,
        plugins: [...plugins, ...shared],
      });
    } catch (error) {
      if (error instanceof RangeError) throw new SourceError('its code is nested too deeply');
      const fault = error as Error & { pos?: number };
      if (!furthest || (fault.pos ?? 0) > (furthest.pos ?? 0)) furthest = fault;
    }
  }
  throw new SourceError(`syntax error: ${furthest?.message ?? 'unreadable'}`);
}
