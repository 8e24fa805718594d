import { dirname, relative } from 'node:path';

/** How one module imports another. */
export function specifierFor(importer: string, path: string): string {
  const specifier = relative(dirname(importer), path)
    .replaceAll('\\', '/')
    .replace(/\.[jt]sx?$/, '');
  return specifier.startsWith('../') ? specifier : `./${specifier}`;
}
