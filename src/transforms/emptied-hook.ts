import type { Node } from '@babel/types';
import { nothing, type Code } from '../model/code.js';
import { closest, isInBlock } from '../syntax/ast.js';
import type { Block } from '../syntax/blocks.js';

/** No code in the place of a step, and no hook around it either. Undefined unless all of the hook's body `goes`. */
export function withoutHook({ kind, body, call }: Block, goes: (code: Node) => boolean): Code | undefined {
  const statement = kind === 'test' || kind === 'suite' ? undefined : closest(call, isInBlock);
  return statement && body?.params.length === 0 && goes(body.body)
    ? nothing.needing({ is: 'removal', statement })
    : undefined;
}
