import { dirname } from 'node:path';
import type { Decoded } from '../io/encoding.js';
import { readDecoded } from '../io/read.js';
import type { Change } from '../io/write.js';
import type { FileConversion } from '../model.js';
import type { Environment } from '../project/environment.js';
import { mayUseEnzyme } from '../project/may-use-enzyme.js';
import type { Project } from '../project/project.js';
import type { Verdict } from '../report.js';
import { convertOne } from './convert-one.js';
import { describeFailure, type Failure } from '../failure.js';
import type { FileOptions } from './options.js';

/** A file that may use Enzyme, as it was read. */
export interface Candidate {
  readonly path: string;
  readonly original: Decoded;
  readonly environment: Environment;
}

export interface Converted {
  readonly path: string;
  readonly original: Decoded;
  readonly conversion: FileConversion;
  /** Where the tests were run: what became of each, by its index. */
  readonly verdicts?: ReadonlyMap<number, Verdict>;
  /** Where the tests were run: the changes to snapshot files, with the entries that were recorded. */
  readonly snapshotChanges?: readonly Change[];
}

export interface Failed {
  readonly path: string;
  readonly failure: Failure;
}

/** Reads a file; undefined where its text shows that it has no need to be parsed. */
export function readCandidate(path: string, project: Project): Candidate | undefined {
  const original = readDecoded(path);
  const environment = project.environmentIn(dirname(path));
  return mayUseEnzyme(path, original.text, environment) ? { path, original, environment } : undefined;
}

/** Reads and converts one file, and writes nothing. A file without Enzyme gives undefined. */
export async function visit(
  path: string,
  project: Project,
  options: FileOptions,
): Promise<Converted | Failed | undefined> {
  try {
    const candidate = readCandidate(path, project);
    if (!candidate) return undefined;
    const { original, environment } = candidate;
    return { path, original, conversion: await convertOne({ path, text: original.text }, environment, options) };
  } catch (error) {
    return { path, failure: describeFailure(error) };
  }
}
