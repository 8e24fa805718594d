import { importsIn } from '../syntax/imports.js';
import { parseSource } from '../syntax/parse.js';
import { readIfPossible } from './disk.js';
import type { GlobalSource } from './environment.js';
import { glob } from './glob.js';
import { exportedNames } from '../syntax/exports.js';

const places = [
  '**/{test,tests,testing}{,-,_,.}{util,utils,helper,helpers}{,/index}.{js,jsx,ts,tsx}',
  '**/{renderWith,render-with,customRender,custom-render}*.{js,jsx,ts,tsx}',
];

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
