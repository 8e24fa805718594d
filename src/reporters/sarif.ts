import { posix } from 'node:path';
import type { Location, Log, Message } from 'sarif';
import type { Place } from '../model/conversion.js';
import { findingsOf, type Report } from '../report.js';
import { toolVersion } from '../version.js';

/** SARIF keeps single braces for placeholders. */
const message = (text: string): Message & { text: string } => ({ text: text.replace(/[{}]/g, '$&$&') });

/** SARIF 2.1.0. `base` leads from the top of the repository to where the report's paths start. */
export function renderSarif(report: Report, base = ''): string {
  const locate = (path: string, place?: Place): Location => ({
    physicalLocation: {
      artifactLocation: {
        uri: posix.join(base, path).split('/').map(encodeURIComponent).join('/'),
        uriBaseId: '%SRCROOT%',
      },
      ...(place && { region: { startLine: place.line, startColumn: place.column } }),
    },
  });
  const log: Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: {
          driver: {
            name: 'enzyme-to-rtl',
            version: toolVersion,
            rules: report.patterns.map(({ id, title, why, instead }) => ({
              id,
              shortDescription: message(title),
              fullDescription: message(why),
              help: message(instead),
            })),
          },
        },
        columnKind: 'utf16CodeUnits',
        invocations: [
          {
            executionSuccessful: report.failures.length === 0,
            toolExecutionNotifications: report.failures.map(({ path, cause }) => ({
              level: 'error',
              message: message(`Not converted: ${cause}`),
              locations: [locate(path)],
            })),
          },
        ],
        results: findingsOf(report.files).map((finding) => ({
          ruleId: finding.pattern,
          ruleIndex: report.patterns.findIndex(({ id }) => id === finding.pattern),
          level: 'warning',
          message: message(`${finding.why} ${finding.instead}`),
          locations: [locate(finding.path, finding)],
          properties: { code: finding.code, tests: finding.tests },
        })),
      },
    ],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}
