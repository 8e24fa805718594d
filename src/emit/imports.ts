import type { Node } from '@babel/types';
import { endOf, someNode, startOf } from '../syntax/ast.js';
import { moduleOfStatement } from '../syntax/imports.js';
import type { Source } from '../syntax/source.js';
import { inserting, type Edit } from './edits.js';
import type { Style } from './style.js';
import type { Removals } from './unused.js';

/** What a file needs from one module: exports with their local names, which may be none. */
export interface Import {
  readonly module: string;
  readonly names: readonly (readonly [exported: string, local: string])[];
  readonly isType?: boolean;
  /** It has to run before every other import. */
  readonly isFirst?: boolean;
}

export interface ImportEdits {
  readonly edits: Edit[];
  /** Text that takes the place of a removed statement. */
  readonly replacements: Map<Node, string>;
}

/** Adds imports where Enzyme's was, in the file's own module system, and then some statements. */
export function addImports(
  source: Source,
  style: Style,
  removals: Removals,
  imports: readonly Import[],
  statements: readonly string[],
): ImportEdits {
  const { body } = source.ast.program;
  const existing = body.filter((statement) => moduleOfStatement(statement) !== undefined);
  const usesRequire = existing.length > 0 && !existing.some(({ type }) => type === 'ImportDeclaration');
  const result: ImportEdits = { edits: [], replacements: new Map() };
  const item = ([exported, local]: readonly [string, string]): string =>
    exported === local ? local : `${exported}${usesRequire ? ':' : ' as'} ${local}`;

  function lineFor({ module, names, isType }: Import): string[] {
    const same = existing.filter((statement) => moduleOfStatement(statement) === module && !removals.has(statement));
    const missing = names.filter(
      ([, local]) =>
        !same.some((statement) =>
          someNode(statement, (node) => source.scopes.bindingOf(node)?.name === local && !removals.has(node)),
        ),
    );
    const last = same
      .flatMap((statement) =>
        statement.type === 'ImportDeclaration' && statement.importKind !== 'type' ? statement.specifiers : [],
      )
      .findLast(({ type }) => type === 'ImportSpecifier');
    if (same.length > 0 && missing.length === 0) return [];
    if (last && !isType && missing[0]?.[0] !== 'default') {
      result.edits.push(inserting(endOf(last), missing.map((name) => `, ${item(name)}`).join('')));
      return [];
    }
    const specifier = style.string(module);
    const only = missing[0]?.[0] === 'default' ? missing[0][1] : undefined;
    const bound = only ?? style.braces(missing.map(item));
    if (missing.length === 0)
      return [(usesRequire ? `require(${specifier})` : `import ${specifier}`) + style.semicolon];
    return [
      (usesRequire
        ? `const ${bound} = require(${specifier})${only ? '.default' : ''}`
        : `import ${isType ? 'type ' : ''}${bound} from ${specifier}`) + style.semicolon,
    ];
  }

  const additions = new Map<Node | undefined, string[]>();
  const add = (anchor: Node | undefined, lines: readonly string[]): void =>
    void additions.set(anchor, [...(additions.get(anchor) ?? []), ...lines]);
  const leading = existing.filter((statement) => usesRequire || statement.type === 'ImportDeclaration');
  const isPackage = (statement: Node): boolean => !/^[.~]/.test(moduleOfStatement(statement) ?? '');
  const enzyme = leading.find((statement) => moduleOfStatement(statement) === 'enzyme') ?? leading.findLast(isPackage);
  for (const each of imports)
    add(each.isFirst ? undefined : each.module.startsWith('.') ? leading.at(-1) : enzyme, lineFor(each));
  if (statements.length > 0) add(leading.at(-1), ['', ...statements]);
  for (const [anchor, lines] of additions) {
    const text = lines.join(style.newline);
    if (lines.length === 0) continue;
    if (!anchor)
      result.edits.push(
        inserting(body[0] ? startOf(body[0]) : 0, text + style.newline.repeat(existing.length > 0 ? 1 : 2)),
      );
    else if (removals.has(anchor)) result.replacements.set(anchor, text);
    else
      result.edits.push(
        inserting(
          endOf(anchor) +
            (/^[^\r\n]*/.exec(source.text.slice(endOf(anchor)))?.[0].match(/^\s*\/\/.*/)?.[0].length ?? 0),
          style.newline + text,
        ),
      );
  }
  return result;
}
