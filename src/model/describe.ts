import type { Source } from '../syntax/source.js';
import type { Argument, Model, Step } from './steps.js';

function describeStep(source: Source, step: Step): string {
  const written = ({ node, call, value, spelled }: Argument): string =>
    call ? source.slice(node).replace(/\s+/g, ' ') : JSON.stringify(value ?? spelled);
  const args = 'args' in step ? `(${step.args.map(written).join(', ')})` : '';
  const from = 'from' in step && step.from !== undefined ? ` #${step.from}` : '';
  switch (step.kind) {
    case 'carried':
      return `carried ${source.slice(step.node).replace(/\(.*/s, '()')} from ${step.origins.map((id) => `#${id}`).join(' ')}`;
    case 'assert':
      return `assert${from} ${step.isNegated ? 'not ' : ''}${step.claim}${step.expected ? ` ${written(step.expected)}` : ''}`;
    case 'opaque':
      return `opaque ${step.role === 'refused' ? step.refusal.pattern : step.role}${from}`;
    default:
      return `${step.kind}${from}${'method' in step ? ` ${step.method}` : 'what' in step ? ` ${step.what}` : ''}${args}`;
  }
}

/** A model as text, test by test, for debugging. */
export function describeModel(source: Source, { tests, steps }: Model): string {
  const lines = tests.flatMap(({ block, steps: ids, activities }) => [
    [`test ${block.index}`, ...activities].join(' '),
    ...ids.flatMap((id) => (steps[id] ? `  #${id} ${describeStep(source, steps[id])}` : [])),
  ]);
  return `${lines.join('\n')}\n`;
}
