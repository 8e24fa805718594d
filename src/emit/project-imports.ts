import { groupBy } from '../groups.js';
import type { ProjectImport } from '../model/needs.js';
import { endOf, startOf } from '../syntax/ast.js';
import type { Source } from '../syntax/source.js';
import type { Setting } from '../transforms/scene.js';
import { inserting, type Edit } from './edits.js';
import { specifierFor } from './specifiers.js';
import type { Style } from './style.js';

/** The statements that import functions from the project's own modules, or from their converted copies. */
export function importingFromProject(
  source: Source,
  style: Style,
  setting: Pick<Setting, 'twinOf' | 'isHelperModule'>,
  all: Iterable<ProjectImport>,
): Edit[] {
  const { body } = source.ast.program;
  const byModule = groupBy(all, ({ path, twin }) => (twin ? setting.twinOf(path, twin === 'tracked').path : path));
  return [...byModule].map(([path, imports]) => {
    const named = imports.flatMap(({ name, exported }) => (exported === 'default' ? [] : `${exported} as ${name}`));
    const bound = [
      ...imports.flatMap(({ name, exported }) => (exported === 'default' ? name : [])),
      ...(named.length > 0 ? [style.braces(named)] : []),
    ];
    const line = `import ${bound.join(', ')} from ${style.string(specifierFor(source, path))}${style.semicolon}`;
    // The last import of a helper module is that of its made-up tests.
    const anchor =
      imports[0]?.after ?? body.filter(({ type }) => type === 'ImportDeclaration').at(setting.isHelperModule ? -2 : -1);
    return anchor
      ? inserting(endOf(anchor), style.newline + line)
      : inserting(startOf(body[0] ?? source.ast.program), line + style.newline);
  });
}
