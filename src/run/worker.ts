import { visit, type Converted, type Failed, type VisitOptions } from './visit.js';

export interface Batch {
  readonly paths: readonly string[];
  readonly options: VisitOptions;
}

/** What a thread of the pool runs. */
export default async function visitBatch({ paths, options }: Batch): Promise<(Converted | Failed)[]> {
  const visited: (Converted | Failed)[] = [];
  for (const path of paths) {
    const result = await visit(path, options);
    if (result) visited.push(result);
  }
  return visited;
}
