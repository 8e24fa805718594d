// Writes the digests by which update-helpers tells a user's edits. Run it after adding a released helper file to the samples.
import fastGlob from 'fast-glob';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { digestOf, digestsPath, normalised, releaseOf } from '../dist/migration/helper-digests.js';

const cwd = fileURLToPath(new URL('../test/formats/released', import.meta.url));
const digests = {};
for (const path of fastGlob.sync('helpers-*/*', { cwd, absolute: true }).sort()) {
  const text = await normalised(path, readFileSync(path, 'utf8'));
  digests[releaseOf(path, text)] = text.split('\n').map(digestOf).join(' ');
}
writeFileSync(digestsPath, `${JSON.stringify(digests, null, 2)}\n`);
