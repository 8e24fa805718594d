import { extname } from 'node:path';
import type { Report } from '../report.js';
import { renderAnnotations } from './annotations.js';
import { renderHtml } from './html.js';
import { renderMarkdown } from './markdown.js';
import { renderSarif } from './sarif.js';

const renderers = {
  markdown: renderMarkdown,
  json: (report: Report): string => `${JSON.stringify(report, null, 2)}\n`,
  sarif: renderSarif,
  html: renderHtml,
  annotations: renderAnnotations,
};

export type ReportFormat = keyof typeof renderers;

const formats: Readonly<Record<string, ReportFormat>> = {
  '.md': 'markdown',
  '.json': 'json',
  '.sarif': 'sarif',
  '.html': 'html',
};

/** The format that a file's name asks for. */
export function formatOf(path: string): ReportFormat | undefined {
  return /\.sarif\.json$/i.test(path) ? 'sarif' : formats[extname(path).toLowerCase()];
}

const signs = [
  /^# Enzyme to React Testing Library\b/,
  /^<!doctype html>[^]{0,600}<title>Enzyme to React Testing Library</,
  /^\s*\{\s*"version":\s*\d+,\s*"(dryRun|kind)":/,
  /^[^]{0,600}"driver":\s*\{\s*"name":\s*"enzyme-to-rtl"/,
];

/** Whether a text is a report in one of these formats, which a new one may replace. */
export const isReport = (text: string): boolean => signs.some((sign) => sign.test(text));

/**
 * Renders a report as text. SARIF and annotations give paths from the top of the repository, so for them `base` is the
 * way from there to the folder that the run was in.
 */
export function renderReport(report: Report, format: ReportFormat, base = ''): string {
  return renderers[format](report, base);
}
