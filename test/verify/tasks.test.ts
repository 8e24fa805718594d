import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { convertProject } from '../../src/index.js';
import { projectWith } from './projects.js';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const panel = `import React from 'react';
import { Chart } from './Chart';
export const Panel = () => <section title="Sales"><Chart scale="log" /></section>;`;

const byHand = (name) => `import React from 'react';
import { render } from '@testing-library/react';
import { Chart } from './Chart';
import { Panel } from './Panel';

jest.mock('./Chart', () => ({ Chart: jest.fn(() => null) }));

it(${JSON.stringify(name)}, () => {
  render(<Panel />);
  expect(Chart.mock.calls.at(-1)[0].scale).toBe('log');
});
`;

it('writes each file as it settles, and a task whose command accepts the answer', async () => {
  const name = "passes ``` $(the) 'scale'";
  const root = projectWith('jest', {
    '.gitignore': 'node_modules',
    'src/Chart.jsx': "const React = require('react');\nexports.Chart = function Chart() { return <canvas />; };",
    'src/Panel.jsx': panel,
    'src/Panel.test.jsx': `import React from 'react';
import { shallow } from 'enzyme';
import { Panel } from './Panel';

it(${JSON.stringify(name)}, () => {
  expect(shallow(<Panel />).find('Chart').prop('scale')).toBe('log');
});
`,
    'src/Quick.test.jsx':
      "import React from 'react';\nimport { mount } from 'enzyme';\nit('mounts', () => { mount(<p />); });\n",
  });
  for (const words of ['init -q', 'add -A', '-c user.name=a -c user.email=a@example.com commit -qm first'])
    execFileSync('git', words.split(' '), { cwd: root });
  const read = (path) => readFileSync(join(root, path), 'utf8');

  const phasesAfterWriting = new Set();
  const onProgress = ({ phase }) => read('src/Quick.test.jsx').includes('render(') && phasesAfterWriting.add(phase);
  const { report } = await convertProject({ cwd: root, verify: true, tasks: 'tasks', onProgress });
  expect([...phasesAfterWriting].join()).toContain('Breaking components');
  expect(read('rtl-helpers.js')).toContain('renderShallow');
  expect(report.files[1].tests[0].doubts).toEqual(['no-assertion']);

  const index = JSON.parse(read('tasks/index.json'));
  expect(new Ajv().validate(JSON.parse(readFileSync(inProject('schemas/tasks.schema.json'), 'utf8')), index)).toBe(
    true,
  );
  expect(index.tasks).toMatchObject([{ task: '0001-Panel.md', file: 'src/Panel.test.jsx', state: 'helper-file' }]);
  expect(read('tasks/0001-Panel.md').replaceAll(index.base, 'BASE')).toMatchInlineSnapshot(`
    "# Rewrite \`\`\`\` passes \`\`\` $(the) 'scale' \`\`\`\`

    It is in \`src/Panel.test.jsx\`, and needs the helper file. Rewrite it in plain Testing Library, as [the guide](SKILL.md) says.

    ## Why it is not plain

    - \`expect(shallow(<Panel />).find('Chart').prop('scale')).toBe('log')\`: It reads the prop \`scale\`, and the DOM was not seen to show all of it.

    ## The Enzyme test

    \`\`\`\`jsx
    it("passes \`\`\` $(the) 'scale'", () => {
      expect(shallow(<Panel />).find('Chart').prop('scale')).toBe('log');
    })
    \`\`\`\`

    ## What it used

    \`\`\`jsx
    import { shallow } from 'enzyme';
    import { Panel } from './Panel';
    \`\`\`

    ## As it stands now

    \`\`\`\`jsx
    it("passes \`\`\` $(the) 'scale'", () => {
      renderShallow(<Panel />);
      expect(getByComponent('Chart').props.scale).toBe('log');
    })
    \`\`\`\`

    ## What it renders

    \`\`\`jsx
    <section title="Sales">
      <canvas />
    </section>
    \`\`\`

    ## It has to fail

    In \`src/Panel.jsx\`, when:

    - line 3: \`scale="log"\` is removed; \`scale="log"\` has another value; \`<Chart>\` is removed; \`<section>\` is removed

    ## Accepted by

    \`\`\`sh
    enzyme-to-rtl prove --base BASE --test "passes \\\`\\\`\\\` \\$(the) 'scale'" -- src/Panel.test.jsx
    \`\`\`
    "
  `);
  expect(read('tasks/SKILL.md')).toMatch(/^---\nname: /);

  writeFileSync(join(root, 'src/Panel.test.jsx'), byHand(name));
  const [[, ...words]] = index.tasks[0].accept;
  const proof = spawnSync(process.execPath, [inProject('bin/enzyme-to-rtl.js'), ...words], {
    cwd: root,
    encoding: 'utf8',
  });
  expect([proof.status, proof.stdout]).toEqual([0, expect.stringContaining('Nothing is lost')]);
  await expect(convertProject({ cwd: root, verify: true, tasks: 'tasks' })).rejects.toThrow('not an empty folder');
});
