import type { Node } from '@babel/types';
import { dottedName, forEachChild, keyName, startOf } from '../syntax/ast.js';
import type { SourceFile } from '../convert/index.js';
import { applyEdits, replacing, type Edit } from '../emit/edits.js';
import { parseConfig } from './config-file.js';
import { isEnzymePackage } from './enzyme-packages.js';
import { removingListed } from './text-edits.js';

/** The module that a value names: a string, or `require.resolve` of one. */
function entryOf(node: Node | null | undefined): string | undefined {
  if (node?.type === 'CallExpression' && dottedName(node.callee) === 'require.resolve')
    return entryOf(node.arguments[0]);
  return node?.type === 'StringLiteral' ? node.value : undefined;
}

/** Keys whose values name modules to load. Any other key that mentions one, a glob say, does no harm. */
const loadingKeys =
  /^(setupFiles(AfterEnv)?|setupTestFrameworkScriptFile|snapshotSerializers|requires?|file|helpers|types)$/;

const itemsOf = (node: Node): Node[] =>
  node.type === 'ObjectExpression'
    ? node.properties
    : node.type === 'ArrayExpression'
      ? node.elements.filter((item) => item !== null)
      : [];

/** In YAML, only the items of a list that stand on lines of their own. */
function stripYaml(text: string, isGone: (entry: string) => boolean): string {
  return text
    .replace(/^[ \t]*- +(['"]?)([^\s'"#]+)\1[ \t]*(#.*)?(\r?\n|$)/gm, (line, _, entry: string) =>
      isGone(entry) ? '' : line,
    )
    .replace(/^(require|file):[ \t]*(\r?\n|$(?!\s))(?![ \t]*[-#[])/gm, '');
}

/** The text of a config without Enzyme's packages, and without the entries for which `isGone` holds. */
export function stripConfig({ path, text }: SourceFile, runner: string, isGone: (entry: string) => boolean): string {
  if (/\.ya?ml$/.test(path)) return stripYaml(text, isGone);
  const edits: Edit[] = [];
  const goes = (node: Node): boolean => {
    const entry = entryOf(node);
    return entry !== undefined && isGone(entry);
  };
  const isEmptied = (node: Node, itemGoes: (item: Node) => boolean): boolean =>
    itemsOf(node).length > 0 && itemsOf(node).every(itemGoes);
  const propertyGoes = (property: Node): boolean => {
    if (property.type !== 'ObjectProperty') return false;
    const key = keyName(property) ?? '';
    if (loadingKeys.test(key)) return goes(property.value) || isEmptied(property.value, goes);
    if (key === 'testEnvironmentOptions') return isEmptied(property.value, propertyGoes);
    return key === 'enzymeAdapter' || isEnzymePackage(key.replace(/^\^|\$$/g, ''));
  };
  const visit = (node: Node): void => {
    const key = node.type === 'ObjectProperty' ? (keyName(node) ?? '') : '';
    if (node.type === 'ObjectProperty' && key === 'testEnvironment' && isEnzymePackage(entryOf(node.value) ?? '')) {
      const quote = /['"]/.exec(text.slice(startOf(node.value)))?.[0] ?? '"';
      edits.push(replacing(node.value, `${quote}jsdom${quote}`));
    }
    const list = node.type === 'ObjectProperty' && loadingKeys.test(key) ? node.value : node;
    const gone = new Set(itemsOf(list).filter(list === node ? propertyGoes : goes));
    edits.push(...removingListed(text, itemsOf(list), (item) => gone.has(item)));
    forEachChild(node, (child) => void (gone.has(child) || visit(child)));
  };
  const scope = parseConfig(path, text, runner)?.scope;
  if (scope) visit(scope);
  return applyEdits(text, edits);
}
