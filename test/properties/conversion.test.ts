import { parse } from '@babel/parser';
import type { Statement } from '@babel/types';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { convertSource, type FileConversion } from '../../src/index.js';
import { manifest } from '../cli/command.js';
import { temporaryProject } from '../project/temporary-project.js';
import { component, testFile } from './generated-tests.js';

type Convert = (text: string) => Promise<FileConversion>;

const parsed = (text: string) => parse(text, { sourceType: 'module', plugins: ['jsx'] });

/** Checks a property on generated files, among whose tests each outcome has to occur. */
async function forAllFiles(check: (input: string, result: FileConversion, convert: Convert) => unknown): Promise<void> {
  const cwd = temporaryProject({ 'package.json': manifest, 'src/List.jsx': component });
  const outcomes = new Set<string>();
  const property = fc.asyncProperty(
    testFile,
    fc.constantFrom('role', 'text', 'selector'),
    async (input, queryStyle) => {
      const convert: Convert = (text) => convertSource(text, { cwd, path: 'src/List.test.jsx', queryStyle });
      const result = await convert(input);
      for (const { outcome } of result.tests) outcomes.add(outcome);
      await check(input, result, convert);
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 100 });
  expect(outcomes).toEqual(new Set(['idiomatic', 'literal', 'left']));
}

/** For each block, the full names of the tests directly in it. */
function blocksOf(statements: readonly Statement[], path = ''): string[][] {
  const own: string[] = [];
  const inner = statements.flatMap((statement) => {
    if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'CallExpression') return [];
    const { callee, arguments: given } = statement.expression;
    const [name, body] = given;
    if (name?.type !== 'StringLiteral' || body?.type !== 'ArrowFunctionExpression') return [];
    const isSuite = callee.type === 'Identifier' && callee.name === 'describe';
    if (isSuite && body.body.type === 'BlockStatement') return blocksOf(body.body.body, `${path}${name.value} `);
    own.push(path + name.value + (callee.type === 'MemberExpression' ? ' (skipped)' : ''));
    return [];
  });
  return [own, ...inner];
}

it('writes code that parses', () => forAllFiles((_, { output }) => expect(() => parsed(output)).not.toThrow()));

it('keeps the names of tests, and their order within a block', () =>
  forAllFiles((input, { output }) => {
    const names = blocksOf(parsed(input).program.body).flat();
    const blocks = blocksOf(parsed(output).program.body);
    expect(blocks.flat().sort()).toEqual(names.toSorted());
    for (const block of blocks) expect(block).toEqual(names.filter((name) => block.includes(name)));
  }));

it('keeps comments', () =>
  forAllFiles((input, { output }) => {
    const commentsOf = (text: string): string[] => parsed(text).comments!.map(({ value }) => value.trim());
    expect(commentsOf(output)).toEqual(expect.arrayContaining(commentsOf(input)));
  }));

it('changes nothing in a second run', () =>
  forAllFiles(async (_, { output }, convert) => expect((await convert(output)).output).toBe(output)));

it('changes a leftover only by one comment above it', () =>
  forAllFiles((_, { output, tests }) => {
    const left = tests.filter(({ outcome }) => outcome === 'left');
    const marked = output.split(/\/\/ TODO\(enzyme-to-rtl\): .*\s*/).slice(1);
    expect(marked).toHaveLength(left.length);
    for (const { before } of left) expect(marked.filter((rest) => rest.startsWith(before))).toHaveLength(1);
  }));
