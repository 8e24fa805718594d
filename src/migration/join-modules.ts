// Puts the converted copy of a helper module, such as `helpers.rtl.js`, back under the original's name.
import type { ImportDeclaration, Node } from '@babel/types';
import { applyEdits, inserting, removingStatement, replacing, type Edit } from '../emit/edits.js';
import { startWithComments } from '../emit/layout.js';
import { lineEndOf } from '../emit/style.js';
import { endOf, parentOf, startOf, walk } from '../syntax/ast.js';
import { importedName, importsIn, moduleOfStatement } from '../syntax/imports.js';
import { Source } from '../syntax/source.js';
import { declaredNames } from '../verify/reached-code.js';
import { namesUsedBy } from './module-parts.js';
import { insertingItem } from './text-edits.js';
import { exportedNames } from '../syntax/exports.js';

/** A module that holds a copy's code too, and the names of the copy's that had to change for that. */
export interface Joined {
  readonly text: string;
  readonly renamed: ReadonlyMap<string, string>;
}

const importsOf = ({ ast }: Source): ImportDeclaration[] =>
  ast.program.body.filter((node) => node.type === 'ImportDeclaration');
const isNamed = ({ type }: Node): boolean => type === 'ImportSpecifier';

/** Joins the imports of one module where the later one has only names in braces, and drops the names that it repeats. */
function withImportsJoined(path: string, text: string, modules?: readonly string[]): string {
  const source = new Source(path, text);
  const all = importsOf(source).filter((node) => modules?.includes(node.source.value) ?? true);
  for (const [at, later] of all.entries()) {
    const isAlike = (node: ImportDeclaration): boolean =>
      node.source.value === later.source.value && node.importKind === later.importKind;
    const first = all.slice(0, at).find((node) => isAlike(node) && node.specifiers.some(isNamed));
    if (!first || later.specifiers.length === 0 || !later.specifiers.every(isNamed)) continue;
    const added = insertingItem(
      text,
      first,
      first.specifiers,
      later.specifiers.map((one) => source.slice(one)).join(', '),
      'last',
    );
    return withImportsJoined(path, applyEdits(text, [...added, removingStatement(text, later)]), modules);
  }
  return text;
}

/** What a module takes from where, by its local names. */
const originsOf = (source: Source): Map<string, string> =>
  new Map(
    importsOf(source).flatMap((node) =>
      node.specifiers.map((one) => [one.local.name, `${importedName(one)} ${node.source.value}`]),
    ),
  );

/** The copy's names that mean something else in the module, each with a new name. */
function clashesOf(
  module: Source,
  copy: Source,
  suffix: string,
  isModule: (specifier: string) => boolean,
): Map<string, string> {
  const { body } = module.ast.program;
  const [taken, texts] = [new Set(body.flatMap(declaredNames)), new Set(body.map((node) => module.slice(node)))];
  const [own, origins] = [originsOf(module), originsOf(copy)];
  const renamed = new Map<string, string>();
  for (let size = -1; size < renamed.size;) {
    size = renamed.size;
    for (const statement of copy.ast.program.body.filter((node) => !isModule(moduleOfStatement(node) ?? ''))) {
      const isSame =
        texts.has(copy.slice(statement)) && ![...namesUsedBy(copy, statement)].some((name) => renamed.has(name));
      for (const name of declaredNames(statement).filter((each) => taken.has(each)))
        if (origins.has(name) ? origins.get(name) !== own.get(name) : !isSame) renamed.set(name, name + suffix);
    }
  }
  return renamed;
}

function renaming({ ast, scopes, text }: Source, renamed: ReadonlyMap<string, string>): string {
  const edits = new Map<number, Edit>();
  walk(ast.program, (node) => {
    const binding = node.type === 'Identifier' || node.type === 'JSXIdentifier' ? scopes.bindingOf(node) : undefined;
    const [name, parent] = [binding?.scope === ast.program && renamed.get(binding.name), parentOf(node)];
    if (!binding || !name) return;
    const isBareImport = parent?.type === 'ImportSpecifier' && startOf(parent.imported) === startOf(node);
    const before =
      parent?.type === 'ObjectProperty' && parent.shorthand
        ? `${binding.name}: `
        : isBareImport
          ? `${binding.name} as `
          : '';
    edits.set(startOf(node), { start: startOf(node), end: startOf(node) + binding.name.length, text: before + name });
  });
  return applyEdits(text, [...edits.values()]);
}

/** Adds to a module what a copy of it has besides. Undefined where both export one name in a way that cannot be renamed. */
export function joinModules(
  module: Source,
  given: Source,
  suffix: string,
  isModule: (specifier: string) => boolean,
): Joined | undefined {
  const renamed = clashesOf(module, given, suffix, isModule);
  const copy = new Source(given.path, renaming(given, renamed));
  const { body } = module.ast.program;
  const [taken, texts] = [new Set(body.flatMap(declaredNames)), new Set(body.map((node) => module.slice(node)))];
  const added = copy.ast.program.body.filter(
    (node) => !texts.has(copy.slice(node)) && !isModule(moduleOfStatement(node) ?? ''),
  );
  const exported = new Set(body.flatMap(exportedNames));
  if (added.flatMap(exportedNames).some((name) => exported.has(name))) return undefined;
  if (
    copy.ast.program.body.some(
      (node) => node.type === 'ExportNamedDeclaration' && node.specifiers.length > 0 && renamed.size > 0,
    )
  )
    return undefined;
  const newline = lineEndOf(module.text);
  const imports = added.flatMap((node) => {
    if (node.type !== 'ImportDeclaration') return [];
    const fresh = node.specifiers.filter(({ local }) => !taken.has(local.name));
    if (fresh.length === node.specifiers.length) return copy.slice(node);
    const from = copy.text.slice(startOf(node.source), endOf(node));
    return fresh.map((one) => `import ${isNamed(one) ? `{ ${copy.slice(one)} }` : copy.slice(one)} from ${from}`);
  });
  const rest = added
    .filter(({ type }) => type !== 'ImportDeclaration')
    .map((node) => copy.text.slice(startWithComments(copy, node), endOf(node)));
  const last = importsOf(module).at(-1);
  const block =
    imports.map((line) => (last ? newline + line : line + newline)).join('') +
    (last || imports.length === 0 ? '' : newline);
  const head = applyEdits(module.text, [inserting(last ? endOf(last) : (body[0]?.start ?? 0), block)]).trimEnd();
  return { text: withImportsJoined(module.path, [head, ...rest].join(newline + newline) + newline), renamed };
}

/** A file's text with its imports of a copy turned to the original. */
export function redirected(source: Source, isCopy: (specifier: string) => boolean, renamed: Joined['renamed']): string {
  const found = importsIn(source.ast.program).filter(({ specifier }) => isCopy(specifier));
  const plain = (specifier: string): string => specifier.replace(/\.(?:rtl|tracked|nodes)(?=(?:\.\w+)?$)/, '');
  const edits = found.flatMap(({ specifier, node }) => {
    const at = source.text.lastIndexOf(specifier, endOf(node));
    const names = (node.type === 'ImportDeclaration' ? node.specifiers : []).flatMap((one) => {
      const name = renamed.get(importedName(one));
      return name ? replacing(one, name === one.local.name ? name : `${name} as ${one.local.name}`) : [];
    });
    return [...names, { start: at, end: at + specifier.length, text: plain(specifier) }];
  });
  return withImportsJoined(
    source.path,
    applyEdits(source.text, edits),
    found.map(({ specifier }) => plain(specifier)),
  );
}
