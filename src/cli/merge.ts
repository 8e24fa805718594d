import { mergeReports, readReports } from '../run/merge.js';
import { mergeProofs, readProofs } from '../run/prove-project.js';
import { deliver, planOutputs, type OutputFlags } from './outputs.js';
import { deliverProof } from './prove.js';

export async function merge(paths: readonly string[], flags: OutputFlags): Promise<number> {
  const outputs = planOutputs(flags.report || []);
  const proofs = await readProofs(paths);
  if (proofs) return deliverProof(mergeProofs(proofs), outputs, flags);
  return deliver(mergeReports(await readReports(paths)), outputs, flags);
}
