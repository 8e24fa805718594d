// Reads the tests' results from TAP or from JUnit XML.
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { Parser, type Result } from 'tap-parser';
import type { TestRun } from '../runner/file-run.js';

const statusOf = ({ ok, skip, todo }: Result): TestRun['status'] =>
  skip || todo ? 'skipped' : ok ? 'passed' : 'failed';

function errorOf({ name, diag }: Result): string {
  const { message, error, expected, actual } = (diag ?? {}) as Record<string, unknown>;
  const values = expected === undefined ? '' : `: expected ${String(expected)}, and got ${String(actual)}`;
  return values ? name + values : String(message ?? error ?? '');
}

/**
 * In most TAP a line is a test. In tape's, a comment names the test and each line below it is an assertion; `isTitle`
 * tells such a comment from any other.
 */
export function testsInTap(text: string, isTitle: (comment: string) => boolean): TestRun[] {
  const tests: TestRun[] = [];
  let title: string | undefined;
  const parser = new Parser();
  parser.on('comment', (line: string) => {
    const comment = line.replace(/^\s*#\s*/, '').trim();
    if (!isTitle(comment) || /^(?:(?:tests|pass|fail|skip|todo) +\d+|ok|test count\(.*)$/.test(comment)) return;
    title = comment.replace(/^SKIP /, '');
    tests.push({ name: title, status: title === comment ? 'passed' : 'skipped', assertions: 0 });
  });
  parser.on('result', (result: Result) => {
    const status = statusOf(result);
    const error = status === 'failed' ? errorOf(result) : undefined;
    const owner = title !== undefined && !result.name.endsWith(title) ? tests.pop() : undefined;
    // Node's own runner announces a test in a comment, and then reports it in one line.
    if (!owner && title !== undefined) title = void tests.pop();
    if (!owner) return void tests.push({ name: result.fullname || result.name, status, error });
    const failure = status === 'failed' && owner.status !== 'failed' ? { status, error: error || result.name } : {};
    tests.push({ ...owner, ...failure, assertions: (owner.assertions ?? 0) + 1 });
  });
  // Mocha prints an error as plain lines below its test.
  parser.on('extra', (line: string) => {
    const last = tests.at(-1);
    if (last?.status === 'failed' && title === undefined)
      tests[tests.length - 1] = { ...last, error: `${last.error ?? ''}${line}`.trimStart().slice(0, 2000) };
  });
  // A command may print other things first, and several streams one after another.
  parser.end(text.replace(/^(?:TAP version \d+|1\.\.\d+.*|Bail out!.*)$/gm, ''));
  return tests;
}

function casesIn(element: XmlElement): TestRun[] {
  const children = element.children.filter((child) => child instanceof XmlElement);
  if (element.name !== 'testcase') return children.flatMap(casesIn);
  const { classname = '', name = '', assertions } = element.attributes;
  const failure = children.find((child) => child.name === 'failure' || child.name === 'error');
  const status = failure ? 'failed' : children.some((child) => child.name === 'skipped') ? 'skipped' : 'passed';
  const error = failure && (failure.attributes.message ?? failure.text);
  return [
    {
      name: name.startsWith(classname) ? name : `${classname} ${name}`,
      status,
      error,
      assertions: Number(assertions) || undefined,
    },
  ];
}

/** Text that holds no JUnit XML has no tests. */
export function testsInJunit(text: string): TestRun[] {
  const [xml] = /<(testsuites?)\b[^]*<\/\1>/.exec(text) ?? [];
  try {
    return xml === undefined ? [] : casesIn(parseXml(xml).root as XmlElement);
  } catch {
    return [];
  }
}
