import type { Node } from '@babel/types';
import { isCall, isFunction, isMember, memberName, dottedName, endOf, startOf } from '../syntax/ast.js';
import { mark } from '../model/names.js';
import type { Simplification } from './rule.js';

/** `screen`, or `within(view.container)`. */
function isSteady(scope: Node): boolean {
  const [element] = isCall(scope) && dottedName(scope.callee) === `${mark}within` ? scope.arguments : [];
  return (
    dottedName(scope) === `${mark}screen` || (element !== undefined && /\.container$/.test(dottedName(element) ?? ''))
  );
}

/** `waitFor(() => screen.getByRole('alert'))` is `screen.findByRole('alert')`. */
export const findInsteadOfWait: Simplification = (node, { source }) => {
  const [work, options] = isCall(node) && dottedName(node.callee) === `${mark}waitFor` ? node.arguments : [];
  const query = isFunction(work) && isCall(work.body) ? work.body : undefined;
  const callee = query && isMember(query.callee) ? query.callee : undefined;
  const verb = callee && /^get(By\w+)$/.exec(memberName(callee) ?? '')?.[1];
  // What the query starts from is looked up again on each try, so only what stays the same may stand there.
  if (!query || !callee || !verb || !isSteady(callee.object)) return [];
  const args = query.arguments.map((each) => source.slice(each));
  const all = options ? [args[0], args[1] ?? '{}', source.slice(options)] : args;
  return [
    { start: startOf(node), end: endOf(node), text: `${source.slice(callee.object)}.find${verb}(${all.join(', ')})` },
  ];
};
