import { dirname, relative } from 'node:path';

const relativeImport = /\bfrom ['"]\.\.?(?:\/[^'"]*)?['"]/g;
const isTypeScript = (path: string): boolean => /\.[cm]?tsx?$/.test(path);

/**
 * How a module imports another. It names the extension where its own imports do, as native ES modules must. Only
 * TypeScript that is set up for those takes `.js` to mean a `.ts` file.
 */
export function specifierFor(importer: { readonly path: string; readonly text: string }, path: string): string {
  const own = importer.text.match(relativeImport) ?? [];
  const namesExtensions =
    own.some((line) => /\.jsx?['"]$/.test(line)) &&
    (!isTypeScript(path) || (isTypeScript(importer.path) && own.every((line) => /\.\w+['"]$/.test(line))));
  const specifier = relative(dirname(importer.path), path)
    .replaceAll('\\', '/')
    .replace(/\.[jt]s(x?)$/, namesExtensions ? '.js$1' : '');
  return specifier.startsWith('../') ? specifier : `./${specifier}`;
}
