import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { renderCatalogue } from '../../src/reporters/catalogue.js';

it('keeps docs/patterns.md in step with the catalogue', () => {
  const page = readFileSync(new URL('../../docs/patterns.md', import.meta.url), 'utf8');
  expect(page.replaceAll('\r\n', '\n'), 'Run: npm run docs:patterns').toBe(renderCatalogue());
});
