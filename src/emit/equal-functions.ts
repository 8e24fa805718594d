// A suite often has one function that mounts and one that renders shallowly. Once both call `render`, one is enough.
import type { Node } from '@babel/types';
import { groupBy } from '../collections/groups.js';
import { parseVariable } from '../model/names.js';
import { endOf, isFunction, parentOf, startOf } from '../syntax/ast.js';
import type { Binding } from '../syntax/scopes.js';
import { Source } from '../syntax/source.js';
import { applyEdits, removingStatement, replacing, type Edit } from './edits.js';

interface Declared {
  readonly binding: Binding;
  readonly statement: Node;
  /** All that follows its name. */
  readonly code: string;
}

function declaredFunction(source: Source, binding: Binding): Declared | undefined {
  const { declaration, id } = binding;
  const list = parentOf(declaration);
  const isConstant =
    declaration.type === 'VariableDeclarator' &&
    isFunction(declaration.init) &&
    list?.type === 'VariableDeclaration' &&
    list.kind === 'const' &&
    list.declarations.length === 1;
  const isPlain = declaration.type === 'FunctionDeclaration' && declaration.id === id && !declaration.async;
  const statement = isConstant ? list : isPlain ? declaration : undefined;
  if (!statement || parentOf(statement)?.type.startsWith('Export')) return undefined;
  return { binding, statement, code: source.text.slice(startOf(id) + id.name.length, endOf(declaration)) };
}

const isOurs = ({ binding }: Declared): boolean => parseVariable(binding.name)?.role === 'copy';

function merging(source: Source, [first, ...others]: readonly Declared[]): Edit[] {
  // The user's own name is kept where there is one.
  const kept = first && isOurs(first) ? (others.find((each) => !isOurs(each)) ?? first) : first;
  if (!first || !kept) return [];
  const seesKept = (use: Node): boolean =>
    startOf(use) > endOf(kept.statement) &&
    parentOf(use)?.type === 'CallExpression' &&
    source.scopes.lookUp(kept.binding.name, use) === kept.binding;
  return [first, ...others]
    .filter((each) => each !== kept && isOurs(each) && each.binding.references.every(seesKept))
    .flatMap(({ binding, statement }) => [
      removingStatement(source.text, statement),
      ...binding.references.map((use) => replacing(use, kept.binding.name)),
    ]);
}

/** Gives a function the test id that is all that sets its neighbour apart, so that the two come out the same. */
export function withSharedTestIds(source: Source, attribute: string, original: string): Source {
  const declared = source.scopes.bindings.flatMap((binding) => declaredFunction(source, binding) ?? []).filter(isOurs);
  const withoutId = ({ code }: Declared): string =>
    code.replace(/\s+([\w-]+)="[\w-]+"/g, (whole, name) =>
      name === attribute && !original.includes(whole) ? '' : whole,
    );
  const edits = declared.flatMap(({ binding, code }): Edit[] => {
    const fuller = declared.find(
      (other) => other.binding.scope === binding.scope && other.code !== code && withoutId(other) === code,
    );
    const end = endOf(binding.declaration);
    return fuller ? [{ start: end - code.length, end, text: fuller.code }] : [];
  });
  return edits.length > 0 ? new Source(source.path, applyEdits(source.text, edits)) : source;
}

/** The file without the converted functions that have come out the same as a neighbour. */
export function withoutEqualFunctions(source: Source): Source {
  const { bindings } = source.scopes;
  const scopes = new Set(bindings.flatMap(({ name, scope }) => (parseVariable(name)?.role === 'copy' ? scope : [])));
  for (const scope of scopes) {
    const declared = bindings.flatMap(
      (binding) => (binding.scope === scope && declaredFunction(source, binding)) || [],
    );
    for (const equal of groupBy(declared, ({ code }) => code).values()) {
      const edits = merging(source, equal);
      if (edits.length > 0) return withoutEqualFunctions(new Source(source.path, applyEdits(source.text, edits)));
    }
  }
  return source;
}
