import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { compareText } from '../io/paths.js';
import { sizeOf } from '../project/disk.js';
import { describeFailure } from '../failure.js';
import { ownFile } from '../io/own-files.js';
import type { Project } from '../project/project.js';
import type { FileOptions, ProjectOptions } from './options.js';
import { visit, type Converted, type Failed } from './visit.js';
import type { WorkerSettings } from './worker.js';

type Visited = Converted | Failed;

/** A thread has to load and warm up the engine, which pays off only when it has this many files to itself. */
const filesPerThread = 400;
/** Each thread has its own copy of the engine and of the modules that tests share, which costs memory. */
const mostThreads = 4;
/** Neighbours import the same components, so they go to one thread together. */
const batchSizes = { least: 20, most: 500 };
/** A larger file always gets a thread, where running out of memory does not end the run. */
const largestWithoutThread = 200_000;

/**
 * Node collects garbage the later the more room it has. So old objects are limited, to keep threads small, and young
 * ones get twice the usual room, as most are garbage once their file is done. Node's own flags override both.
 */
const resourceLimits = { maxOldGenerationSizeMb: 512, maxYoungGenerationSizeMb: 96 };

function threadsFor(files: number, jobs: number | undefined): number {
  const fitting = Math.min(availableParallelism(), mostThreads, Math.floor(files / filesPerThread));
  return Math.max(1, Math.min(jobs ?? fitting, files));
}

/** Batches shrink toward the end, so that the threads finish together. */
function batchesOf(paths: readonly string[], threads: number): string[][] {
  const least = Math.min(batchSizes.least, Math.ceil(paths.length / threads));
  const batches: string[][] = [];
  for (let start = 0, size; start < paths.length; start += size) {
    const share = Math.ceil((paths.length - start) / threads / 2);
    size = threads === 1 ? 1 : Math.min(batchSizes.most, Math.max(least, share));
    batches.push(paths.slice(start, start + size));
  }
  return batches;
}

async function visitInThreads(
  paths: readonly string[],
  workerData: WorkerSettings,
  threads: number,
  advance: (files: number) => void,
): Promise<Visited[]> {
  const { Tinypool } = await import('tinypool');
  const filename = pathToFileURL(ownFile('dist/bundle/worker.js')).href;
  const pool = new Tinypool({ filename, minThreads: threads, maxThreads: threads, resourceLimits, workerData });

  /** Where a thread dies, its files are tried one by one to find the one that is to blame. */
  async function run(batch: readonly string[]): Promise<Visited[]> {
    try {
      const visited = (await pool.run(batch)) as Visited[];
      advance(batch.length);
      return visited;
    } catch (error) {
      if (batch.length > 1) return (await Promise.all(batch.map((path) => run([path])))).flat();
      advance(1);
      return batch.map((path) => ({ path, failure: describeFailure(error) }));
    }
  }

  try {
    return (await Promise.all(batchesOf(paths, threads).map(run))).flat();
  } finally {
    await pool.destroy();
  }
}

/** Visits the files, in threads where that pays. The results are in the order of their paths. */
export async function visitAll(
  paths: readonly string[],
  project: Project,
  file: FileOptions,
  { jobs, onProgress }: Pick<ProjectOptions, 'jobs' | 'onProgress'>,
): Promise<Visited[]> {
  let done = 0;
  const advance = (files: number): void =>
    onProgress?.({ phase: 'Converting', done: (done += files), total: paths.length });
  const threads = threadsFor(paths.length, jobs);
  const threaded = new Set(paths.filter((path) => threads > 1 || sizeOf(path) > largestWithoutThread));
  const visited =
    threaded.size > 0
      ? await visitInThreads([...threaded], { file, overrides: project.overrides }, threads, advance)
      : [];
  for (const path of paths.filter((other) => !threaded.has(other))) {
    const result = await visit(path, project, file);
    if (result) visited.push(result);
    advance(1);
  }
  return visited.sort((a, b) => compareText(a.path, b.path));
}
