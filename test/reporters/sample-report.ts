import { buildReport, type FileReport, type Report, type Results, type TestReport } from '../../src/report.js';
import type { Finding } from '../../src/model/conversion.js';

/** Text that means something in at least one of the formats. */
export const awkward = '</script><img src=x onerror="document.title=1"> a|b `c` ``d\n::error::e <!-- {f} %0A @g [h](i)';

export function finding(changes: Partial<Finding> = {}): Finding {
  return {
    pattern: 'rolled-back',
    line: 7,
    column: 3,
    code: "wrapper.state('open')",
    why: 'It reads state.',
    instead: 'Check `screen`.',
    ...changes,
  };
}

export function convertedTest(name: string, changes: Partial<TestReport> = {}): TestReport {
  const [before, after] = [
    `it('${name}', () => {\n  mount(<A />);\n});`,
    `it('${name}', () => {\n  render(<A />);\n});`,
  ];
  return { name, line: 5, outcome: 'idiomatic', findings: [], before, after, ...changes };
}

export function leftTest(name: string, ...findings: Finding[]): TestReport {
  return convertedTest(name, { outcome: 'left', findings });
}

export function fileOf(path: string, ...tests: TestReport[]): FileReport {
  return { path, tests, findings: [] };
}

export function reportOf(files: readonly FileReport[], changes: Partial<Results> = {}): Report {
  return buildReport({
    dryRun: false,
    verification: 'none',
    files,
    changed: [],
    failures: [],
    notices: [],
    steps: [],
    ...changes,
  });
}

export const sample = reportOf(
  [
    fileOf(
      'src/form/Field.test.js',
      convertedTest('types'),
      leftTest('opens', finding()),
      leftTest('closes', finding()),
    ),
    fileOf('src/list/List.test.js', convertedTest('counts', { outcome: 'literal' })),
    fileOf(
      'src/form/Form.test.js',
      leftTest('saves', finding({ line: 9 }), finding({ pattern: 'failed-before', line: 2 })),
    ),
  ],
  {
    changed: ['src/list/List.test.js', 'src/form/Field.test.js'],
    failures: [{ path: 'src/Broken.test.js', cause: 'it is a binary file', fault: 'file' }],
    steps: [{ purpose: 'install', folder: '.', command: 'npm install --save-dev @testing-library/react@12' }],
  },
);

export const awkwardSample = reportOf(
  [
    fileOf(
      'src/a|b, `c`/[id] #1.test.js',
      convertedTest(awkward, { before: awkward }),
      leftTest(awkward, finding({ code: awkward, why: awkward, instead: awkward })),
    ),
  ],
  { failures: [{ path: 'b.js', cause: awkward, fault: 'file' }], notices: [awkward] },
);

/** Fifty folders of files with ten tests, of which two are left. */
export function largeReport(files: number): Report {
  return reportOf(
    Array.from({ length: files }, (_, file) => {
      const tests = Array.from({ length: 10 }, (_, test) => {
        const name = `case ${file}/${test};`;
        return test < 8
          ? convertedTest(name)
          : leftTest(name, finding({ line: test, pattern: test === 8 ? 'rolled-back' : 'failed-before' }));
      });
      return fileOf(`src/area${file % 50}/part${file}/Part.test.js`, ...tests);
    }),
  );
}
