import type { Node } from '@babel/types';
import { isBuiltin } from 'node:module';
import type { EnzymeUse, Finding } from '../model/conversion.js';
import { dottedName, isCall, isMember, memberName, someNode, walk } from '../syntax/ast.js';
import { isEnzymeModule, moduleOfBinding } from '../syntax/imports.js';
import { Source } from '../syntax/source.js';
import type { Environment } from './environment.js';
import { specifiersIn } from './may-use-enzyme.js';

const rendererName = /^(?:mount|shallow)(?:[A-Z]|$)/;
const wrapperMethods = new Set(['simulate', 'setProps', 'dive', 'hostNodes']);

const rootOf = (node: Node): Node => (isMember(node) ? rootOf(node.object) : node);

/**
 * The calls that may render with Enzyme, and that lead where the source cannot be followed: to an import that does not
 * resolve, to an installed package that is built on Enzyme, or to a global that no known set-up file defines. In a file
 * with Enzyme tests that were followed, only a name such as `mountWithStore` counts as a sign.
 */
export function findUnfollowed(
  { path, text }: { readonly path: string; readonly text: string },
  environment: Environment,
  hasKnownUses: boolean,
): (Finding & EnzymeUse)[] {
  const kindOf = (specifier: string): string | undefined =>
    isEnzymeModule(specifier) || isBuiltin(specifier) || environment.resolve(specifier, path)
      ? undefined
      : environment.doubtAbout(specifier);
  if (hasKnownUses && !specifiersIn(text).some(kindOf)) return [];
  const source = new Source(path, text);
  const { program } = source.ast;
  const callsWrappers = someNode(program, (node) => isMember(node) && wrapperMethods.has(memberName(node) ?? ''));
  const found: (Finding & EnzymeUse)[] = [];
  walk(program, (call) => {
    const name = isCall(call) ? dottedName(call.callee) : undefined;
    if (!name || !isCall(call)) return;
    const binding = source.scopes.bindingOf(rootOf(call.callee));
    const specifier = moduleOfBinding(binding);
    const kind = specifier && kindOf(specifier);
    const api = name.split('.').at(-1) ?? name;
    const takesJsx = call.arguments.some(({ type }) => type === 'JSXElement' || type === 'JSXFragment');
    const isSuspect = rendererName.test(api) || (!hasKnownUses && (takesJsx || callsWrappers));
    const isUnknownGlobal =
      !hasKnownUses && !binding && takesJsx && rendererName.test(name) && !(name in environment.globals);
    const [why, instead] = isUnknownGlobal
      ? [
          `\`${name}\` is a global that no known set-up file defines.`,
          'Name it in the "globals" or "setupFiles" option.',
        ]
      : kind === 'unknown'
        ? [
            `\`${name}\` comes from "${specifier}", which does not resolve.`,
            'Install it, or say where it is in the "aliases" option.',
          ]
        : [
            `\`${name}\` comes from "${specifier}", a package that is built on Enzyme.`,
            "Render with Testing Library's `render`.",
          ];
    if (!isUnknownGlobal && !(kind && isSuspect)) return;
    const place = { line: call.loc?.start.line ?? 1, column: (call.loc?.start.column ?? 0) + 1 };
    found.push({ pattern: 'untraced', ...place, code: `${name}(…)`, why, instead, api });
  });
  return found;
}
