import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { analyseFile, convertFile } from '../src/convert/index.js';
import { defaultOptions } from '../src/model/conversion.js';
import { describeModel } from '../src/model/describe.js';
import { environmentOf } from '../src/project/project.js';
import { projectWith } from './verify/projects.js';

it('shows real output for the example of docs/architecture.md', () => {
  const page = readFileSync(new URL('../docs/architecture.md', import.meta.url), 'utf8');
  const blocks = [...page.matchAll(/```\w+\n(?:\/\/ .*\n)?([^]*?)```/g)].map(([, code]) => code!);
  const [component, text] = ['export const Cart', "from 'enzyme'"].map((part) =>
    blocks.find((code) => code.includes(part)),
  ) as [string, string];
  const path = join(projectWith('jest', { 'src/Cart.jsx': component }), 'src/Cart.test.jsx');
  const analysis = analyseFile({ path, text }, environmentOf(path));

  expect(blocks).toContain(describeModel(analysis.source, analysis.model));
  expect(blocks).toContain(convertFile(analysis, defaultOptions).output);
});
