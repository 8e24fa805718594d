import { parse } from '@babel/parser';
import fastGlob from 'fast-glob';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const fixtures = fileURLToPath(new URL('../fixtures', import.meta.url));
const inputs = fastGlob.sync('*/input.test.{jsx,tsx}', { cwd: fixtures, absolute: true }).sort();
const manifest = {
  scripts: { test: 'jest' },
  devDependencies: { enzyme: '^3.11.0', jest: '^29.7.0', react: '^16.14.0' },
};

function copyFixture(input, folder) {
  cpSync(dirname(input), folder, { recursive: true, filter: (path) => !/^(output|expected)\./.test(basename(path)) });
  return join(folder, basename(input));
}

function startProject(root) {
  if (inputs.length === 0) throw new Error('There are no fixtures to generate a project from.');
  mkdirSync(root, { recursive: true });
  writeFileSync(join(root, 'package.json'), JSON.stringify(manifest));
}

/** A package with this many test files: the fixtures in turn, each with its own copy of its components. */
export function fromFixtures(root, files) {
  startProject(root);
  for (let index = 0; index < files; index++) {
    const input = inputs[index % inputs.length];
    copyFixture(input, join(root, 'src', `copy${Math.floor(index / inputs.length)}`, basename(dirname(input))));
  }
}

/** A package with one test file, which repeats the tests of the longest fixture. */
export function oneLongFile(root, repeats) {
  startProject(root);
  const [input] = inputs.toSorted((a, b) => readFileSync(b).length - readFileSync(a).length);
  const text = readFileSync(input, 'utf8');
  const { body } = parse(text, { sourceType: 'module', plugins: ['jsx', 'typescript'] }).program;
  const start = body.findLast((node) => node.type === 'ImportDeclaration')?.end ?? 0;
  const blocks = Array.from(
    { length: repeats },
    (_, index) => `describe('part ${index}', () => {${text.slice(start)}});\n`,
  );
  writeFileSync(copyFixture(input, join(root, 'src')), `${text.slice(0, start)}\n${blocks.join('')}`);
}

/** Where each copy of each folder goes, from the project's root. */
export function copiesOf(folders, copies) {
  return Array.from({ length: copies }).flatMap((_, index) =>
    folders.map((path) => ({ folder: resolve(path), copy: join(`copy${index}`, basename(resolve(path))) })),
  );
}

/** Copies of whole packages, side by side. Each shares the installed packages of its source. */
export function fromFolders(root, folders, copies) {
  for (const { folder, copy } of copiesOf(folders, copies)) {
    const target = join(root, copy);
    cpSync(folder, target, { recursive: true, filter: (path) => !['node_modules', '.git'].includes(basename(path)) });
    if (existsSync(join(folder, 'node_modules')))
      symlinkSync(join(folder, 'node_modules'), join(target, 'node_modules'), 'junction');
  }
}

/** The test files that import Enzyme, which are the ones that the floor and the peer are given. */
export function enzymeFiles(root) {
  const tests = ['**/*.{test,spec}.{js,jsx,ts,tsx}', '**/{test,__tests__}/*.{js,jsx,ts,tsx}'];
  return fastGlob
    .sync(tests, { cwd: root, absolute: true, followSymbolicLinks: false })
    .filter((path) => /from ['"]enzyme['"]/.test(readFileSync(path, 'utf8')));
}

/** Gives each such file so many twins beside it, each with a copy of its snapshots. */
export function addTwins(root, count) {
  for (const path of enzymeFiles(root)) {
    for (let twin = 1; twin <= count; twin++) {
      const [folder, name] = [dirname(path), basename(path)];
      const snapshots = (prefix) => join(folder, '__snapshots__', `${prefix}${name}.snap`);
      cpSync(path, join(folder, `${twin}-${name}`));
      if (existsSync(snapshots(''))) cpSync(snapshots(''), snapshots(`${twin}-`));
    }
  }
}
