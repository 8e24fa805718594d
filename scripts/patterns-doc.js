// Writes docs/patterns.md from the catalogue.
import { writeFileSync } from 'node:fs';
import { renderCatalogue } from '../dist/reporters/catalogue.js';

writeFileSync(new URL('../docs/patterns.md', import.meta.url), renderCatalogue());
