import type { Node } from '@babel/types';
import { createHash } from 'node:crypto';
import type { SourceFile } from '../../convert/index.js';
import { dottedName, endOf, isCall, someNode, startOf } from '../../syntax/ast.js';
import { kindOfBlock } from '../../syntax/blocks.js';
import { moduleOfStatement } from '../../syntax/imports.js';
import { parseSource } from '../../syntax/parse.js';
import { declaredNames, firstName, withDeclarations } from '../reached-code.js';
import { probeName } from '../recording/recorder.js';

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
  return `{ ${[...new Set(pairs)].join(', ')} }`;
}

/** A statement that runs once, or one name of an import. */
interface Loading {
  readonly code: string;
  readonly names: readonly string[];
  readonly isImport: boolean;
  /** Of a named import: what it imports, and from where. */
  readonly origin?: readonly [name: string, source: string];
}

function loadingsOf(statement: Node, codeOf: (node: Node) => string): Loading[] {
  const code = codeOf(statement);
  if (statement.type !== 'ImportDeclaration' || statement.specifiers.length === 0) {
    return [{ code, names: declaredNames(statement), isImport: moduleOfStatement(statement) !== undefined }];
  }
  const { specifiers, source, importKind } = statement;
  return specifiers.map((one) => {
    const from = JSON.stringify(source.value);
    const isNamed = one.type === 'ImportSpecifier';
    const what = isNamed ? `{ ${codeOf(one)} }` : codeOf(one);
    const code = `import ${importKind === 'value' ? '' : (importKind ?? '')} ${what} from ${from}`;
    return {
      code,
      names: [one.local.name],
      isImport: true,
      origin: isNamed ? [codeOf(one.imported), from] : undefined,
    };
  });
}

/** A test file, divided into what runs once and what runs for each run of a test. */
interface Form {
  readonly head: string;
  readonly statements: readonly Node[];
  readonly once: string;
  readonly loadings: readonly Loading[];
  readonly rest: string;
}

function formOf({ path, text }: SourceFile): Form {
  const { body } = parseSource(text, path).program;
  const codeOf = (node: Node): string => text.slice(startOf(node), endOf(node));
  const joined = (statements: readonly Node[]): string => statements.map((one) => `${codeOf(one)}\n;`).join('');
  const needed = withDeclarations(body.filter(runsOnce), body);
  const once = body.filter((statement) => needed.has(statement));
  return {
    head: text.slice(0, body[0]?.start ?? text.length),
    statements: body,
    once: joined(once),
    loadings: once.flatMap((statement) => loadingsOf(statement, codeOf)),
    rest: joined(body.filter((statement) => !needed.has(statement))),
  };
}

function replayText(path: string, forms: readonly [Form, ...Form[]], imports: readonly string[] = []): string {
  const declarers = importedDeclarers(forms.flatMap(({ statements }) => statements));
  const bodies = forms.map(({ rest }) => `function (${declarers}) {\n${rest}\n}`);
  return [
    `${forms[0].head}\n// @ts-nocheck`,
    forms[0].once,
    ...imports.map((code) => `${code}\n;`),
    `${probeName}.replay('${replayKeyOf(path)}', ${declarers}, ${bodies.join(', ')});\n`,
  ].join('\n');
}

/** Moves a file's tests and their variables into a function, which the probe calls once for each run of a test. */
export const withReplay = (file: SourceFile): string => replayText(file.path, [formOf(file)]);

/**
 * The same with a function for each of two forms of a file, so that its modules are loaded once for both. Undefined
 * where they mock or load modules differently.
 */
export function withJointReplay(file: SourceFile, newText: string): string | undefined {
  const [old, now] = [formOf(file), formOf({ ...file, text: newText })];
  const onlyIn = (one: Form, other: Form): Loading[] =>
    one.loadings.filter(({ code }) => !other.loadings.some((loading) => loading.code === code));
  const [dropped, added] = [onlyIn(old, now), onlyIn(now, old)];
  if (![...dropped, ...added].every(({ isImport }) => isImport)) return undefined;
  const taken = new Set(dropped.flatMap(({ names }) => names));
  const imports: string[] = [];
  let { rest } = now;
  for (const { code, names, origin } of added) {
    const clash = names.find((name) => taken.has(name));
    if (clash === undefined) imports.push(code);
    else if (!origin) return undefined;
    else {
      // As a rule it is `render`, which both libraries have.
      imports.push(`import { ${origin[0]} as $new${clash} } from ${origin[1]}`);
      rest = `const ${clash} = $new${clash};${rest}`;
    }
  }
  return replayText(file.path, [old, { ...now, rest }], imports);
}
