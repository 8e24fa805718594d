import type { Node } from '@babel/types';
import { createHash } from 'node:crypto';
import type { SourceFile } from '../convert/index.js';
import { dottedName, endOf, isCall, someNode, startOf } from '../syntax/ast.js';
import { kindOfBlock } from '../syntax/blocks.js';
import { moduleOfStatement } from '../syntax/imports.js';
import { parseSource } from '../syntax/parse.js';
import { firstName, withDeclarations } from './reached-code.js';
import { probeName } from './recorder.js';

/** Names the plan and the log of a file's replay. */
export const replayKeyOf = (path: string): string => `replay-${createHash('sha1').update(path).digest('hex')}`;

const loadsModules = new Set(
  ['jest', 'vi'].flatMap((runner) =>
    ['mock', 'unmock', 'doMock', 'dontMock', 'hoisted', 'enableAutomock', 'disableAutomock'].map(
      (method) => `${runner}.${method}`,
    ),
  ),
);

/** Modules are loaded once, so whatever loads or mocks them runs once too. */
function runsOnce(statement: Node): boolean {
  const { type } = statement;
  if (type.startsWith('Export') || type.startsWith('Declare') || type === 'TSImportEqualsDeclaration') return true;
  if (type === 'TSModuleDeclaration' || ('declare' in statement && statement.declare)) return true;
  if (moduleOfStatement(statement) !== undefined) return true;
  if (statement.type === 'VariableDeclaration') {
    return statement.declarations.some(({ init }) => init?.type === 'AwaitExpression');
  }
  const isMock = (node: Node): boolean => isCall(node) && loadsModules.has(dottedName(node.callee) ?? '');
  return ['jest', 'vi'].includes(firstName(statement)) && someNode(statement, isMock);
}

/** `{ it, describe: suite }` for the functions that declare tests, where the file imports them. */
function importedDeclarers(statements: readonly Node[]): string {
  const pairs = statements.flatMap((statement) =>
    statement.type === 'ImportDeclaration' && ['vitest', '@jest/globals', 'mocha'].includes(statement.source.value)
      ? statement.specifiers.flatMap((specifier) => {
          const name = specifier.type === 'ImportSpecifier' ? (dottedName(specifier.imported) ?? '') : '';
          return kindOfBlock(name) ? `${name}: ${specifier.local.name}` : [];
        })
      : [],
  );
  return `{ ${pairs.join(', ')} }`;
}

/** Moves a file's tests and their variables into a function, which the probe calls once for each run of a test. */
export function withReplay({ path, text }: SourceFile): string {
  const { body } = parseSource(text, path).program;
  const once = withDeclarations(body.filter(runsOnce), body);
  const codeOf = (statements: readonly Node[]): string =>
    statements.map((statement) => `${text.slice(startOf(statement), endOf(statement))}\n;`).join('');
  const declarers = importedDeclarers(body);
  return [
    `${text.slice(0, body[0]?.start ?? text.length)}\n// @ts-nocheck`,
    codeOf(body.filter((statement) => once.has(statement))),
    `${probeName}.replay('${replayKeyOf(path)}', ${declarers}, function (${declarers}) {`,
    codeOf(body.filter((statement) => !once.has(statement))),
    '});\n',
  ].join('\n');
}
