import { availableParallelism } from 'node:os';
import type { ProjectOptions } from './options.js';
import { visit, type Converted, type Failed, type VisitOptions } from './visit.js';
import type { Batch } from './worker.js';

type Visited = Converted | Failed;

/** A thread has to load and warm up the engine, which pays off only when it has this many files to itself. */
const filesPerThread = 400;
/** Each thread has its own copy of the engine and of the modules that tests share, which costs memory. */
const mostThreads = 4;
/** Neighbours import the same components, so they go to one thread together. */
const largestBatch = 40;

function threadsFor(files: number, jobs: number | undefined): number {
  const fitting = Math.min(availableParallelism(), mostThreads, Math.floor(files / filesPerThread));
  return Math.max(1, Math.min(jobs ?? fitting, files));
}

async function visitInThreads(
  paths: readonly string[],
  options: VisitOptions,
  threads: number,
  advance: (files: number) => void,
): Promise<Visited[]> {
  const { Tinypool } = await import('tinypool');
  const pool = new Tinypool({
    filename: new URL('./worker.js', import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
  });
  const size = Math.min(largestBatch, Math.ceil(paths.length / threads));
  const batches = Array.from({ length: Math.ceil(paths.length / size) }, (_, index): Batch => {
    return { paths: paths.slice(index * size, (index + 1) * size), options };
  });
  try {
    const results = batches.map(async (batch) => {
      const visited = (await pool.run(batch)) as Visited[];
      advance(batch.paths.length);
      return visited;
    });
    return (await Promise.all(results)).flat();
  } finally {
    await pool.destroy();
  }
}

/** Visits the files, in threads where that pays. The results are in the order of the paths. */
export async function visitAll(
  paths: readonly string[],
  options: VisitOptions,
  { jobs, onProgress }: Pick<ProjectOptions, 'jobs' | 'onProgress'>,
): Promise<Visited[]> {
  let done = 0;
  const advance = (files: number): void =>
    onProgress?.({ phase: 'Converting', done: (done += files), total: paths.length });
  const threads = threadsFor(paths.length, jobs);
  if (threads > 1) return visitInThreads(paths, options, threads, advance);
  const visited: Visited[] = [];
  for (const path of paths) {
    const result = await visit(path, options);
    if (result) visited.push(result);
    advance(1);
  }
  return visited;
}
