import { isAbsolute } from 'node:path';
import { groupBy } from '../collections/groups.js';
import type { ProjectImport } from '../model/needs.js';
import { endOf, startOf } from '../syntax/ast.js';
import { moduleOfStatement } from '../syntax/imports.js';
import type { Source } from '../syntax/source.js';
import type { Setting } from '../transforms/rule-context.js';
import { inserting, type Edit } from './edits.js';
import { specifierFor } from './specifiers.js';
import type { Style } from './style.js';

function copying({ isTypeScript }: Source, style: Style, specifier: string): string {
  const actual = `jest.requireActual(${specifier})`;
  const copy = style.braces(['__esModule: true', `...${isTypeScript ? `(${actual} as object)` : actual}`]);
  return `jest.mock(${specifier}, () => (${copy}))${style.semicolon}`;
}

/** The statements that import functions from the project's own modules, or from their converted copies. */
export function importingFromProject(
  source: Source,
  style: Style,
  setting: Pick<Setting, 'helperCopyOf' | 'isHelperModule'>,
  all: Iterable<ProjectImport>,
): Edit[] {
  const { body } = source.ast.program;
  const declarations = body.filter(({ type }) => type === 'ImportDeclaration');
  const loading = declarations.length > 0 ? declarations : body.filter(moduleOfStatement);
  const usesRequire = declarations.length === 0 && loading.length > 0;
  const byModule = groupBy(
    all,
    ({ path, helperCopy, exported }) =>
      (exported === '*' ? '*' : '') + (helperCopy ? setting.helperCopyOf(path, helperCopy).path : path),
  );
  // The last import of a helper module is that of its made-up tests.
  const last = setting.isHelperModule ? loading.at(-2) : loading.at(-1);
  const mocks: string[] = [];
  const edits = [...byModule].map(([key, imports]) => {
    const [path, whole] = key.startsWith('*') ? [key.slice(1), imports[0]?.name] : [key];
    const named = imports.flatMap(({ name, exported }) => (exported === 'default' ? [] : `${exported} as ${name}`));
    const bound = [
      ...imports.flatMap(({ name, exported }) => (exported === 'default' ? name : [])),
      ...(whole ? named : named.length > 0 ? [style.braces(named)] : []),
    ];
    const specifier = style.string(isAbsolute(path) ? specifierFor(source, path).replace(/\/index$/, '') : path);
    const taken = whole ?? style.braces(imports.map(({ name, exported }) => `${exported}: ${name}`));
    const line =
      (usesRequire ? `const ${taken} = require(${specifier})` : `import ${bound.join(', ')} from ${specifier}`) +
      style.semicolon;
    if (imports.some(({ isCopied }) => isCopied)) mocks.push(copying(source, style, specifier));
    const lastPackage = loading.findLast(
      (statement) => !isAbsolute(path) && /^[@\w]/.test(moduleOfStatement(statement) ?? ''),
    );
    const anchor = imports[0]?.after ?? ((!setting.isHelperModule && lastPackage) || last);
    return anchor
      ? inserting(endOf(anchor), style.newline + line)
      : inserting(startOf(body[0] ?? source.ast.program), line + style.newline);
  });
  const lines = ['', '', '// Jest can spy only on a copy of these exports.', ...mocks];
  return mocks.length > 0 && last ? [...edits, inserting(endOf(last), lines.join(style.newline))] : edits;
}
