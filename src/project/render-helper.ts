import type { Node } from '@babel/types';
import { importsIn } from '../syntax/imports.js';
import { parseSource } from '../syntax/parse.js';
import { readIfPossible } from './disk.js';
import type { GlobalSource } from './environment.js';
import { glob } from './glob.js';

const places = [
  '**/{test,tests,testing}{,-,_,.}{util,utils,helper,helpers}{,/index}.{js,jsx,ts,tsx}',
  '**/{renderWith,render-with,customRender,custom-render}*.{js,jsx,ts,tsx}',
];

function exportedNames(statement: Node): string[] {
  if (statement.type !== 'ExportNamedDeclaration' || statement.source) return [];
  const { declaration, specifiers } = statement;
  const declared =
    declaration?.type === 'VariableDeclaration' ? declaration.declarations : declaration ? [declaration] : [];
  const ids = [
    ...declared.map((each) => ('id' in each ? each.id : undefined)),
    ...specifiers.map(({ exported }) => exported),
  ];
  return ids.flatMap((id) => (id?.type === 'Identifier' ? id.name : []));
}

/** A function of the project's that calls Testing Library's `render` with the app's providers, by its usual names. */
export function findRenderHelper(root: string): GlobalSource | undefined {
  for (const module of glob(places, root, { caseSensitiveMatch: false })) {
    try {
      const { program } = parseSource(readIfPossible(module) ?? '', module);
      if (importsIn(program).every(({ specifier }) => specifier !== '@testing-library/react')) continue;
      const names = program.body
        .flatMap(exportedNames)
        .filter((name) => /^(?:render(?:With\w+)?|customRender)$/.test(name));
      const name = names.find((each) => each === 'renderWithProviders') ?? names[0];
      if (name) return { module, name };
    } catch {
      // A module that does not parse is no helper that a test could import.
    }
  }
  return undefined;
}
