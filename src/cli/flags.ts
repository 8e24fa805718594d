import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Shard } from '../report.js';
import { eventStyles, queryStyles, runners } from '../run/options.js';

const forceHelp = 'also change files that have uncommitted work or are outside git';

function collect(value: string, earlier: readonly string[] | false | undefined): string[] {
  return [...(earlier || []), value];
}

function parseText(value: string): string {
  if (value.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  return value;
}

function parseJobs(value: string): number {
  if (!/^[1-9]\d{0,2}$/.test(value)) throw new InvalidArgumentError('It must be a whole number from 1 to 999.');
  return Number(value);
}

function parseMinutes(value: string): number {
  if (!/^\d*\.?\d+$/.test(value) || Number(value) === 0)
    throw new InvalidArgumentError('It must be a number above 0, such as 10 or 0.5.');
  return Number(value);
}

function parseShard(value: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(value)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count) throw new InvalidArgumentError('It must be i/n, with i from 1 to n, such as 2/4.');
  return { index, count };
}

function addConfigFlags(command: Command): Command {
  return command
    .option('--config <file>', 'read options from this file, not enzyme-to-rtl.config.json')
    .option('--no-config', 'read no config file');
}

export function addStepFlags(command: Command): Command {
  command.option('--dry-run', 'change no file, and run nothing').option('--force', forceHelp);
  return addConfigFlags(command);
}

export function addSelectionFlags(command: Command): Command {
  command
    .optionsGroup('Which files:')
    .option('--ignore <glob>', 'pass over these files and folders (repeatable)', collect)
    .option('--shard <i/n>', 'take only part i of n of the files', parseShard);
  return addConfigFlags(command);
}

export function addProveFlags(command: Command): Command {
  command
    .option('--base <ref>', 'the commit that has the Enzyme tests (default: HEAD)', parseText)
    .option('--test <name>', 'compare only this test, and only with its own new form', parseText)
    .option('--each-test', 'also list the tests that are weaker while their file is not')
    .option('--budget <minutes>', 'try the likeliest losses first, and list what is left after this time', parseMinutes)
    .option('--test-command <command>', 'the command that runs tests, in place of the detected one', parseText)
    .addOption(new Option('--runner <name>', 'the test runner, in place of the detected one').choices(runners));
  return addFormatFlags(addSelectionFlags(command));
}

function addFormatFlags(command: Command): Command {
  return command
    .optionsGroup('Reports:')
    .option('--report <file>', 'write a .md, .json, .sarif or .html report; - prints JSON (repeatable)', collect)
    .option('--annotations', 'print annotations for GitHub Actions');
}

export function addReportFlags(command: Command): Command {
  return addFormatFlags(command).option('--strict', 'exit with status 1 if any code is left on Enzyme');
}

export function addConvertFlags(command: Command): Command {
  command
    .optionsGroup('The run:')
    .option('--dry-run', 'change no file')
    .option('--diff', 'print a unified diff')
    .option('--force', forceHelp)
    .option('--verify', 'run the tests before and after, and keep only what holds')
    .option('--prove', 'with --verify, also hold each test to every breakage that its old form catches')
    .option(
      '--tasks <folder>',
      'with --verify, write a task for each test that is left or on the helper file',
      parseText,
    )
    .option('--test-command <command>', 'the command for --verify, in place of the detected one', parseText)
    .option('--jobs <count>', 'the number of threads (default: by files and cores)', parseJobs)
    .optionsGroup('The new code:')
    .addOption(new Option('--query-style <style>', 'how to find elements; role unless given').choices(queryStyles))
    .addOption(new Option('--events <style>', 'how to cause events; user-event unless given').choices(eventStyles))
    .option('--idiomatic-only', 'leave the tests that would need the helper file')
    .option('--prefer-plain', 'also take a plain form that loses what no user could observe, and list each loss')
    .option('--split', "move a file's leftovers to Foo.enzyme.test.js")
    .option('--test-id-attribute <name>', 'the attribute that getByTestId reads', parseText)
    .addOption(new Option('--runner <name>', 'the test runner, in place of the detected one').choices(runners))
    .option('--no-prettier', "do not fit new code to the project's Prettier config")
    .option('--no-eslint', "under --verify, do not apply the project's ESLint fixes to new code");
  addSelectionFlags(command);
  return addReportFlags(command).option('--no-report', 'do not write enzyme-to-rtl-report.md');
}

/** The flags that the user gave. Commander's own default for a `--no-` flag would override the config file. */
export function givenFlags<Flags>(command: Command): Flags {
  const given = Object.entries(command.opts()).filter(([name]) => command.getOptionValueSource(name) !== 'default');
  return Object.fromEntries(given) as Flags;
}
