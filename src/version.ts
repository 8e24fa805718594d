import { createRequire } from 'node:module';

export const toolVersion: string = (createRequire(import.meta.url)('../package.json') as { version: string }).version;
