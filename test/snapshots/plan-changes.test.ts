import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { encode } from '../../src/io/encoding.js';
import { writeChanges } from '../../src/io/write.js';
import { convertSource } from '../../src/index.js';
import { SourceError, type SnapshotSelection } from '../../src/model/conversion.js';
import { planSnapshotChanges } from '../../src/snapshots/plan-changes.js';
import { temporaryProject } from '../project/temporary-project.js';

const jestHeader = '// Jest Snapshot v1, https://goo.gl/fbAQLP';
const entry = (key: string, value = '\n<p />\n'): string => `exports[\`${key}\`] = \`${value}\`;`;
const snap = (...entries: string[]): string => `${[jestHeader, ...entries].join('\n\n')}\n`;

function apply(
  content: string | Buffer,
  stale: SnapshotSelection[],
  moving?: SnapshotSelection[],
): (Buffer | undefined)[] {
  const root = temporaryProject({ '__snapshots__/A.test.js.snap': content });
  const split = moving && { path: join(root, 'A.enzyme.test.js'), text: '', snapshots: moving };
  writeChanges(planSnapshotChanges(join(root, 'A.test.js'), { staleSnapshots: stale, split }), root);
  return ['A.test.js.snap', 'A.enzyme.test.js.snap']
    .map((name) => join(root, '__snapshots__', name))
    .map((path) => (existsSync(path) ? readFileSync(path) : undefined));
}

describe('planSnapshotChanges', () => {
  it('removes the entries of a whole name only', () => {
    const [kept] = apply(snap(entry('A opens 1'), entry('A opens 2'), entry('A opens twice 1')), [{ name: 'A opens' }]);
    expect(String(kept)).toBe(snap(entry('A opens twice 1')));
  });

  it('removes only the counters that are named', () => {
    const [kept] = apply(snap(entry('A 1'), entry('A 2'), entry('A 3')), [{ name: 'A', counters: [2] }]);
    expect(String(kept)).toBe(snap(entry('A 1'), entry('A 3')));
  });

  it('reads escaped keys, and takes no value for an entry', () => {
    const tricky = entry('keeps 1', '\nexports[\\`gone 1\\`] = \\`x\\`;\n');
    const [kept] = apply(snap(entry('a \\`b\\` \\${c} 1'), tricky), [{ name: 'a `b` \\$\\{c\\}' }, { name: 'gone' }]);
    expect(String(kept)).toBe(snap(tricky));
  });

  it("reads Vitest's keys", () => {
    const text = `// Vitest Snapshot v1\n\n${entry('A > opens 1')}\n\n${entry('A > shuts 1')}\n`;
    expect(String(apply(text, [{ name: 'A > opens' }])[0])).toBe(`// Vitest Snapshot v1\n\n${entry('A > shuts 1')}\n`);
  });

  it('deletes a file that has no entry left', () => {
    expect(apply(snap(entry('A 1')), [{ name: '.*' }])).toEqual([undefined, undefined]);
  });

  it('moves entries to the split file, and counts namesakes anew', () => {
    const before = snap(entry('A 1', 'one'), entry('A 2', 'two'), entry('A 3', 'three'), entry('B 1'));
    const [kept, moved] = apply(before, [{ name: 'B' }], [{ name: 'A', counters: [2] }]);
    expect(String(kept)).toBe(snap(entry('A 1', 'one'), entry('A 2', 'three')));
    expect(String(moved)).toBe(snap(entry('A 1', 'two')));
  });

  it('keeps the encoding and the line ends, also in the split file', () => {
    const stored = (text: string): Buffer => encode(text.replaceAll('\n', '\r\n'), { charset: 'utf-16le', bom: true });
    const before = stored(snap(entry('é 1'), entry('B 1'), entry('C 1'), entry('D 1')));
    expect(apply(before, [{ name: 'B' }], [{ name: 'C' }])).toEqual([
      stored(snap(entry('é 1'), entry('D 1'))),
      stored(snap(entry('C 1'))),
    ]);
  });

  it('plans nothing where no entry is stale or there is no file', () => {
    const root = temporaryProject({ '__snapshots__/A.test.js.snap': snap(entry('A 1')) });
    expect(planSnapshotChanges(join(root, 'A.test.js'), { staleSnapshots: [{ name: 'B' }] })).toEqual([]);
    expect(planSnapshotChanges(join(root, 'B.test.js'), { staleSnapshots: [{ name: 'B' }] })).toEqual([]);
  });

  it('keeps the entries of a test whose name fits a hint or a table of a converted one', async () => {
    const { staleSnapshots } = await convertSource(`import { mount } from 'enzyme';
it('opens', () => { expect(mount(<p />)).toMatchSnapshot('wide'); });
it('opens: twice', () => { expect(2).toMatchSnapshot(); });
it.each([{}])('shows %O as row %$', () => { expect(mount(<p />)).toMatchSnapshot(); });
it('shows nothing as row zero', () => { expect(0).toMatchSnapshot(); });
`);
    const others = [entry('opens: twice 1'), entry('shows nothing as row zero 1')];
    const [kept] = apply(snap(entry('opens: wide 1'), ...others, entry('shows {} as row 1 1')), [...staleSnapshots]);
    expect(String(kept)).toBe(snap(...others));
  });

  it('refuses a damaged file', () => {
    expect(() => apply(`${snap(entry('A 1'))}<<<<<<< HEAD\n`, [{ name: 'A' }])).toThrow(SourceError);
  });
});
