import { lineEndOf } from '../emit/style.js';
import { domPackageOf } from '../packages/install-command.js';
import { isJestLike } from '../project/environment.js';
import { domPragmaOf, mounts } from '../solve/dom.js';
import type { Analysis } from '../solve/analysis.js';

/** Jest reads pragmas from the file's first comment alone. */
const leadingPragmas = /^\s*\/\*(?:(?!\*\/)[^])*?@(?:jest-|group\b)(?:(?!\*\/)[^])*?(?=\s*\*\/)/;

/** A converted file's text with a request for jsdom where its runner would give it no DOM, and the packages for that. */
export function withDom(text: string, analysis: Analysis): { text: string; packages: string[] } {
  const { environment, source } = analysis;
  const { runner, lacksDom } = environment;
  if (!lacksDom || !isJestLike(runner) || domPragmaOf(source) || mounts(analysis)) return { text, packages: [] };
  const [pragma, newline] = [`@${runner}-environment jsdom`, lineEndOf(text)];
  const comment = leadingPragmas.exec(text)?.[0];
  const shebang = /^#!.*\r?\n/.exec(text)?.[0] ?? '';
  return {
    text: comment
      ? `${comment}${newline} * ${pragma}${text.slice(comment.length)}`
      : `${shebang}/** ${pragma} */${newline}${text.slice(shebang.length)}`,
    packages: domPackageOf(environment),
  };
}
