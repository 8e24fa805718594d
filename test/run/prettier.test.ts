import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { FileConversion } from '../../src/model/conversion.js';
import { Project } from '../../src/project/project.js';
import { createPrettierConfigs } from '../../src/run/prettier/config.js';
import { fitToPrettier } from '../../src/run/prettier/fit.js';
import { temporaryProject, type Files } from '../project/temporary-project.js';

const nothing = { tests: [], findings: [], support: [], staleSnapshots: [], snapshotsToRecord: 0, packages: [] };
const lines = (...texts: string[]): string => `${texts.join('\n')}\n`;

function fit(
  config: object,
  text: string,
  conversion: Partial<FileConversion> & { output: string },
): Promise<FileConversion> {
  const path = join(temporaryProject({ '.prettierrc': config }), 'a.test.js');
  return fitToPrettier({ path, text }, { ...nothing, ...conversion }, new Project());
}

describe('the config', () => {
  const optionsOf = (files: Files): Promise<unknown> =>
    createPrettierConfigs().optionsFor(join(temporaryProject(files), 'src/a.test.js'));

  it.each<[string, Files]>([
    ['JSON', { '.prettierrc': '{ "semi": false } // no semicolons' }],
    ['YAML', { '.prettierrc': 'semi: false\nplugins: [missing]' }],
    ['package.json', { 'package.json': { prettier: { semi: false } } }],
    [
      'a shared package',
      {
        'package.json': { prettier: 'style' },
        'node_modules/style/package.json': { main: 'a.json' },
        'node_modules/style/a.json': { semi: false },
      },
    ],
    [
      'an override',
      { '.prettierrc.json': { semi: true, overrides: [{ files: '*.test.js', options: { semi: false } }] } },
    ],
  ])('is read from %s', async (_, files) => {
    expect(await optionsOf(files)).toEqual({ semi: false });
  });

  it("takes in .editorconfig and the defaults of the project's version", async () => {
    const files = {
      '.prettierrc': {},
      '.editorconfig': '[*]\nindent_size = 4',
      'package.json': { devDependencies: { prettier: '^2.8.0' } },
    };
    expect(await optionsOf(files)).toEqual({ trailingComma: 'es5', tabWidth: 4, useTabs: false });
  });

  it('does not hold for an ignored file, or where there is none', async () => {
    expect(await optionsOf({ '.prettierrc': {}, '.prettierignore': 'src' })).toBeUndefined();
    expect(await optionsOf({})).toBeUndefined();
  });

  it('is never run', async () => {
    const effect = "require('fs').writeFileSync(__dirname + '/ran', '');";
    const root = temporaryProject({
      'a/prettier.config.js': `${effect} module.exports = { semi: false };`,
      'b/prettier.config.js': `${effect} module.exports = { semi: Math.random() > 1 };`,
    });
    expect(await createPrettierConfigs().optionsFor(join(root, 'a/x.js'))).toEqual({ semi: false });
    expect(await createPrettierConfigs().noticeFor(join(root, 'b/x.js'), root)).toContain(
      'b/prettier.config.js does not show',
    );
    expect(['a/ran', 'b/ran'].filter((name) => existsSync(join(root, name)))).toEqual([]);
  });
});

describe('the fit', () => {
  const before = lines('const   a = {b:1};', "it('x', () => {", '  keep( a );', '  old();', '});');
  const output = before
    .replace('old();', "await click(screen.getByRole('button', {name: 'Save'}));")
    .replace('() =>', 'async () =>');
  const fitted = lines(
    'const   a = {b:1};',
    'it("x", async () => {',
    '  keep( a );',
    '  await click(',
    '    screen.getByRole("button", { name: "Save" }),',
    '  );',
    '});',
  );

  it('formats new statements and no others', async () => {
    const after = output.slice(output.indexOf('it('), -2);
    const test = { index: 0, name: 'x', line: 2, outcome: 'idiomatic', findings: [], before, after } as const;
    const result = await fit({ printWidth: 50 }, before, { output, tests: [test] });
    expect(result.output).toBe(fitted);
    expect(result.tests[0]?.after).toBe(fitted.slice(fitted.indexOf('it('), -1));
  });

  it('keeps CRLF', async () => {
    const crlf = (text: string): string => text.replaceAll('\n', '\r\n');
    expect((await fit({ printWidth: 50 }, crlf(before), { output: crlf(output) })).output).toBe(crlf(fitted));
  });

  it("keeps the file's own indentation", async () => {
    const text = lines("it('x', () => {", '\told();', '});');
    expect((await fit({}, text, { output: text.replace('old()', "render( 'a' )") })).output).toBe(
      text.replace('old()', 'render("a")'),
    );
  });

  it('moves a body where Prettier breaks the call around it', async () => {
    const text = lines('it.each(rows)("a name", (row) => {', '  keep(row);', '});');
    const result = await fit({ printWidth: 36 }, text, { output: text.replace('(row) =>', 'async (row) =>') });
    expect(result.output).toBe(
      lines('it.each(rows)(', '  "a name",', '  async (row) => {', '    keep(row);', '  },', ');'),
    );
  });

  it('does not drop a semicolon that the next line needs', async () => {
    const text = lines('old();', '[1].forEach(run);');
    expect((await fit({ semi: false }, text, { output: text.replace('old', 'fresh') })).output).toBe(
      text.replace('old', 'fresh'),
    );
  });

  it('formats a new file whole', async () => {
    const path = join(temporaryProject({ '.prettierrc': { semi: false } }), 'helper.ts');
    const { support } = await fit({}, '', { output: '', support: [{ path, text: "export const a: string = 'b';" }] });
    expect(support).toEqual([{ path, text: 'export const a: string = "b"\n' }]);
  });
});
