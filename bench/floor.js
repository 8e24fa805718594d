// The floor: parses each file of a list, and does nothing else.
import { parse } from '@babel/parser';
import { readFileSync } from 'node:fs';

for (const path of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
  const plugins = /\.tsx?$/.test(path) ? ['jsx', 'typescript'] : ['jsx'];
  parse(readFileSync(path, 'utf8'), { sourceType: 'module', plugins });
}
