import { mergeReports, readReports } from '../run/merge.js';
import { deliver, planOutputs, type OutputFlags } from './outputs.js';

export async function merge(paths: readonly string[], flags: OutputFlags): Promise<number> {
  const outputs = planOutputs(flags.report || []);
  return deliver(mergeReports(await readReports(paths)), outputs, flags);
}
