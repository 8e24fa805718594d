import { fileURLToPath } from 'node:url';

/** The compiled form of a module of this folder, for another process to load. The path holds from `src` and `dist`. */
export const builtPath = (name: string): string => fileURLToPath(new URL(`../../dist/verify/${name}`, import.meta.url));
