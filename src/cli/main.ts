import { Command, CommanderError } from 'commander';
import { describeFailure, UsageError } from '../failure.js';
import { SourceError } from '../syntax/source-error.js';
import { toolVersion } from '../version.js';
import {
  addConvertFlags,
  addProveFlags,
  addReportFlags,
  addSelectionFlags,
  addStepFlags,
  givenFlags,
} from './flags.js';
import { printable } from './terminal.js';

const exitStatuses = `
Exit status:
  0  done, with or without leftovers
  1  a file could not be converted, or --strict, check or finish found Enzyme, or prove found a loss
  2  could not start
  3  prove found no loss, but could not compare everything`;

/** The commands and their flags. Each loads its code only when it runs, and hands its exit status to `exit`. */
export function buildProgram(exit: (status: number) => void): Command {
  const program: Command = new Command('enzyme-to-rtl')
    .description('Converts Enzyme tests to React Testing Library, and reports those that it leaves.')
    .version(toolVersion)
    .exitOverride()
    .enablePositionalOptions()
    .configureOutput({ outputError: (text, write) => write(`${printable(text.trim())}\n`) })
    .addHelpText('after', exitStatuses)
    .hook('preSubcommand', (_, command) => {
      // Otherwise `--dry-run finish` would be a real run.
      if (Object.keys(givenFlags<object>(program)).length === 0) return;
      throw new UsageError(`Flags go after the command: enzyme-to-rtl ${command.name()} [options]`);
    });

  addConvertFlags(program.argument('[paths...]', 'files, folders and globs (default: .)')).action(
    async (paths: string[]) => exit(await (await import('./convert.js')).convert(paths, givenFlags(program))),
  );

  const check: Command = program
    .command('check')
    .description('fail if a file uses more of Enzyme than the baseline allows')
    .argument('[paths...]', 'files, folders and globs (default: .)')
    .option('--update', 'write the baseline')
    .option('--baseline <file>', 'the baseline (default: enzyme-to-rtl-baseline.json)')
    .option('--annotations', 'print annotations for GitHub Actions')
    .action(async (paths: string[]) => exit(await (await import('./check.js')).check(paths, givenFlags(check))));
  addSelectionFlags(check);

  const prove: Command = program
    .command('prove')
    .description('break the components, and list what the Enzyme tests of a commit caught and the new tests miss')
    .argument('[paths...]', 'files, folders and globs (default: .)')
    .action(async (paths: string[]) => exit(await (await import('./prove.js')).prove(paths, givenFlags(prove))));
  addProveFlags(prove);

  const merge: Command = program
    .command('merge')
    .description('make one report from the JSON reports of shards')
    .argument('<reports...>', 'JSON reports')
    .action(async (paths: string[]) => exit(await (await import('./merge.js')).merge(paths, givenFlags(merge))));
  addReportFlags(merge);

  const steps = [
    ['setup', 'setup', 'install the Testing Library packages that fit, and register jest-dom'],
    ['finish', 'finish', 'remove Enzyme and its set-up, once nothing uses them'],
    ['update-helpers', 'update', 'bring the generated helper file up to date, and keep your edits to it'],
  ] as const;
  for (const [name, action, description] of steps) {
    const step: Command = addStepFlags(program.command(name).description(description)).action(async () =>
      exit(await (await import('./migration.js'))[action](givenFlags(step))),
    );
  }

  return program;
}

/** A reader that has seen enough, such as `head`, is no fault. Nothing that befalls the output stops a run half done. */
function watchOutput(stream: NodeJS.WriteStream): void {
  stream.on('error', () => undefined);
  stream.once('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    process.once('exit', () => (process.exitCode ||= 1));
    if (stream === process.stdout)
      process.stderr.write(`error: cannot write to standard output: ${describeFailure(error).cause}\n`);
  });
}

/** Runs the command line, and gives the exit status. */
export async function main(words: readonly string[]): Promise<number> {
  [process.stdout, process.stderr].forEach(watchOutput);
  let status = 0;
  try {
    await buildProgram((result) => (status = result)).parseAsync(words, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (process.env.ENZYME_TO_RTL_DEBUG) console.error(error);
    const { message, syscall } = error as NodeJS.ErrnoException;
    const isOurs = !(error instanceof UsageError) && !(error instanceof SourceError) && !syscall;
    process.stderr.write(`error: ${isOurs ? 'a bug in enzyme-to-rtl: ' : ''}${printable(message)}\n`);
    return isOurs ? 1 : 2;
  }
}
