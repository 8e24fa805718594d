import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { projectWith, treeOf } from './projects.js';
import { filesOf, summaryOf, verifyScripts } from './scripted-engine.js';

const headers = {
  jest: '// Jest Snapshot v1, https://goo.gl/fbAQLP',
  vitest: '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html',
};
const text = '«mount(<Counter />)».text()';
const label = "render(<Counter />).container.querySelector('b')";

afterEach(() => vi.unstubAllEnvs());

describe.each(['jest', 'vitest'] as const)('under %s', (runner) => {
  it('records the snapshots of converted tests, and no others', async () => {
    vi.stubEnv('CI', 'true');
    const scripts = {
      'src/a.test.jsx': {
        tests: [
          {
            name: 'converted',
            enzyme: `expect(${text}).toMatchSnapshot();`,
            forms: [`expect(${label}).toMatchSnapshot();`],
          },
          {
            name: 'inline',
            enzyme: `expect(${text}).toMatchInlineSnapshot(\`"Count: 0More"\`);`,
            forms: [`expect(${label}).toMatchInlineSnapshot();`],
          },
          { name: 'left', enzyme: `expect(${text}).toMatchSnapshot();` },
          { name: 'never recorded', enzyme: `expect(${text}).toMatchSnapshot();` },
          {
            name: 'random',
            enzyme: `expect(${text}).toMatchSnapshot();`,
            forms: ['expect(Math.random()).toMatchSnapshot();'],
          },
        ],
      },
    };
    const old = ['converted', 'left', 'obsolete', 'random'].map(
      (name) => `exports[\`${name} 1\`] = \`"Count: 0More"\`;`,
    );
    const snapPath = 'src/__snapshots__/a.test.jsx.snap';
    const root = projectWith(runner, {
      ...filesOf(scripts),
      [snapPath]: `${[headers[runner], ...old].join('\n\n')}\n`,
    });
    const before = treeOf(root);

    const [file] = (await verifyScripts(root, scripts)).verified;

    expect(summaryOf(file!)).toEqual({
      converted: 'idiomatic, verified',
      inline: 'idiomatic, verified',
      left: 'left',
      'never recorded': 'left',
      random: expect.stringMatching(/^left, rolled-back: .*Snapshot/s),
    });
    const entries = [headers[runner], 'exports[`converted 1`] = `\n<b>\n  Count: 0\n</b>\n`;', ...old.slice(1)];
    expect(file!.snapshotChanges).toMatchObject([{ path: join(root, snapPath), text: `${entries.join('\n\n')}\n` }]);
    expect(file!.conversion.output).toContain('.toMatchInlineSnapshot(`\n    <b>\n      Count: 0\n    </b>\n  `);');
    expect(file!.conversion.snapshotsToRecord).toBe(0);
    expect(treeOf(root)).toEqual(before);
  });
});

it("follows a project's own snapshot resolver", async () => {
  const test = {
    name: 'converted',
    enzyme: `expect(${text}).toMatchSnapshot();`,
    forms: [`expect(${label}).toMatchSnapshot();`],
  };
  const scripts = { 'src/a.test.jsx': { tests: [test] } };
  const root = projectWith('jest', {
    ...filesOf(scripts),
    'src/a.test.jsx.snap': `${headers.jest}\n\nexports[\`converted 1\`] = \`"Count: 0More"\`;\n`,
    'resolver.cjs': `module.exports = {
  resolveSnapshotPath: (path, ending) => path + ending,
  resolveTestPath: (path, ending) => path.slice(0, -ending.length),
  testPathForConsistencyCheck: 'a.test.js',
};\n`,
  });
  const before = treeOf(root);

  const [file] = (await verifyScripts(root, scripts, 'jest --snapshotResolver=./resolver.cjs')).verified;

  expect(file!.snapshotChanges).toMatchObject([
    { path: join(root, 'src/a.test.jsx.snap'), text: expect.stringContaining('<b>') },
  ]);
  expect(treeOf(root)).toEqual(before);
});
