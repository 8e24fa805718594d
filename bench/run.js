// Times whole processes side by side. See docs/performance.md.
import { Command } from 'commander';
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compareSizes } from './growth.js';
import { copiesOf, enzymeFiles, fromFixtures, fromFolders, oneLongFile } from './project.js';
import { compareWithTests } from './tests.js';
import { command, timed } from './timed.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const program = new Command('npm run bench --')
  .argument('[folders...]', 'packages to copy, in place of the fixtures')
  .option('--files <count>', 'the test files to generate from the fixtures', Number, 1000)
  .option('--copies <count>', 'the copies to make of each folder', Number, 10)
  .option('--only <folder>', 'the folder of each copy to convert, such as src')
  .option('--runs <count>', 'the runs to take the median of', Number, 3)
  .option('--jobs <count>', "the command's own --jobs")
  .option('--no-peer', 'do not install and time @slack/enzyme-to-rtl-codemod')
  .option('--tests', 'time --verify and prove against a plain run of the tests of each folder')
  .option('--twins <count>', 'with --tests: the copies to add of each test file', Number, 0)
  .option('--growth', 'time prove on a component of two sizes, with the runner of the first folder')
  .option('--scaling', 'time only the command, at sizes from one file to 5,000')
  .parse();
const options = program.opts();

const scratch = mkdtempSync(join(tmpdir(), 'enzyme-to-rtl-bench-'));
const [root, list] = [join(scratch, 'project'), join(scratch, 'files.json')];
const jobs = options.jobs ? ['--jobs', options.jobs] : [];
const paths = options.only ? copiesOf(program.args, options.copies).map(({ copy }) => join(copy, options.only)) : [];
const dryRun = [command, '--dry-run', ...jobs, ...paths];

function installPeer() {
  const home = here('../node_modules/.cache/bench-peer');
  const peer = join(home, 'node_modules/@slack/enzyme-to-rtl-codemod');
  if (existsSync(peer)) return peer;
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, 'package.json'), '{}');
  execSync('npm install --legacy-peer-deps --ignore-scripts --no-audit @slack/enzyme-to-rtl-codemod@0.0.3', {
    cwd: home,
  });
  return peer;
}

const time = (words) => timed([process.execPath, ...words], { cwd: root });

/** Runs the contenders in turn, so that a busy moment slows them alike. One that writes gets a fresh project after it. */
function measure(generate, contenders) {
  const samples = contenders.map(() => []);
  let files;
  for (let run = 0; run < options.runs; run++) {
    contenders.forEach(({ words, writes }, index) => {
      if (!existsSync(root)) {
        generate();
        files = enzymeFiles(root);
        writeFileSync(list, JSON.stringify(files));
      }
      samples[index].push(time(words));
      if (writes) rmSync(root, { recursive: true });
    });
  }
  rmSync(root, { recursive: true, force: true });
  const medians = samples.map((runs) => runs.sort((a, b) => a.seconds - b.seconds)[Math.floor(runs.length / 2)]);
  return { files: files.length, medians };
}

const rounded = ({ seconds, cpu, megabytes }) => ({
  seconds: Number(seconds.toFixed(2)),
  'CPU seconds': Number(cpu.toFixed(2)),
  'peak MB': Math.round(megabytes),
});

function compare() {
  const contenders = [
    { name: 'floor (@babel/parser)', words: [here('floor.js'), list] },
    { name: 'enzyme-to-rtl --dry-run', words: dryRun },
    { name: 'enzyme-to-rtl, writing', words: [command, '--force', ...jobs, ...paths], writes: true },
    ...(options.peer
      ? [{ name: 'peer (AST pass)', words: [here('peer.cjs'), list, installPeer()], writes: true }]
      : []),
  ];
  const generate = () =>
    program.args.length > 0 ? fromFolders(root, program.args, options.copies) : fromFixtures(root, options.files);
  const { files, medians } = measure(generate, contenders);
  const ratio = (a, b) => Number((a.seconds / b.seconds).toFixed(1));
  const rows = medians.map((median, index) => [
    contenders[index].name,
    {
      ...rounded(median),
      'times the floor': ratio(median, medians[0]),
      ...(options.peer && { 'faster than the peer': ratio(medians.at(-1), median) }),
    },
  ]);
  console.log(`${files} test files that import Enzyme`);
  console.table(Object.fromEntries(rows));
}

function scale() {
  const cases = [
    ...[1, 500, 5000].map((files) => [`files: ${files}`, () => fromFixtures(root, files)]),
    ...[10, 100].map((repeats) => [`one file, tests repeated ${repeats} times`, () => oneLongFile(root, repeats)]),
  ];
  console.table(
    Object.fromEntries(
      cases.map(([name, generate]) => [name, rounded(measure(generate, [{ words: dryRun }]).medians[0])]),
    ),
  );
}

try {
  console.log(
    `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}, median of ${options.tests || options.growth ? 1 : options.runs}`,
  );
  if (options.tests) compareWithTests(program.args, options, scratch);
  else if (options.growth) compareSizes(program.args, scratch);
  else if (options.scaling) scale();
  else compare();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
