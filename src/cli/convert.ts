import { convertProject } from '../run/convert-project.js';
import { UsageError } from '../failure.js';
import type { ProjectOptions } from '../run/options.js';
import { tuneCompiler } from './compiler-flags.js';
import { deliver, planOutputs, type OutputFlags } from './outputs.js';
import { withProgress } from './terminal.js';

export interface ConvertFlags extends ProjectOptions, OutputFlags {
  readonly diff?: boolean;
}

const defaultReport = 'enzyme-to-rtl-report.md';

export async function convert(paths: readonly string[], flags: ConvertFlags): Promise<number> {
  const { report: named = flags.dryRun ? [] : [defaultReport], diff, annotations, strict, ...options } = flags;
  if (options.testCommand && !options.verify) throw new UsageError('--test-command has an effect only with --verify.');
  if (options.prove && !options.verify) throw new UsageError('--prove has an effect only with --verify.');
  if (options.tasks && !options.verify) throw new UsageError('--tasks has an effect only with --verify.');
  const outputs = planOutputs(named || []);
  // Formatting takes longer than converting, and changes nothing that counts and findings show.
  const showsCode =
    !options.dryRun ||
    options.verify ||
    diff ||
    outputs.jsonToStdout ||
    outputs.files.some(({ format }) => format === 'json' || format === 'html');
  tuneCompiler();
  const { report, edits } = await withProgress(
    (onProgress) => convertProject({ ...options, paths, prettier: showsCode ? options.prettier : false, onProgress }),
    options.verify,
  );
  if (diff) {
    const { printDiff } = await import('./diff.js');
    for (const edit of edits) printDiff(edit, outputs.terminal);
    if (edits.length > 0) outputs.terminal.write('\n');
  }
  return deliver(report, outputs, { annotations, strict });
}
