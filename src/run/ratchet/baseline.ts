import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRecord, readJson } from '../../io/json.js';
import { ownFile } from '../../io/own-files.js';
import { compareText } from '../../io/paths.js';
import { readIfPresent } from '../../io/read.js';
import { writeOutput } from '../../io/write.js';
import { SourceError } from '../../syntax/source-error.js';

export const baselineName = 'enzyme-to-rtl-baseline.json';
const baselineVersion = 1;

/** How often a file calls each function or method of Enzyme. */
export type UseCounts = ReadonlyMap<string, number>;

export interface Baseline {
  /** By the file's path from the baseline's folder. */
  readonly files: ReadonlyMap<string, UseCounts>;
  /** The `buildDigest` of the program that counted, where that is known. */
  readonly countedBy?: string;
}

/** Any change to the program may change what it counts, so builds are told apart by their code. */
export function buildDigest(): string {
  const folder = ownFile('dist/bundle/');
  const hash = createHash('sha1');
  for (const name of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, name)));
  return hash.digest('hex').slice(0, 12);
}

const isCounts = (value: unknown): value is Record<string, number> =>
  isRecord(value) && Object.values(value).every(Number.isInteger);

/** Throws a `SourceError` for a file that is no baseline. */
export function readBaseline(path: string): Baseline {
  const value = readJson(path);
  if (isRecord(value) && typeof value.version === 'number' && value.version !== baselineVersion) {
    throw new SourceError(`it has version ${value.version}, and this enzyme-to-rtl reads version ${baselineVersion}`);
  }
  const { files, countedBy } =
    isRecord(value) && value.version === baselineVersion ? value : ({} as Record<string, unknown>);
  if (!isRecord(files) || !Object.values(files).every(isCounts)) throw new SourceError('it is not a baseline');
  return {
    files: new Map(Object.entries(files).map(([name, counts]) => [name, new Map(Object.entries(counts as object))])),
    countedBy: typeof countedBy === 'string' ? countedBy : undefined,
  };
}

const sorted = <Value>(map: ReadonlyMap<string, Value>): [string, Value][] =>
  [...map].sort(([a], [b]) => compareText(a, b));

/** One line a file, so that changes on different branches merge. An existing file keeps its encoding and line ends. */
export function writeBaseline(path: string, baseline: Baseline): void {
  const lines = sorted(baseline.files).map(([name, counts]) => {
    const pairs = sorted(counts).map(([api, count]) => `${JSON.stringify(api)}: ${count}`);
    return `    ${JSON.stringify(name)}: { ${pairs.join(', ')} }`;
  });
  const files = lines.length > 0 ? `{\n${lines.join(',\n')}\n  }` : '{}';
  const counter = baseline.countedBy === undefined ? '' : `  "countedBy": ${JSON.stringify(baseline.countedBy)},\n`;
  const text = `{\n  "version": ${baselineVersion},\n${counter}  "files": ${files}\n}\n`;
  const present = readIfPresent(path);
  writeOutput(path, present?.text.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text, present?.encoding);
}
