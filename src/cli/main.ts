import { Command } from 'commander';
import { convertProject } from '../run/convert-project.js';

export async function main(words: readonly string[]): Promise<number> {
  const program = new Command()
    .argument('[paths...]')
    .option('--dry-run')
    .option('--force')
    .parse(words, { from: 'user' });
  const { report } = await convertProject({ ...program.opts(), paths: program.args });
  for (const { path, cause } of report.failures) console.error(`${path}: ${cause}`);
  console.log(report.totals);
  return report.failures.length > 0 ? 1 : 0;
}
