import { expect, it } from 'vitest';
import { convertFile } from '../../src/convert/index.js';
import { convertProject } from '../../src/index.js';
import { defaultOptions } from '../../src/model/conversion.js';
import type { Ban } from '../../src/model/rules.js';
import type { Analysis } from '../../src/solve/analysis.js';
import { projectWith } from '../verify/projects.js';
import { analysisOf, mounted } from './converting.js';

const checkedOutput = (analysis: Analysis, ...bans: Ban[]): string =>
  convertFile(analysis, defaultOptions, { bans: new Map([[0, new Set(bans)]]) }).output;

const settle = `import { act } from 'react-dom/test-utils';
export const settle = async (wrapper) => {
  await act(async () => {
    await new Promise((resolve) => setTimeout(resolve));
    wrapper.update();
  });
};
`;

it.each([
  ['settle(wrapper);', 'await settle('],
  ["act(async () => { onSave(); wrapper.find('button').simulate('click'); });", 'await act(async'],
])('waits for the act that %s leaves open, where a run will check that', (statement, awaited) => {
  const imports = "import { act } from 'react-dom/test-utils';\nimport { settle } from './test-utils';\n";
  const test = mounted(`${statement}\n  expect(wrapper.find('h2').text()).toBe('Draft');`);
  const analysis = analysisOf(imports + test, { 'test-utils.js': settle });

  expect(checkedOutput(analysis)).toContain(awaited);
  expect(checkedOutput(analysis, 'wait', 'user-event')).not.toContain('await');
  expect(convertFile(analysis, defaultOptions).output).not.toContain(awaited);
});

it.each([
  [0, 'fireEvent.click('],
  [1000, 'await user.click('],
])('keeps a fake timer of %i ms from running during a click', (delay, click) => {
  const test = `jest.useFakeTimers();
it('works', () => {
  const onCopy = jest.fn();
  const wrapper = mount(<button onClick={() => setTimeout(onCopy, ${delay})}>Copy</button>);
  wrapper.find('button').simulate('click');
  expect(onCopy).not.toHaveBeenCalled();
});`;
  expect(checkedOutput(analysisOf(test))).toContain(click);
});

it('waits for an element after a flush outside act, where no update follows', () => {
  const test = mounted("await Promise.resolve();\n  expect(wrapper.find('h2').text()).toBe('Draft');");
  expect(checkedOutput(analysisOf(test.replace('() =>', 'async () =>')))).toContain('await screen.findByRole(');
});

it('gives getByText a string in TypeScript, where a member may be optional', async () => {
  const cwd = projectWith('jest', {
    'src/Counter.test.tsx': `import React from 'react';
import { mount } from 'enzyme';
import { Counter, Label } from './Counter';

const texts: { first?: string } = { first: 'Count: 0' };

it('starts at nothing', () => {
  expect(mount(<Counter />).find(Label).prop('text')).toBe(texts.first);
});
`,
  });
  const { edits } = await convertProject({ cwd, dryRun: true, verify: true });
  expect(edits[0]?.after).toContain('.getByText(String(texts.first))');
});

it.each([
  ['24.9.0', 'fireEvent.change('],
  ['26.6.3', 'userEvent.type('],
])('types with user-event 13 only where the jsdom of Jest %s moves the cursor', (jest, change) => {
  const devDependencies = { enzyme: '^3.11.0', jest, react: '^16.14.0', '@testing-library/user-event': '^13.5.0' };
  const test = mounted("wrapper.find('input').simulate('change', { target: { value: 'Notes' } });");
  expect(checkedOutput(analysisOf(test, { 'package.json': { devDependencies } }))).toContain(change);
});

it('waits for a tick inside act, where a run will check that', () => {
  const test = mounted("await Promise.resolve();\n  expect(wrapper.state('isOpen')).toBe(true);");
  const analysis = analysisOf(test.replace('() =>', 'async () =>'));
  expect(checkedOutput(analysis)).toContain('await act(() => Promise.resolve());');
  expect(convertFile(analysis, defaultOptions).output).toContain('await Promise.resolve();');
});

it('takes a listed loss with preferPlain, and does without it once that is banned', () => {
  const analysis = analysisOf(`it('works', () => {
  expect(shallow(<Hint text={<a onClick={() => {}}>More</a>} />)).toMatchSnapshot();
});`);
  const outputWith = (...bans: Ban[]): string =>
    convertFile(analysis, { ...defaultOptions, preferPlain: true }, { bans: new Map([[0, new Set(bans)]]) }).output;

  expect(outputWith()).toContain('asFragment()');
  expect(outputWith('loss')).toContain('snapshotOf(');
});
