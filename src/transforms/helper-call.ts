import type { Node } from '@babel/types';
import type { Context } from '../plan/context.js';
import { Objection } from '../plan/objection.js';

export function helperCall(_context: Context, node: Node): string {
  throw new Objection('shared-helper', node);
}
