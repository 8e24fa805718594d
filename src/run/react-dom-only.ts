import { dirname } from 'node:path';
import { UsageError } from '../failure.js';
import { groupBy } from '../collections/groups.js';
import { otherRendererNotice } from '../project/other-renderers.js';
import type { Project } from '../project/project.js';

/** Leaves out the files of packages that use another renderer, and names those. Throws a `UsageError` where that is all. */
export function withReactDom(all: readonly string[], project: Project): { paths: string[]; notices: string[] } {
  const packages = [...groupBy(all, (path) => project.environmentIn(dirname(path)))];
  const others = packages.flatMap(([environment]) => (environment.otherRenderer ? environment : []));
  const paths = all.filter((path) => !project.environmentIn(dirname(path)).otherRenderer);
  const notices = [...new Set(others.map(otherRendererNotice))];
  if (notices.length > 0 && paths.length === 0) throw new UsageError(notices.join(' '));
  return { paths, notices };
}
