// Times `prove` on one component at two sizes, under the same tests.
import { rmSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { enzymeFiles, copiesOf, fromFolders } from './project.js';
import { commitAll } from './tests.js';
import { command, timed } from './timed.js';

const sizes = [20, 200];
const testCount = 10;

const field = (at) =>
  `    {!hidden.includes(${at}) && <input className="field-${at}" name="field${at}" disabled={locked === ${at}} />}`;

const component = (size) => `import React from 'react';
export const Form = ({ hidden = [], locked }) => (
  <form>
${Array.from({ length: size }, (_, at) => field(at)).join('\n')}
  </form>
);
`;

const test = (size, at) => `it('locks field ${at}', () => {
  const wrapper = mount(<Form locked={${at}} hidden={[${at + 1}]} />);
  expect(wrapper.find('input')).toHaveLength(${size - 1});
  expect(wrapper.find('.field-${at}').prop('disabled')).toBe(true);
});
`;

const tests = (size) => `import React from 'react';
import { mount } from 'enzyme';
import { Form } from './Form';
${Array.from({ length: testCount }, (_, at) => test(size, at)).join('')}`;

function measure(folder, root, size) {
  fromFolders(root, [folder], 1);
  const cwd = join(root, copiesOf([folder], 1)[0].copy);
  for (const path of enzymeFiles(cwd)) rmSync(path);
  mkdirSync(join(cwd, 'src/growth'), { recursive: true });
  writeFileSync(join(cwd, 'src/growth/Form.jsx'), component(size));
  writeFileSync(join(cwd, 'src/growth/Form.test.jsx'), tests(size));
  commitAll(cwd);
  const tool = (...args) => timed([process.execPath, command, ...args, 'src/growth'], { cwd, statuses: [0, 1, 3] });
  tool('--no-report');
  const { seconds, megabytes } = tool('prove');
  return { fields: size, 'prove, s': Number(seconds.toFixed(1)), 'largest process, MB': Math.round(megabytes) };
}

/** The folder is a package that lends its runner and its libraries. */
export function compareSizes([folder], scratch) {
  if (!folder) throw new Error('--growth needs the folder of a package with its dependencies installed.');
  console.table(sizes.map((size) => measure(folder, join(scratch, String(size)), size)));
}
