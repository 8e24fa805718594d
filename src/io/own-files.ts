import { fileURLToPath } from 'node:url';

/** A file of this package. The way to it is the same from this module's source, its compiled form and the bundle. */
export const ownFile = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
