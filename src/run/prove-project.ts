import type { SourceFile } from '../convert/index.js';
import { readRequired } from '../failure.js';
import { isRecord, readJson } from '../io/json.js';
import { ownFile } from '../io/own-files.js';
import { SourceError } from '../model/conversion.js';
import type { Progress } from '../progress.js';
import { Base } from '../prove/base.js';
import { proveChanges, type ProveScope } from '../prove/index.js';
import { findChanges } from '../prove/pairs.js';
import { buildProof, joinProofs, proofVersion, type Proof } from '../prove/proof.js';
import { beginRun } from './begin.js';
import { discover, selector } from './files/discover.js';
import { checkNesting, withinLimits } from './files/limits.js';
import { requireEveryShard } from './merge.js';
import type { Selection, SharedOptions } from './options.js';

export interface ProveOptions extends SharedOptions, Selection, ProveScope {
  /** The commit that has the Enzyme tests. By default `HEAD`. */
  readonly base?: string;
  readonly onProgress?: (progress: Progress) => void;
}

/**
 * Compares the Enzyme tests at a commit with the tests in the work tree, by what each catches when the components are
 * broken. Changes no file. Throws a `UsageError` where it cannot run.
 */
export async function proveProject(given: ProveOptions = {}): Promise<Proof> {
  const { cwd, config, options, project } = beginRun(given);
  const base = new Base(cwd, options.base ?? 'HEAD');
  const selection = { ...options, cwd };
  const changes = findChanges(base, project, await discover(selection, config), await selector(selection, config));
  const checkFile = (file: SourceFile): void => withinLimits(file, () => checkNesting(file));
  const files = await proveChanges(changes, base, { ...selection, checkFile });
  return buildProof({ base: base.commit, shard: options.shard, files, notices: [] });
}

/** One proof from those of shards or folders. Throws a `UsageError` where a shard is missing. */
export function mergeProofs(proofs: readonly Proof[]): Proof {
  requireEveryShard(proofs);
  return joinProofs(proofs);
}

/** Reads JSON proofs. Undefined where the first file is something else; throws a `UsageError` where a later one is. */
export async function readProofs(paths: readonly string[]): Promise<Proof[] | undefined> {
  const [first = ''] = paths;
  const value = readRequired(first, () => readJson(first));
  if (!isRecord(value) || value.kind !== 'proof') return undefined;
  const { Ajv } = await import('ajv');
  const schema = readJson(ownFile('schemas/proof.schema.json'));
  const isProof = new Ajv().compile<Proof>(schema as object);
  return paths.map((path) =>
    readRequired(path, () => {
      const proof = readJson(path);
      if (isProof(proof)) return proof;
      throw new SourceError(`it is not a proof of version ${proofVersion}, as prove --report writes them`);
    }),
  );
}
