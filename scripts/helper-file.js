// Writes the JavaScript form of the helper file, and fails the build where that does not parse.
import { parse } from '@babel/parser';
import { writeFileSync } from 'node:fs';
import { helperFileText, helperTemplates } from '../dist/convert/helper-file.js';
import { withoutTypes } from '../dist/emit/without-types.js';

const text = withoutTypes(helperFileText('rtl-helpers.ts'));
parse(text, { sourceType: 'module' });
writeFileSync(helperTemplates.plain, text);
