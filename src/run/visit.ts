import { dirname } from 'node:path';
import type { Decoded } from '../io/encoding.js';
import { readDecoded } from '../io/read.js';
import type { Change } from '../io/write.js';
import type { FileConversion } from '../model/conversion.js';
import type { Environment } from '../project/environment.js';
import { mayUseEnzyme } from '../project/may-use-enzyme.js';
import type { Project } from '../project/project.js';
import { findUnfollowed } from '../project/unfollowed.js';
import type { Doubt, Verdict } from '../report.js';
import type { Handover } from '../verify/handover.js';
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
  readonly doubts?: ReadonlyMap<number, readonly Doubt[]>;
  readonly handovers?: readonly Handover[];
  readonly cases?: ReadonlyMap<number, number>;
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

/** Adds a finding for each call that may lead to Enzyme by a way that the conversion could not follow. */
export function withUnfollowed(file: Converted, environment: Environment): Converted {
  const { path, original, conversion } = file;
  const { tests, findings } = conversion;
  const known = new Set([...findings, ...tests.flatMap((test) => test.findings)].map(({ line }) => line));
  const lost = findUnfollowed({ path, text: original.text }, environment, tests.length + findings.length > 0)
    .filter(({ line }) => !known.has(line))
    .map(({ api, ...finding }) => finding);
  return lost.length > 0 ? { ...file, conversion: { ...conversion, findings: [...findings, ...lost] } } : file;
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
    const conversion = await convertOne({ path, text: original.text }, environment, options);
    return withUnfollowed({ path, original, conversion }, environment);
  } catch (error) {
    return { path, failure: describeFailure(error) };
  }
}
