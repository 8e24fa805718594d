import type { Node, Statement } from '@babel/types';
import type { SourceFile } from '../../convert/index.js';
import { portablePath } from '../../io/paths.js';
import type { Environment } from '../../project/environment.js';
import { remembered } from '../../remembered.js';
import { dottedName, someNode, walk } from '../../syntax/ast.js';
import { importsIn, isEnzymeModule, moduleOfStatement } from '../../syntax/imports.js';
import { parseSource } from '../../syntax/parse.js';
import { declaredNames, namesIn, withDeclarations } from '../reached-code.js';
import { mutate } from './mutate.js';
import type { Mutated } from './sites.js';

/** An export of another module. `*` stands for all of them. */
interface Import {
  readonly specifier: string;
  readonly name: string;
}

interface Module {
  readonly isSupport: boolean;
  readonly isComponent: boolean;
  readonly imports: readonly Import[];
  /** For each of its exports, the imports that it is made of. */
  readonly exports: ReadonlyMap<string, readonly Import[]>;
  readonly passesOn: readonly string[];
}

const supportFolders = /(^|\/)(__\w+__|tests?|specs?|fixtures|mocks|stories)\/|\.(test|spec|mock|stories)\./;

const isTestLibrary = (specifier: string): boolean =>
  isEnzymeModule(specifier) || specifier.startsWith('@testing-library/');

/** What a statement imports under these local names. Of a namespace, `members` are those that are used. */
function importsOf(
  statement: Node,
  isUsed: (local: string) => boolean,
  members: (local: string) => string[],
): Import[] {
  const specifier = moduleOfStatement(statement);
  if (specifier === undefined) return [];
  if (statement.type !== 'ImportDeclaration') return [{ specifier, name: '*' }];
  return statement.specifiers
    .filter(({ local }) => isUsed(local.name))
    .flatMap((one) => {
      if (one.type === 'ImportNamespaceSpecifier') return members(one.local.name);
      return one.type === 'ImportSpecifier' ? (dottedName(one.imported) ?? '*') : 'default';
    })
    .map((name) => ({ specifier, name }));
}

function exportsOf(body: readonly Statement[], isComponent: boolean): Map<string, Import[]> {
  const madeOf = (node: Node): Import[] => {
    // The children of a component are not what its tests are about.
    if (isComponent) return [];
    const parts = [...withDeclarations([node], body)];
    const names = new Set(parts.flatMap((part) => (part.type === 'ImportDeclaration' ? [] : [...namesIn(part)])));
    return parts.flatMap((part) =>
      importsOf(
        part,
        (local) => names.has(local),
        () => ['*'],
      ),
    );
  };
  const exports = new Map<string, Import[]>();
  for (const statement of body) {
    if (statement.type === 'ExportDefaultDeclaration') exports.set('default', madeOf(statement));
    if (statement.type !== 'ExportNamedDeclaration') continue;
    for (const name of declaredNames(statement)) exports.set(name, madeOf(statement));
    for (const one of statement.specifiers) {
      const name =
        one.type === 'ExportSpecifier' ? one.local.name : one.type === 'ExportDefaultSpecifier' ? 'default' : '*';
      const from = statement.source ? [{ specifier: statement.source.value, name }] : madeOf(one);
      exports.set(dottedName(one.exported) ?? '', from);
    }
  }
  return exports;
}

/** Whether a module is there for tests: it imports a testing library, or lies among tests. */
export function isTestSupport({ path, text }: SourceFile, root: string): boolean {
  return summarise({ path, text }, root).isSupport;
}

function summarise({ path, text }: SourceFile, root: string): Module {
  const { program } = parseSource(text, path);
  const loaded = importsIn(program);
  const members = (local: string): string[] => {
    const names: string[] = [];
    walk(program, (node) => {
      if (node.type === 'JSXMemberExpression' && 'name' in node.object && node.object.name === local)
        names.push(node.property.name);
      const [first, second] = dottedName(node)?.split('.') ?? [];
      if (first === local && second) names.push(second);
    });
    return names;
  };
  const isComponent =
    loaded.some(({ specifier }) => specifier === 'react') || someNode(program, ({ type }) => type === 'JSXElement');
  const required = loaded.filter(({ node }) => node.type === 'CallExpression' && dottedName(node.callee) === 'require');
  return {
    isSupport:
      loaded.some(({ specifier }) => isTestLibrary(specifier)) || supportFolders.test(portablePath(root, path)),
    isComponent,
    imports: [
      ...program.body.flatMap((statement) => importsOf(statement, () => true, members)),
      ...required.map(({ specifier }) => ({ specifier, name: '*' })),
    ],
    exports: exportsOf(program.body, isComponent),
    passesOn: program.body.flatMap((node) => (node.type === 'ExportAllDeclaration' ? node.source.value : [])),
  };
}

/** Finds and mutates the components that tests import. Each module is read once. */
export class Components {
  private readonly modules = remembered((environment: Environment) =>
    remembered((path: string): Module | undefined => {
      const text = environment.read(path);
      try {
        return text === undefined ? undefined : summarise({ path, text }, environment.root);
      } catch {
        return undefined;
      }
    }),
  );

  private readonly mutated = new Map<string, Mutated | undefined>();
  /** Components that could not be mutated, which is a bug of ours. */
  readonly notices: string[] = [];

  /** The modules with React code that a test file imports, directly or through an index, a wrapper or a test helper. */
  testedBy(file: SourceFile, environment: Environment): Mutated[] {
    const found = new Set<string>();
    const seen = new Set<string>();
    /** With `isSought`, the module may lack the name, as one of several behind `export *`. */
    const follow = ({ specifier, name }: Import, importer: string, isSought = false): void => {
      const path = environment.resolve(specifier, importer);
      const module = path === undefined || seen.has(`${path} ${name}`) ? undefined : this.modules(environment)(path);
      if (path === undefined || !module) return;
      seen.add(`${path} ${name}`);
      const own = name === '*' ? (module.isComponent ? [] : module.imports) : module.exports.get(name);
      if (module.isSupport) for (const other of module.imports) follow(other, path);
      else if (own || !isSought) {
        if (module.isComponent && !own?.length) found.add(path);
        for (const other of own ?? []) follow(other, path);
      }
      if (!module.exports.has(name))
        for (const other of module.passesOn) follow({ specifier: other, name }, path, true);
    };
    for (const one of summarise(file, environment.root).imports) follow(one, file.path);
    return [...found].flatMap((path) => this.mutate(path, environment) ?? []);
  }

  private mutate(path: string, environment: Environment): Mutated | undefined {
    if (this.mutated.has(path)) return this.mutated.get(path);
    try {
      this.mutated.set(path, mutate({ path, text: environment.read(path) ?? '' }));
    } catch (error) {
      this.mutated.set(path, undefined);
      const name = portablePath(environment.root, path);
      this.notices.push(`A bug in enzyme-to-rtl kept it from breaking ${name}: ${(error as Error).message}`);
    }
    return this.mutated.get(path);
  }
}
