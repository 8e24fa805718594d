import { finishProject, setupProject, updateHelpers, type StepOptions, type StepResult } from '../migration/index.js';
import { counted } from '../reporters/wording.js';
import { printDiff } from './diff.js';
import { printProblems } from './summary.js';
import { printable, terminalOn } from './terminal.js';

/** These steps change few lines, so they always show them. */
function printStep(
  { edits, commands, notices }: StepResult,
  dryRun: boolean,
  endings: { done: string; idle: string },
): void {
  const terminal = terminalOn(process.stdout);
  const { paint, write } = terminal;
  for (const edit of edits) printDiff(edit, terminal);
  if (edits.length > 0) write('\n');
  for (const { folder, words } of commands) {
    const place = folder === '.' ? '' : `, in ${printable(folder)}`;
    write(`${dryRun ? 'Would run' : 'Ran'}${place}: ${paint.cyan(printable(words.join(' ')))}\n`);
  }
  printProblems([], notices);
  if (edits.length + commands.length === 0) write(`${endings.idle}\n`);
  else write(`${dryRun ? 'Dry run: nothing was changed.' : endings.done}\n`);
}

export function setup(options: StepOptions): number {
  printStep(setupProject(options), options.dryRun ?? false, {
    done: 'Testing Library is set up. Run your tests, commit, and go on with: enzyme-to-rtl --verify',
    idle: 'Nothing to install or change.',
  });
  return 0;
}

export async function finish(options: StepOptions): Promise<number> {
  const result = await finishProject(options);
  if (result.blockers.length === 0) {
    printStep(result, options.dryRun ?? false, {
      done: 'Enzyme is removed. Run your tests, and review the diff.',
      idle: 'There is no Enzyme to remove.',
    });
    return 0;
  }
  const { paint, write } = terminalOn(process.stdout);
  for (const { path, line, what } of result.blockers) write(`  ${printable(`${path}:${line} ${what}`)}\n`);
  write(
    `${paint.red(`Enzyme is still needed in ${counted(result.blockers.length, 'place')}, so nothing was changed.`)}\n`,
  );
  return 1;
}

export async function update(options: StepOptions): Promise<number> {
  const { conflicts, ...result } = await updateHelpers(options);
  const places = conflicts.map(({ path, line }) => `  ${printable(path)}:${line}`);
  const conflicting = [
    'Your edits and the new version change the same lines. Choose between the markers at:',
    ...places,
  ];
  printStep(result, options.dryRun ?? false, {
    done:
      places.length > 0
        ? conflicting.join('\n')
        : 'The helper file is up to date. Run your tests, and review the diff.',
    idle: 'No helper file is out of date.',
  });
  return places.length > 0 ? 1 : 0;
}
