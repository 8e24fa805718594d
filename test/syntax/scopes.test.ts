import { traverse } from '@babel/core';
import fastGlob from 'fast-glob';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseSource } from '../../src/syntax/parse.js';
import { isWrite } from '../../src/syntax/scopes.js';
import { Source } from '../../src/syntax/source.js';
import { checkout } from '../cli/command.js';

/** Checks that each name which is read has the same declaration here as in Babel, and gives their number. */
function compare(path: string, text: string): number {
  const { scopes } = new Source(path, text);
  const ours = new Map(scopes.references.map((name) => [name.start, scopes.bindingOf(name)?.id.start]));
  const theirs = new Map<unknown, unknown>();
  const declared = new Set<unknown>();
  traverse(parseSource(text, path), {
    BindingIdentifier: ({ node }) => void declared.add(node.start),
    ReferencedIdentifier({ node, scope }) {
      theirs.set(node.start, scope.getBinding(node.name)?.identifier.start);
    },
  });
  const bound = scopes.references.filter(
    (name) => name.type === 'Identifier' && scopes.bindingOf(name) && !isWrite(name),
  );
  expect(
    [...theirs].filter(([start, id]) => !ours.has(start as number) || ours.get(start as number) !== id),
    text,
  ).toEqual([]);
  expect(
    bound.filter(({ start }) => !theirs.has(start) && !declared.has(start)).map(({ name }) => name),
    text,
  ).toEqual([]);
  return theirs.size;
}

const name = fc.constantFrom('a', 'b', 'C');
const { body } = fc.letrec<{ body: string; statement: string }>((tie) => ({
  body: fc.array(tie('statement'), { minLength: 1, maxLength: 3 }).map((statements) => statements.join(' ')),
  statement: fc.oneof(
    { maxDepth: 3 },
    filled(
      [
        'X;',
        'X.Y;',
        'X[Y];',
        '({ X: Y, Y });',
        '<C X={Y} />;',
        '<X.Y />;',
        'let X = Y;',
        'var X;',
        '(function X() { X; Y; });',
        'const { X: [Y] = X } = {};',
        'X: for (;;) break X;',
        'import.meta.X;',
      ],
      fc.constant(''),
    ),
    filled(
      [
        '{ … }',
        'function X(Y) { … }',
        '(function (Y = X) { … });',
        '((X, ...Y) => { … });',
        'for (const X of [Y]) { … }',
        'try {} catch (X) { … }',
        'class X { Y() { … } }',
        '(class X { static { … } [Y] = X; });',
        'switch (X) { case Y: … }',
        '({ X(Y) { … } });',
      ],
      tie('body'),
    ),
  ),
}));

function filled(forms: string[], inner: fc.Arbitrary<string>): fc.Arbitrary<string> {
  return fc
    .tuple(fc.constantFrom(...forms), name, name, inner)
    .map(([form, x, y, text]) => form.replaceAll('X', x).replaceAll('Y', y).replace('…', text));
}

function isValid(text: string): boolean {
  try {
    traverse(parseSource(text, 'a.js'), {});
    return true;
  } catch {
    return false;
  }
}

it('binds names as Babel does, in made-up programs', () => {
  const programs = fc
    .sample(body, { seed: 16, numRuns: 1500 })
    .map((text) => `export {}; ${text}`)
    .filter(isValid);
  expect(programs.reduce((sum, text) => sum + compare('a.js', text), 0)).toBeGreaterThan(1000);
});

it('binds names as Babel does, in the fixtures', () => {
  const paths = fastGlob.sync('fixtures/*/*.{js,jsx}', { cwd: checkout, absolute: true });
  expect(paths.reduce((sum, path) => sum + compare(path, readFileSync(path, 'utf8')), 0)).toBeGreaterThan(1000);
});
