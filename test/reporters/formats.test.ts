import { Ajv } from 'ajv';
import { marked } from 'marked';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Log } from 'sarif';
import { describe, expect, it } from 'vitest';
import { renderReport } from '../../src/reporters/index.js';
import { largestMarkdown } from '../../src/reporters/markdown.js';
import { awkward, awkwardSample, convertedTest, fileOf, largeReport, reportOf, sample } from './sample-report.js';

describe('the model', () => {
  it('sums tests by outcome and by folder', () => {
    expect(sample.totals).toEqual({ files: 3, filesDone: 1, tests: 5, idiomatic: 1, literal: 1, left: 3 });
    expect(sample.folders.map(({ path, tests, left }) => [path, tests, left])).toEqual([
      ['src/form', 4, 3],
      ['src/list', 1, 0],
    ]);
  });

  it('ranks patterns, counts a shared place once, and frees only tests that nothing else holds', () => {
    expect(sample.patterns).toMatchObject([
      { id: 'rolled-back', places: 2, tests: 3, frees: 2 },
      { id: 'failed-before', places: 1, tests: 1, frees: 0 },
    ]);
  });

  it.each(['markdown', 'json', 'sarif', 'html', 'annotations'] as const)(
    'gives the same %s in any order of files',
    (format) => {
      const reversed = reportOf([], {
        ...sample,
        files: sample.files.toReversed(),
        changed: sample.changed.toReversed(),
      });
      expect(renderReport(reversed, format)).toBe(renderReport(sample, format));
    },
  );
});

describe('Markdown', () => {
  it('gives totals, folders, and each finding with its place, code, reason and advice', () => {
    const text = renderReport(sample, 'markdown');
    expect(text).toContain('Converted 2 of 5 Enzyme tests (40%) in 3 files');
    expect(text).toContain('The result has not been run yet.');
    expect(text).toContain('| `src/form` | 2 | 0 | 4 | 1 | 0 | 0 | 3 | 25% |');
    expect(text).toContain(
      "- `src/form/Field.test.js:7`, for 2 tests: `wrapper.state('open')`\n  - Why: It reads state.\n  - Instead: Check `screen`.",
    );
    expect(text.indexOf('`rolled-back`')).toBeLessThan(text.indexOf('`failed-before`'));
  });

  it('keeps names and code as text', () => {
    const html = marked.parse(renderReport(awkwardSample, 'markdown'), { async: false });
    const tags = new Set(Array.from(html.matchAll(/<([\w!]+)/g), ([, tag]) => tag));
    expect([...tags].sort().join(' ')).toBe('code h1 h2 h3 li p strong table tbody td th thead tr ul');
    expect(html).toContain('<td><code>src/a|b, `c`</code></td>');
    expect(html).toContain('a|b `c` ``d ::error::e');
  });

  it("stays within GitHub's limit and says what was cut", () => {
    const text = renderReport(largeReport(2000), 'markdown');
    expect(Buffer.byteLength(text)).toBeLessThanOrEqual(largestMarkdown);
    expect(text.length).toBeGreaterThan(largestMarkdown * 0.9);
    expect(text).toMatch(/_[\d,]+ more folders not shown\._/);
    expect(text.match(/_[\d,]+ more places not shown\._/g)).toHaveLength(2);
  });

  it('says when there was no baseline, and names the tests that did not run', () => {
    const tests = [convertedTest('runs', { verdict: 'verified' }), convertedTest('waits', { verdict: 'skipped' })];
    const text = renderReport(reportOf([fileOf('a.test.js', ...tests)], { verification: 'no-baseline' }), 'markdown');
    expect(text).toContain('1 of 2 converted tests ran and passed. There was no baseline');
    expect(text).toContain('- `a.test.js:5`, `waits`: skipped');
  });
});

describe('JSON', () => {
  const schema = JSON.parse(readFileSync(new URL('../../schemas/report.schema.json', import.meta.url), 'utf8'));

  it.each([sample, awkwardSample, reportOf([], { shard: { index: 1, count: 2 } })])('follows the schema', (report) => {
    const validate = new Ajv().compile(schema);
    const parsed = JSON.parse(renderReport(report, 'json'));
    validate(parsed);
    expect(validate.errors).toBeNull();
    expect(parsed).toEqual(report);
    expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(Object.keys(parsed)));
  });
});

describe('SARIF', () => {
  it.each([sample, awkwardSample, reportOf([])])('is valid by the schema of version 2.1.0', (report) => {
    // The schema is of an older draft of JSON Schema, which the Ajv beside it reads.
    const beside = createRequire(createRequire(import.meta.url).resolve('@microsoft/jest-sarif'));
    const ajv = new (beside('ajv'))({ schemaId: 'auto', validateSchema: false });
    ajv.validate(beside('./schemas/sarif-2.1.0-rtm.5.json'), JSON.parse(renderReport(report, 'sarif')));
    expect(ajv.errors).toBeNull();
  });

  it('points at each finding by a URI from the top of the repository', () => {
    const [run] = (JSON.parse(renderReport(awkwardSample, 'sarif', 'packages/web')) as Log).runs;
    const [result] = run?.results ?? [];
    expect(result?.locations?.[0]?.physicalLocation).toMatchObject({
      artifactLocation: { uri: 'packages/web/src/a%7Cb%2C%20%60c%60/%5Bid%5D%20%231.test.js' },
      region: { startLine: 7, startColumn: 3 },
    });
    expect(run?.tool.driver.rules?.[result?.ruleIndex ?? -1]?.id).toBe('rolled-back');
    expect(result?.properties?.code).toBe(awkward);
    expect(run?.invocations?.[0]?.executionSuccessful).toBe(false);
  });
});

describe('annotations', () => {
  it('gives one line for each failure and finding, whatever their text', () => {
    const lines = renderReport(awkwardSample, 'annotations', 'web').trimEnd().split('\n');
    expect(lines.map((line) => line.split('::')[1])).toEqual([
      'error file=web/b.js,title=enzyme-to-rtl',
      'warning file=web/src/a|b%2C `c`/[id] #1.test.js,line=7,col=3,title=enzyme-to-rtl rolled-back',
    ]);
    expect(decodeURIComponent(lines[0]?.split('enzyme-to-rtl::')[1] ?? '')).toBe(awkward);
  });
});
