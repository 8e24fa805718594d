import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { convertProject, type TestReport } from '../../src/index.js';
import { jestProject, packageWith } from '../fixtures/project.js';
import { runTests, type Run } from '../fixtures/runners.js';
import { writeFiles } from '../project/temporary-project.js';

const sealed = (name: string) => `Object.defineProperty(exports, '__esModule', { value: true });
const ${name} = () => null;
Object.defineProperty(exports, '${name}', { enumerable: true, get: () => ${name} });
`;

const page = `import React from 'react';
import { Beacon } from './beacon';
import Editor from './editor';
import { Ruler } from './Ruler';
export const Page = () => <p><Beacon page="cart" /><Editor rows={3} /><Ruler ticks={4} until={4e12} /></p>;
`;

const opening = `import React from 'react';\nimport { mount } from 'enzyme';\nimport { Page } from './Page';\n`;
const reading = (title: string, child: string, prop: string, value: string) =>
  `\nit('${title}', () => {\n  expect(mount(<Page />).find('${child}').prop('${prop}')).toBe(${value});\n});\n`;

const root = packageWith(jestProject);
const textOf = (name: string) => readFileSync(join(root, 'src', name), 'utf8');
let tests: Map<string, TestReport>;
let broken: Run;

beforeAll(async () => {
  writeFiles(join(root, 'src'), {
    'beacon.js': sealed('Beacon'),
    'editor.js': `module.exports = class Editor extends require('react').Component { render() { return null; } };\n`,
    'Ruler.jsx': `import React from 'react';
export function Ruler({ ticks }) {
  const marks = [];
  for (let at = 0; at < ticks; at++) marks.push(<i key={at} />);
  return <span title={ticks + ' ticks'}>{marks}</span>;
}
`,
    'Page.jsx': page,
    'Page.test.jsx':
      opening +
      reading('getter', 'Beacon', 'page', "'cart'") +
      reading('whole module', 'Editor', 'rows', '3') +
      reading('count', 'Ruler', 'ticks', '4'),
    '__mocks__/beacon.js': sealed('Beacon'),
    'mocked.test.jsx': `${opening}\njest.mock('./beacon');\n${reading('mocked', 'Beacon', 'page', "'cart'")}`,
  });
  const { report } = await convertProject({ cwd: root, paths: ['src'], force: true, verify: true });
  tests = new Map(report.files.flatMap((file) => file.tests.map((test) => [test.name, test])));
  writeFiles(join(root, 'src'), { 'Page.jsx': page.replace('cart', 'shop').replace('3', '5').replace('{4}', '{6}') });
  broken = await runTests(root, 'jest');
}, 120_000);

it('spies on an export that is a getter through a copy of its module', () => {
  expect(tests.get('getter')).toMatchObject({ usesSpy: true, verdict: 'verified' });
  expect(textOf('Page.test.jsx')).toContain(
    "jest.mock('./beacon', () => ({ __esModule: true, ...jest.requireActual('./beacon') }));",
  );
});

it('spies on a class that is all of a CommonJS module', () => {
  expect(tests.get('whole module')?.after).toContain("jest.spyOn(Editor.prototype, 'render')");
});

it("never puts the real module in the place of a file's own mock", () => {
  expect(tests.get('mocked')?.verdict).toBe('verified');
  expect(textOf('mocked.test.jsx')).not.toContain('requireActual');
});

it('does not try a time stamp in the place of a count', () => {
  expect(tests.get('count')).toMatchObject({ isPlain: true, verdict: 'verified' });
});

it('keeps each of these tests able to fail', () => {
  expect(broken.failed.map(({ name }) => name).sort()).toEqual(['count', 'getter', 'mocked', 'whole module']);
});
