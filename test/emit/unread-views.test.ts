import { expect, it } from 'vitest';
import { conversionOf } from '../convert/converting.js';

const converted = (returned: string, ...tests: string[]): string =>
  conversionOf(`const setup = async () => {
  const log = [];
  let wrapper;
  await Promise.resolve().then(() => {
    wrapper = mount(<p title="Notes">Saved</p>);
  });
  return ${returned};
};
${tests.map((body, index) => `it('works ${index}', async () => {\n  ${body}\n});`).join('\n')}`).output;

const looks = 'expect(wrapper.find(\'[title="Notes"]\').exists()).toBe(true);';

it.each([
  ['wrapper', 'wrapper'],
  ['{ wrapper }', '{ wrapper }'],
])('does not return %s from a set-up once no test reads it', (returned, taken) => {
  const output = converted(returned, `const ${taken} = await setup(); ${looks}`);
  expect(output).toContain('    render(<p');
  expect(output).not.toMatch(/\bview\b|return/);
});

it('returns what else the tests take', () => {
  const output = converted('{ wrapper, log }', `const { wrapper, log } = await setup(); ${looks} log.push(1);`);
  expect(output).toContain('return { log };');
});

it.each([
  ['reads it', 'const { wrapper } = await setup(); wrapper.unmount();'],
  ['keeps the whole result', 'const all = await setup(); all.wrapper.unmount();'],
  ['takes the rest', 'const { log, ...rest } = await setup(); rest.wrapper.unmount();'],
])('still returns the view where one test %s', (_, test) => {
  const output = converted('{ wrapper, log }', `const { wrapper } = await setup(); ${looks}`, test);
  expect(output).not.toContain('enzyme');
  expect(output).toMatch(/return \{ (?:wrapper: |\.\.\.)?view, log \};/);
});
