import { dirname, relative } from 'node:path';

/** How a module imports another. It names the extension where its own imports do, as native ES modules must. */
export function specifierFor(importer: { readonly path: string; readonly text: string }, path: string): string {
  const extension = /\bfrom ['"]\.\.?\/[^'"]*\.jsx?['"]/.test(importer.text) ? '.js$1' : '';
  const specifier = relative(dirname(importer.path), path)
    .replaceAll('\\', '/')
    .replace(/\.[jt]s(x?)$/, extension);
  return specifier.startsWith('../') ? specifier : `./${specifier}`;
}
