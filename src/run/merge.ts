import { isRecord, readJson } from '../io/json.js';
import { compareText } from '../io/paths.js';
import { SourceError } from '../syntax/source-error.js';
import { patterns } from '../patterns.js';
import { buildReport, findingsOf, reportVersion, type Report, type Step } from '../report.js';
import { readRequired, UsageError } from '../failure.js';
import { ownFile } from '../io/own-files.js';

const schemaPath = ownFile('schemas/report.schema.json');

/** Reads JSON reports. Throws a `UsageError` for a file that is none, or that another version wrote. */
export async function readReports(paths: readonly string[]): Promise<Report[]> {
  const { Ajv } = await import('ajv');
  const isReport = new Ajv().compile<Report>(readJson(schemaPath) as object);
  return paths.map((path) =>
    readRequired(path, () => {
      const value = readJson(path);
      if (isRecord(value) && typeof value.version === 'number' && value.version !== reportVersion) {
        throw new SourceError(`it has version ${value.version}, and this enzyme-to-rtl reads version ${reportVersion}`);
      }
      if (!isReport(value)) {
        const [error] = isReport.errors ?? [];
        throw new SourceError(`it is not a report (${error?.instancePath || 'the top level'} ${error?.message})`);
      }
      const unknown = findingsOf(value.files).find(({ pattern }) => !Object.hasOwn(patterns, pattern));
      if (unknown) throw new SourceError(`another release wrote it, which has a pattern "${unknown.pattern}"`);
      return value;
    }),
  );
}

export function requireEveryShard(reports: readonly Pick<Report, 'shard'>[]): void {
  const shards = reports.flatMap((report) => report.shard ?? []);
  const count = shards[0]?.count ?? 0;
  if (shards.some((shard) => shard.count !== count)) {
    throw new UsageError('The reports come from runs with different numbers of shards.');
  }
  for (let index = 1; index <= count; index++) {
    if (!shards.some((shard) => shard.index === index))
      throw new UsageError(`The report of shard ${index}/${count} is missing.`);
  }
}

/** Shards may lack different packages, which one command installs together. */
function mergeSteps(steps: readonly Step[]): Step[] {
  const isPackage = (word: string): boolean => word.includes('@');
  return steps.map((step) => {
    if (step.purpose !== 'install') return step;
    const alike = steps.filter(({ purpose, folder }) => purpose === 'install' && folder === step.folder);
    const words = [...new Set(alike.flatMap(({ command }) => command.split(' ')))];
    const command = [...words.filter((word) => !isPackage(word)), ...words.filter(isPackage).sort(compareText)];
    return { ...step, command: command.join(' ') };
  });
}

/**
 * One report from those of shards or folders. Of a file that is in several, the last counts.
 * Throws a `UsageError` where a shard is missing.
 */
export function mergeReports(reports: readonly Report[]): Report {
  requireEveryShard(reports);
  const entries = reports.flatMap((report) => [...report.files, ...report.failures]);
  const latest = [...new Map(entries.map((entry) => [entry.path, entry])).values()];
  const verification = (['none', 'no-baseline'] as const).find((level) =>
    reports.some((report) => report.verification === level),
  );
  return buildReport({
    dryRun: reports.some((report) => report.dryRun),
    verification: verification ?? 'full',
    files: latest.filter((entry) => 'tests' in entry),
    failures: latest.filter((entry) => 'cause' in entry),
    changed: reports.flatMap((report) => report.changed),
    notices: reports.flatMap((report) => report.notices),
    steps: mergeSteps(reports.flatMap((report) => report.steps)),
  });
}
