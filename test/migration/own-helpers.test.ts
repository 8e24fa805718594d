import { expect, it } from 'vitest';
import { convertProject } from '../../src/index.js';
import { helperFileText } from '../../src/convert/helper-file.js';
import { finishProject } from '../../src/migration/index.js';
import { Source } from '../../src/syntax/source.js';
import { read, repository } from '../cli/command.js';
import type { Files } from '../project/temporary-project.js';

const devDependencies = { enzyme: '3', react: '16', jest: '29' };

async function finished(cwd: string): Promise<Record<string, string | undefined>> {
  const { edits, blockers } = await finishProject({ cwd, dryRun: true });
  expect(blockers).toEqual([]);
  return Object.fromEntries(edits.map(({ path, after }) => [path, after]));
}

const project = (files: Files): string => repository({ 'package.json': { devDependencies }, ...files });

const helpers = `import { mount } from 'enzyme';
import React from 'react';

export const ada = { name: 'Ada' };

const Frame = ({ children }) => <main>{children}</main>;

/** Puts it in a frame. */
export const draw = (element) => mount(<Frame>{element}</Frame>);
`;

const testOf = (names: string, check: string): string => `import React from 'react';
import Greeting from './Greeting';
import { ${names} } from './helpers';

it('greets', () => {
  const wrapper = draw(<Greeting name=${names.includes('ada') ? '{ada.name}' : '"Ada"'} />);
  ${check};
});
`;

it('puts the one copy of a helper back under its name', async () => {
  const cwd = project({
    'src/helpers.js': helpers,
    'src/a.test.js': testOf('draw', "expect(wrapper.text()).toBe('Ada')"),
  });
  await convertProject({ cwd });
  const copy = read(cwd, 'src/helpers.rtl.js');

  const after = await finished(cwd);

  expect(Object.keys(after)).toEqual(['src/a.test.js', 'src/helpers.js', 'src/helpers.rtl.js']);
  expect([after['src/helpers.js'], after['src/helpers.rtl.js']]).toEqual([copy, undefined]);
  expect(after['src/a.test.js']).toContain("import { draw } from './helpers';");
});

it('takes the Enzyme helpers out of a test file that exports them, and puts their copies in', async () => {
  const cwd = project({
    'src/helpers.js': `${helpers}\nit('adds', () => expect(1 + 1).toBe(2));\n`,
    'src/a.test.js': testOf('draw', "expect(wrapper.text()).toBe('Ada')"),
  });
  await convertProject({ cwd });

  const after = await finished(cwd);

  expect(after['src/helpers.js']).toContain("it('adds'");
  expect(after['src/helpers.js']).toContain('export const draw = (element) => render(');
  expect(after['src/helpers.js']).not.toContain('enzyme');
});

it('joins both copies with the fixtures of the original, and cuts the helper file down', async () => {
  const cwd = project({
    'src/helpers.js': helpers,
    'src/a.test.js': testOf('ada, draw', "expect(wrapper.text()).toBe('Ada')"),
    'src/b.test.js': testOf('draw', "expect(wrapper.find(Greeting).prop('name')).toBe('Ada')"),
  });
  await convertProject({ cwd });

  const after = await finished(cwd);

  expect(after['src/helpers.js']).toMatchInlineSnapshot(`
    "import { render } from '@testing-library/react';
    import React from 'react';
    import { renderTracked } from './rtl-helpers';

    export const ada = { name: 'Ada' };

    const Frame = ({ children }) => <main>{children}</main>;

    /** Puts it in a frame. */
    export const draw = (element) => render(<Frame>{element}</Frame>);

    /** Puts it in a frame. */
    export const drawTracked = (element) => renderTracked(<Frame>{element}</Frame>);
    "
  `);
  expect(after['src/a.test.js']).toContain("import { ada, draw } from './helpers';");
  expect(after['src/b.test.js']).toContain("import { drawTracked as draw } from './helpers';");
  const pruned = after['src/rtl-helpers.js']!;
  expect(pruned).toMatch(/^\/\/ Test helpers written by[^]*Object\.assign\(Probe[^]*export const getByComponent/);
  expect(pruned).not.toMatch(/snapshotOf|callHandlers|renderShallowUntil/);
  const { scopes } = new Source('rtl-helpers.js', pruned);
  expect(
    scopes.references.filter((name) => !scopes.bindingOf(name) && !(name.name in globalThis)).map(({ name }) => name),
  ).toEqual([]);
});

it('keeps what the user added to the helper file, and deletes one that nothing needs', async () => {
  const ours = helperFileText('rtl-helpers.ts');
  const added = 'export const mine = (target: Target) => propsOf(target).id;\n';
  const after = await finished(project({ 'src/rtl-helpers.ts': ours + added }));
  expect(after['src/rtl-helpers.ts']).toMatch(/export type Target[^]*export const propsOf[^]*export const mine/);
  expect(after['src/rtl-helpers.ts']).not.toContain('function renderTree');
  expect(await finished(project({ 'src/rtl-helpers.ts': ours }))).toEqual({ 'src/rtl-helpers.ts': undefined });
});

it('does not strip a helper that a file takes as a whole', async () => {
  const cwd = project({
    'src/helpers.js': helpers,
    'src/data.js': "import * as all from './helpers';\nexport default all.ada;\n",
  });
  expect((await finishProject({ cwd, dryRun: true })).blockers.map(({ path }) => path)).toEqual(['src/helpers.js']);
});
