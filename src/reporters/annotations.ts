import { posix } from 'node:path';
import type { Place } from '../model/conversion.js';
import { findingsOf, type Report } from '../report.js';

export interface Annotation extends Partial<Place> {
  readonly level: 'error' | 'warning';
  readonly path: string;
  readonly title: string;
  readonly message: string;
}

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** One workflow command for GitHub Actions. `base` leads from the top of the repository to where `path` starts. */
export function annotationLine({ level, path, line, column, title, message }: Annotation, base: string): string {
  const place = line === undefined ? '' : `,line=${line},col=${column}`;
  return `::${level} file=${escapeProperty(posix.join(base, path))}${place},title=${escapeProperty(title)}::${escapeData(message)}\n`;
}

export function failureAnnotations(failures: Report['failures']): Annotation[] {
  return failures.map(({ path, cause }) => ({ level: 'error', path, title: 'enzyme-to-rtl', message: cause }));
}

/** An error for each file that failed, and a warning for each finding. */
export function renderAnnotations(report: Report, base = ''): string {
  const findings = findingsOf(report.files).map(({ path, line, column, pattern, why, instead }): Annotation => {
    return { level: 'warning', path, line, column, title: `enzyme-to-rtl ${pattern}`, message: `${why}\n${instead}` };
  });
  return [...failureAnnotations(report.failures), ...findings].map((entry) => annotationLine(entry, base)).join('');
}
