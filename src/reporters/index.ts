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

/**
 * Renders a report as text. SARIF and annotations give paths from the top of the repository, so for them `base` is the
 * way from there to the folder that the run was in.
 */
export function renderReport(report: Report, format: ReportFormat, base = ''): string {
  return renderers[format](report, base);
}
