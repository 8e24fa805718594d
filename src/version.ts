import { createRequire } from 'node:module';

const manifest = createRequire(import.meta.url)('enzyme-to-rtl/package.json') as { version: string };

export const toolVersion: string = manifest.version;
