import { expect, it } from 'vitest';
import { convertProject } from '../../src/index.js';
import { manifest } from '../cli/command.js';
import { temporaryProject } from '../project/temporary-project.js';

const head = "import React from 'react';\nimport { createMount, createShallow } from '@material-ui/core/test-utils';\n";
const check = (draw) => `expect(${draw}(<button>Go</button>).find('button').text()).toBe('Go');`;

async function converted(tests, files = {}) {
  const cwd = temporaryProject({ 'package.json': manifest, 'a.test.js': head + tests, ...files });
  const { report, edits } = await convertProject({ cwd, dryRun: true });
  const { tests: results } = report.files.find(({ path }) => path === 'a.test.js');
  const output = edits.find(({ path }) => path === 'a.test.js').after;
  return { output, left: results.filter(({ outcome }) => outcome === 'left').map(({ name }) => name) };
}

it.each([
  [
    'hooks',
    `let mount, shallow;
beforeAll(() => {
  mount = createMount();
  shallow = createShallow();
});
afterAll(() => {
  mount.cleanUp();
});
it('mounts', () => { ${check('mount')} });
it('is shallow', () => { ${check('shallow')} });`,
  ],
  [
    'a constant',
    `const draw = createMount();\nafterEach(() => draw.cleanUp());\nit('draws', () => { ${check('draw')} });`,
  ],
  ['the test', `it('draws', () => { ${check('createShallow()')} });`],
])('converts renderers that are made in %s, and drops their set-up', async (_, tests) => {
  const { output, left } = await converted(tests);
  expect(left).toEqual([]);
  expect(output).toContain('render(<button>Go</button>)');
  expect(output).not.toMatch(/create|cleanUp|before|after|material-ui/);
});

it.each([
  ['reads the container', "draw(<p />); expect(draw.attachTo.innerHTML).toBe('<p></p>');"],
  ['cleans up before it checks', "draw(<p />); draw.cleanUp(); expect(document.body.innerHTML).toBe('');"],
  ['gives options', check('createShallow({ dive: true })')],
])('leaves a test that %s, with the set-up that it needs', async (_, body) => {
  const { output, left } = await converted(`const draw = createMount();
it('converts', () => { ${check('draw')} });
it('stays', () => { draw(<i />); ${body} });`);
  expect(left).toEqual(['stays']);
  expect(output).toContain('const draw = createMount();');
  expect(output).toContain(body);
});
