import { expect, it } from 'vitest';
import { convertFile } from '../../src/convert/index.js';
import { defaultOptions } from '../../src/model.js';
import { ladder } from '../../src/model/ladder.js';
import { analysisOf, mounted } from './converting.js';

const settle = `import { act } from 'react-dom/test-utils';
export const settle = async (wrapper) => {
  await act(async () => {
    await new Promise((resolve) => setTimeout(resolve));
    wrapper.update();
  });
};
`;

it.each([
  ['settle(wrapper);', 'await settle(view);'],
  ["act(async () => { onSave(); wrapper.find('button').simulate('click'); });", 'await act(async'],
])('waits for the act that %s leaves open, where a run will check that', (statement, awaited) => {
  const imports = "import { act } from 'react-dom/test-utils';\nimport { settle } from './test-utils';\n";
  const test = mounted(`${statement}\n  expect(wrapper.find('h2').text()).toBe('Draft');`);
  const analysis = analysisOf(imports + test, { 'test-utils.js': settle });
  const onRung = (rung: number): string =>
    convertFile(analysis, defaultOptions, { standings: new Map([[0, rung]]) }).output;

  expect(onRung(0)).toContain(awaited);
  expect(onRung(ladder.length - 1)).not.toContain('await');
  expect(convertFile(analysis, defaultOptions).output).not.toContain(awaited);
});
