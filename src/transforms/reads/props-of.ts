import { helper, type Code } from '../../model/code.js';
import { nodesOf, standIn, type Selection } from '../lookups/selection.js';
import type { RuleContext } from '../rule-context.js';
import { spiedProps } from '../spies/spied-props.js';

/** `why` says what the helper file is needed for, and `read` is the prop that is checked. */
export function propsOf(ctx: RuleContext, selection: Selection, why?: string, read?: string): Code {
  const spied = spiedProps(ctx, selection, read);
  if (spied) return spied;
  const element = selection.isChild ? undefined : standIn(ctx, selection, 'read');
  const props = element ? helper('propsOf').call(element) : nodesOf(ctx, selection, 'one').dot('props');
  return props.needing({ is: 'helper', why });
}
