import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { join } from 'node:path';
import typescript from 'typescript-eslint';
import { importDirection } from './scripts/import-direction.js';

export default defineConfig(
  // Fixtures are inputs and expected outputs, kept as users write them.
  globalIgnores([
    'dist',
    'fixtures',
    'test/formats/released',
    'test/fixtures/mocha-sinon',
    'test/recordings/**/*.jsx',
    '**/node_modules',
  ]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'max-lines': ['error', 350],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  // The helper file is written into projects as one file.
  { files: ['templates/**'], rules: { 'max-lines': 'off' } },
  {
    files: ['src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { local: { rules: { 'import-direction': importDirection(join(import.meta.dirname, 'src')) } } },
    rules: {
      'local/import-direction': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  {
    files: ['src/**/*.ts'],
    // These are programs of their own, in another process or in a browser.
    ignores: ['src/**/*-process.ts', 'src/reporters/page/script.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...[
          '[kind="let"]',
          ' > VariableDeclarator > NewExpression[callee.name=/^(Weak)?(Map|Set)$/][arguments.length=0]',
        ].map((rest) => ({
          selector: `:matches(Program, ExportNamedDeclaration) > VariableDeclaration${rest}`,
          message: 'A module keeps no state. Hold it in an object, or in `environment.perRun`.',
        })),
      ],
    },
  },
  {
    files: ['**/*.{cjs,cts}'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['examples/**/*.{js,jsx}'],
    languageOptions: { globals: { ...globals.browser, ...globals.jest } },
  },
);
