import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Evidence } from '../../src/evidence/evidence.js';
import { recordingPlanOf, withRecording } from '../../src/evidence/recorded-trace.js';
import { defaultOptions } from '../../src/model/conversion.js';
import { Project } from '../../src/project/project.js';
import { readCandidate } from '../../src/run/visit.js';
import { Source } from '../../src/syntax/source.js';
import { traceFile } from '../../src/trace/index.js';
import type { Trace } from '../../src/trace/trace.js';
import { verifyFiles } from '../../src/verify/index.js';
import { lostIn } from '../trace/tracing.js';
import { projectWith } from '../verify/projects.js';

const text = `import React from 'react';
import { mount, shallow } from 'enzyme';
import { Counter } from './Counter';

const hidden = (value) => JSON.parse(JSON.stringify(value));
const draw = (isDeep) => (hidden(isDeep) ? mount(<Counter />) : shallow(<Counter />));

it('keeps', () => {
  const kept = new WeakMap();
  kept.set(Counter, mount(<Counter />));
  const found = kept.get(Counter);
  found.find('button').simulate('click');
  expect(found.text()).toContain('1');
});
it('is deep', () => {
  draw(true).find(hidden('b'));
});
it('is flat', () => {
  draw(false).update();
});
it('has no maker', () => {
  const made = require(hidden('enzyme')).mount(<Counter />);
  expect(made.text()).toContain('0');
});
`;

const callsIn = ({ invocations }: Trace): string[] =>
  [...invocations.values()]
    .flat()
    .map(({ run, name, args: [first] }) => `${run?.title}: ${name}(${typeof first === 'string' ? first : ''})`)
    .sort();

it('takes from a recording what the source lost or left open', async () => {
  const path = join(projectWith('jest', { 'src/a.test.jsx': text }), 'src/a.test.jsx');
  const candidate = readCandidate(path, new Project())!;
  const trace = traceFile(new Source(path, text), candidate.environment);
  const unchanged = {
    output: text,
    tests: [],
    findings: [],
    support: [],
    staleSnapshots: [],
    snapshotsToRecord: 0,
    packages: [],
  };
  let evidence: Evidence | undefined;
  await verifyFiles([candidate], {
    file: defaultOptions,
    engine: {
      open: () => ({
        text,
        plan: recordingPlanOf(trace, { steps: [] }),
        convert(verification) {
          evidence ??= verification?.evidence;
          const test = {
            index: 0,
            name: 'keeps',
            line: 1,
            outcome: 'left',
            findings: [],
            before: '',
            after: '',
          } as const;
          return Promise.resolve({ ...unchanged, tests: [test] });
        },
      }),
    },
  });
  const recorded = withRecording(trace, candidate.environment, evidence!);

  expect(callsIn(trace)).toEqual(expect.arrayContaining(['is deep: shallow()', 'is flat: mount()']));
  expect(callsIn(trace)).not.toContain('keeps: text()');
  expect(callsIn(recorded)).toEqual([
    'is deep: find(b)',
    'is deep: mount()',
    'is flat: shallow()',
    'is flat: update()',
    'keeps: find(button)',
    'keeps: mount()',
    'keeps: simulate(click)',
    'keeps: text()',
  ]);
  expect([...recorded.unknownCalls.keys()].map((call) => recorded.source.slice(call))).not.toContain(
    'kept.set(Counter, mount(<Counter />))',
  );
  expect(new Set(lostIn(recorded).flatMap(([, tests]) => tests))).toEqual(new Set(['has no maker']));
  expect(withRecording(trace, candidate.environment, { observations: () => [] })).toBe(trace);
});
