import type { Node } from '@babel/types';
import { groupBy } from '../collections/groups.js';
import { compareText } from '../io/paths.js';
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

/** A new import goes after a statement, or before it. Without one it goes to the top. */
interface ImportPlace {
  readonly anchor?: Node;
  readonly isBefore?: true;
  /** Its neighbours are in alphabetical order. */
  readonly isSorted?: boolean;
}

const compare = (one: string, other: string): number => compareText(one.toLowerCase(), other.toLowerCase());

/** Packages come first, then what is above the file, then what is beside it. */
const rankOf = (module: string): number =>
  module.startsWith('..') || /^(?:~|@\/|#)/.test(module) ? 1 : module.startsWith('.') ? 2 : 0;

/** Finds a module's place among a file's imports: in alphabetical order where they keep one, and else with its kind. */
function placesAmong(statements: readonly Node[], text: string): (module: string) => ImportPlace {
  let group = 0;
  const all = statements.map((anchor, index) => {
    const previous = statements[index - 1];
    if (previous && /\n\s*\n/.test(text.slice(endOf(previous), startOf(anchor)))) group++;
    return { anchor, group, module: moduleOfStatement(anchor) ?? '' };
  });
  // An import for its effect stands where it has to run.
  const named = all.filter(({ anchor }) =>
    anchor.type === 'ImportDeclaration' ? anchor.specifiers.length > 0 : anchor.type === 'VariableDeclaration',
  );
  const isPackage = ({ module }: { module: string }): boolean => rankOf(module) === 0;
  const isSorted = named.every((one, index) => {
    const previous = named[index - 1];
    return (
      previous?.group !== one.group ||
      isPackage(previous) !== isPackage(one) ||
      compare(previous.module, one.module) <= 0
    );
  });
  return (module) => {
    const rank = rankOf(module);
    const usual =
      (rank === 0 && named.find((one) => one.module === 'enzyme')) ||
      named.findLast((one) => rankOf(one.module) <= rank);
    const isAlike = (one: (typeof all)[number]): boolean => isPackage(one) === (rank === 0);
    const home = usual && isAlike(usual) ? usual : named.find(isAlike);
    const peers = named.filter((one) => one.group === home?.group && isAlike(one));
    if (!home) return { anchor: rank === 0 ? all.findLast(isPackage)?.anchor : all.at(-1)?.anchor };
    const after = isSorted
      ? peers.findLast((one) => compare(one.module, module) <= 0)
      : home === usual
        ? usual
        : undefined;
    // An import for its effect may make the DOM, so nothing moves above one that Enzyme or the project's code came after.
    const limit = rank === 0 ? all.indexOf(home) : all.length;
    const effect = all.findLast((one, index) => index < limit && !named.includes(one));
    if (effect && all.indexOf(effect) > all.indexOf(after ?? peers[0] ?? home)) return { anchor: effect.anchor };
    return after ? { anchor: after.anchor, isSorted } : { anchor: peers[0]?.anchor, isBefore: true, isSorted };
  };
}

/** Adds imports in the file's own order and in the file's own module system, and then some statements. */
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

  const leading = existing.filter((statement) => usesRequire || statement.type === 'ImportDeclaration');
  const placeOf = placesAmong(leading, source.text);
  const inOrder = imports.toSorted((one, other) => Number(other.isFirst ?? false) - Number(one.isFirst ?? false));
  const added = inOrder.map((each) => ({
    module: each.module,
    lines: lineFor(each),
    place: each.isFirst ? {} : placeOf(each.module),
  }));
  const last = {
    module: '',
    lines: statements.length > 0 ? ['', ...statements] : [],
    place: { anchor: leading.at(-1) },
  };
  const all: { module: string; lines: string[]; place: ImportPlace }[] = [...added, last];
  for (const [anchor, own] of groupBy(
    all.filter(({ lines }) => lines.length > 0),
    ({ place }) => place.anchor,
  )) {
    const sorted = own.toSorted((one, other) =>
      one.place.isSorted && other.place.isSorted ? compare(one.module, other.module) : 0,
    );
    const textOf = (some: typeof own): string => some.flatMap(({ lines }) => lines).join(style.newline);
    const [before, after] = [true, undefined].map((side) =>
      textOf(sorted.filter(({ place }) => place.isBefore === side)),
    );
    if (!anchor) {
      result.edits.push(
        inserting(body[0] ? startOf(body[0]) : 0, after + style.newline.repeat(existing.length > 0 ? 1 : 2)),
      );
    } else if (removals.has(anchor)) result.replacements.set(anchor, textOf(sorted));
    else {
      // A directive for the next line stays above its line, and a comment at the end of a line stays on it.
      const directive = /(?<=^|\n)\/[/*]\s*(?:eslint-disable-next|@ts-(?!nocheck)).*\r?\n$/.exec(
        source.text.slice(0, startOf(anchor)),
      );
      const comment = /^[ \t]*\/\/.*/.exec(source.text.slice(endOf(anchor)))?.[0] ?? '';
      if (before) result.edits.push(inserting(directive?.index ?? startOf(anchor), before + style.newline));
      if (after) result.edits.push(inserting(endOf(anchor) + comment.length, style.newline + after));
    }
  }
  return result;
}
