import type { Environment } from '../project/environment.js';
import { withStandIns } from './files/stray-bytes.js';

/** The syntax trees of this much source take under 100 MB. */
const mostCharacters = 1_000_000;
/** Where every test imports more than the budget, starting over for each would only cost time. */
const fewestFiles = 100;

interface Lease {
  readonly source: Environment;
  readonly copy: Environment;
  readonly spent: { characters: number; files: number };
}

const createHolder = (): { current?: Lease } => ({});

function lease(source: Environment): Lease {
  const spent = { characters: 0, files: 0 };
  const read = (path: string): string | undefined => {
    const text = source.read(path);
    spent.characters += text?.length ?? 0;
    return text && withStandIns({ path, text }, source);
  };
  return { source, copy: { ...source, read }, spent };
}

/**
 * The environment to convert the next file with. The conversion keeps the modules that it has parsed for as long as
 * their environment lives, so it gets a copy, which is let go when the package changes or the budget is spent.
 */
export function withModuleBudget(environment: Environment): Environment {
  const holder = environment.perRun(createHolder);
  const isSpent = ({ spent }: Lease): boolean => spent.characters > mostCharacters && spent.files >= fewestFiles;
  if (holder.current?.source !== environment || isSpent(holder.current)) holder.current = lease(environment);
  holder.current.spent.files++;
  return holder.current.copy;
}
