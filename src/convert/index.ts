import type { RecordingPlan, Verification } from '../facts/evidence.js';
import type { ConvertOptions, EnzymeUse, FileConversion } from '../model.js';
import type { Environment } from '../project/environment.js';

/** A file to convert: its absolute path, and its decoded text without a byte-order mark. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** Converts one file. Writes nothing; throws a `SourceError` where the file is at fault. */
export function convertFile(
  file: SourceFile,
  _environment: Environment,
  _options: ConvertOptions,
  _verification?: Verification,
): FileConversion {
  return { output: file.text, tests: [], findings: [], support: [], staleSnapshots: [], snapshotsToRecord: 0, packages: [] };
}

/** Lists what a recording run has to watch. */
export function planRecording(_file: SourceFile, _environment: Environment): RecordingPlan {
  return { sites: [], tests: [] };
}

/** Lists the file's calls into Enzyme, in source order. */
export function findEnzymeUses(_file: SourceFile, _environment: Environment): EnzymeUse[] {
  return [];
}
