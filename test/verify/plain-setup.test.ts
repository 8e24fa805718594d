import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { convertProject, type TestReport } from '../../src/index.js';
import { jestProject, packageWith } from '../fixtures/project.js';
import { runTests } from '../fixtures/runners.js';
import { writeFiles } from '../project/temporary-project.js';

const component = `import React from 'react';
export const Save = ({ label, onSave }) => <button onClick={onSave}>{label}</button>;
`;

const settle = `export const settle = async (milliseconds, wrapper) => {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  wrapper.update();
};

export const labelOf = (wrapper) => wrapper.update().text();
`;

const tests = `import React from 'react';
import { mount } from 'enzyme';
import { Save } from './Save';
import { settle } from './settle';

const onSave = jest.fn();
let wrapper;

beforeEach(() => {
  const props = { label: 'Save', onSave };
  wrapper = mount(<Save {...props} />);
});

it('saves', async () => {
  await settle(0, wrapper);
  wrapper.find('button').simulate('click');
  expect(onSave).toHaveBeenCalledTimes(1);
});

it('takes another label', () => {
  wrapper.setProps({ label: 'Keep' });
  expect(wrapper.text()).toBe('Keep');
});
`;

const root = packageWith(jestProject);
const read = (path: string): string => readFileSync(join(root, path), 'utf8');
let converted: readonly TestReport[];

beforeAll(async () => {
  writeFiles(root, {
    'src/setup-enzyme.js': `${read('src/setup-enzyme.js')}\ndocument.createRange = () => ({ setStart() {}, setEnd() {} });\n`,
    'src/Save.jsx': component,
    'src/settle.js': settle,
    'src/Save.test.jsx': tests,
  });
  const { report } = await convertProject({ cwd: root, paths: ['src'], force: true, verify: true });
  converted = report.files.flatMap((file) => file.tests);
}, 120_000);

it('gives user-event a real Range where the set-up has a stub', () => {
  expect(read('src/Save.test.jsx')).toContain('document.createRange = () => new Range();');
  expect(converted[0]!.after).toContain('await user.click(');
});

it('gives no wrapper to a helper that only updated it', () => {
  expect(converted[0]!.after).toContain('await settle(0);');
  expect(read('src/settle.rtl.js')).toContain('async (milliseconds) =>');
  expect(read('src/settle.rtl.js')).not.toContain('labelOf');
});

it("writes the props of a hook's own constant again", () => {
  expect(converted[1]!.after).toContain('rerender(<Save label="Keep" onSave={onSave} />)');
});

it('keeps these tests plain, and able to fail', async () => {
  expect(converted.map(({ isPlain, verdict }) => [isPlain, verdict])).toEqual(Array(2).fill([true, 'verified']));
  writeFiles(root, { 'src/Save.jsx': component.replace(' onClick={onSave}>{label}', '>Save') });
  expect((await runTests(root, 'jest')).failed).toHaveLength(2);
}, 60_000);
