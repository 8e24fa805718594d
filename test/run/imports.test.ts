import { expect, it } from 'vitest';
import { convertSource } from '../../src/index.js';
import { importsIn } from '../../src/syntax/imports.js';
import { parseSource } from '../../src/syntax/parse.js';
import { temporaryProject } from '../project/temporary-project.js';

const lines: Record<string, string> = { enzyme: "import { mount } from 'enzyme';", '': '', dom: "import 'dom';" };

/** Converts a test that needs the helper file, under these imports. An empty name is a blank line. */
async function converted(modules: readonly string[]): Promise<string> {
  const head = modules.map((module, index) => lines[module] ?? `import * as m${index} from '${module}';`);
  const source = `${head.join('\n')}
it('passes it on', () => {
  const kept = other.props.kept;
  const size = mount(<Parent />).find(Child).prop('size');
  expect(size).toBe(kept);
  expect(mount(<p>a</p>).text()).toMatch(/a+/);
});
it('shows', () => {
  expect(mount(<p>a</p>).text()).toMatch(/a+/);
});`;
  const cwd = temporaryProject({ 'package.json': {}, 'src/rtl-helpers.js': '' });
  return (await convertSource(source, { cwd, path: 'src/tests/a.test.js' })).output;
}

it.each([
  [
    'alphabetical order',
    ['@acme/kit', 'date-fns', 'enzyme', 'react', '', '../App', '../shared', './data'],
    ['@acme/kit', '@testing-library/react', 'date-fns', 'react', '../App', '../rtl-helpers', '../shared', './data'],
  ],
  [
    'alphabetical order, at the start of a group',
    ['classnames', 'enzyme', '', '../shared'],
    ['@testing-library/react', 'classnames', '../rtl-helpers', '../shared'],
  ],
  [
    'below an import for its effect',
    ['chai', 'dom', 'enzyme'],
    ['chai', 'dom', '@testing-library/react', '../rtl-helpers'],
  ],
  [
    'parents before siblings',
    ['react', 'enzyme', 'lodash', '', '../shared', './data'],
    ['react', '@testing-library/react', 'lodash', '../shared', '../rtl-helpers', './data'],
  ],
])("adds imports in the file's own order: %s", async (_, modules, expected) => {
  const { program } = parseSource(await converted(modules), 'a.js');
  expect(importsIn(program).map(({ specifier }) => specifier)).toEqual(expected);
});

it('destructures a prop that it reads, and leaves the same code of the user alone', async () => {
  const output = await converted(['enzyme']);
  expect(output).toContain('const kept = other.props.kept;');
  expect(output).toContain('const { size } = ');
});
