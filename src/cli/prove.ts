import { renderProof } from '../prove/formats.js';
import { hasLosses, isProved, type Proof } from '../prove/proof.js';
import { placeOf, sectionsOf, verdictOf } from '../prove/sections.js';
import { number, shortened } from '../reporters/wording.js';
import { proveProject, type ProveOptions } from '../run/prove-project.js';
import { planOutputs, writeReports, type OutputFlags, type Outputs } from './outputs.js';
import { printProblems } from './summary.js';
import { printable, withProgress } from './terminal.js';

const mostRows = 20;

/** Writes the reports and the summary, and gives the exit status. */
export function deliverProof(proof: Proof, outputs: Outputs, flags: OutputFlags): number {
  const { paint, write } = outputs.terminal;
  printProblems([], proof.notices);
  const written = writeReports((format, base) => renderProof(proof, format, base), outputs, flags);
  for (const { title, fails, entries } of sectionsOf(proof)) {
    write(`${paint.bold(`${title} (${number(entries.length)})`)}\n`);
    const shown = entries.slice(0, fails ? mostRows : 3);
    for (const entry of shown)
      write(`  ${paint.cyan(printable(placeOf(entry)))} ${shortened(printable(entry.text), 400)}\n`);
    if (shown.length < entries.length)
      write(`  … and ${number(entries.length - shown.length)} more, which --report lists.\n`);
    write('\n');
  }
  write(`${(isProved(proof) ? paint.green : paint.red)(verdictOf(proof))}\n`);
  for (const name of written) write(`Report: ${printable(name)}\n`);
  if (written.length < outputs.files.length) return 2;
  return hasLosses(proof) ? 1 : isProved(proof) ? 0 : 3;
}

export async function prove(paths: readonly string[], flags: ProveOptions & OutputFlags): Promise<number> {
  const outputs = planOutputs(flags.report || []);
  const proof = await withProgress((onProgress) => proveProject({ ...flags, paths, onProgress }), true);
  return deliverProof(proof, outputs, flags);
}
