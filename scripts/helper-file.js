// Writes the JavaScript form of the helper file.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';

const template = new URL('../templates/rtl-helpers.ts', import.meta.url);
// TypeScript drops empty lines, and keeps comments.
const gap = '// gap';
const typed = readFileSync(template, 'utf8').replaceAll('\r\n', '\n').replaceAll('\n\n', `\n${gap}\n`);
const compilerOptions = { target: ts.ScriptTarget.ES2018, module: ts.ModuleKind.ESNext };
const plain = ts.transpileModule(typed, { compilerOptions }).outputText.replaceAll(gap, '');
const options = { ...(await resolveConfig(template)), parser: 'babel' };
writeFileSync(new URL('../dist/rtl-helpers.js', import.meta.url), await format(plain, options));
