import { workerData } from 'node:worker_threads';
import type { EnvironmentOverrides } from '../project/environment.js';
import { Project } from '../project/project.js';
import type { FileOptions } from './options.js';
import { visit, type Converted, type Failed } from './visit.js';

/** Plain data, so that it can pass between threads. */
export interface WorkerSettings {
  readonly file: FileOptions;
  readonly overrides: EnvironmentOverrides;
}

// A thread serves one run. The pool puts its own data first.
const [, { file, overrides }] = workerData as [unknown, WorkerSettings];
const project = new Project(overrides);

/** What a thread of the pool runs. */
export default async function visitBatch(paths: readonly string[]): Promise<(Converted | Failed)[]> {
  const visited: (Converted | Failed)[] = [];
  for (const path of paths) {
    const result = await visit(path, project, file);
    if (result) visited.push(result);
  }
  return visited;
}
