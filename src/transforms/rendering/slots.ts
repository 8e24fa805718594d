import type { Node } from '@babel/types';
import { keyName, withoutCasts } from '../../syntax/ast.js';
import type { Renderer } from '../../trace/types.js';

/** Where a function takes a value: a position such as `1`, or a key of the object there, such as `0.wrapper`. */
export type Slot = string;

/** Where a function takes a wrapper, by that wrapper's renderer, and where it takes a selector. */
export type Slots = ReadonlyMap<Slot, Renderer | 'selector'>;

/** The parameters of a function or the arguments of a call, with each object that is written in place taken apart. */
export const slotsIn = (list: readonly Node[]): [Slot, Node][] =>
  list
    .map((node) => withoutCasts(node.type === 'TSParameterProperty' ? node.parameter : node))
    .flatMap((node, index): [Slot, Node][] =>
      node.type === 'ObjectExpression' || node.type === 'ObjectPattern'
        ? node.properties.flatMap((each): [Slot, Node][] =>
            each.type === 'ObjectProperty' ? [[`${index}.${keyName(each)}`, withoutCasts(each.value)]] : [],
          )
        : [[`${index}`, node]],
    );
