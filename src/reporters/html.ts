import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { ownFile } from '../io/own-files.js';
import type { Finding } from '../model/conversion.js';
import {
  convertedTestsOf,
  gradeOf,
  grades,
  gradesIn,
  type FileReport,
  type FolderReport,
  type PatternReport,
  type Report,
} from '../report.js';
import type { CodePack, PageData, PageFinding } from './page/data.js';
import { style } from './page/style.js';
import {
  assurance,
  byGrade,
  counted,
  doubtTitles,
  gradeTitles,
  headline,
  number,
  share,
  stepLabel,
} from './wording.js';
import { doubts } from '../model/verdict.js';

const filesPerPack = 50;
const mostBars = 200;
const scriptFile = ownFile('dist/reporters/page/script.js');

const escape = (text: string): string => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

function dataOf(files: readonly FileReport[]): PageData {
  const sentences = new Map<string, number>();
  const indexOf = (text: string): number => sentences.get(text) ?? sentences.set(text, sentences.size).size - 1;
  const packed = (findings: readonly Finding[]): PageFinding[] | undefined =>
    findings.length === 0
      ? undefined
      : findings.map(({ pattern, line, code, why, instead }) => ({
          pattern,
          line,
          code,
          why: indexOf(why),
          instead: indexOf(instead),
        }));
  return {
    files: files.map((file) => ({
      path: file.path,
      tests: file.tests
        .map((test) => ({ ...test, grade: gradeOf(test) }))
        .map(({ name, line, grade, verdict, findings, helperUse, losses = [] }) => ({
          name,
          line,
          grade,
          verdict,
          findings: packed(findings),
          helperUse: helperUse && indexOf(`\`${helperUse.code}\` (was line ${helperUse.line}). ${helperUse.why}`),
          losses: losses.length > 0 ? losses.map(({ what, line }) => indexOf(`${what} (was line ${line})`)) : undefined,
        })),
      findings: packed(file.findings),
    })),
    sentences: [...sentences.keys()],
    filesPerPack,
  };
}

/** Code is most of the page's size, so it is zipped, and unzipped only for the tests that are opened. */
function codePacks(files: readonly FileReport[]): string[] {
  return Array.from({ length: Math.ceil(files.length / filesPerPack) }, (_, index) => {
    const pack: CodePack = files
      .slice(index * filesPerPack, (index + 1) * filesPerPack)
      .map(({ tests }) => tests.map(({ before, after }) => [before, after]));
    return `<script type="text/plain" id="code-${index}">${deflateRawSync(JSON.stringify(pack)).toString('base64')}</script>`;
  });
}

/** The folders for the chart. Where they are too many, deep ones are summed into those above them. */
function chartFolders(folders: readonly FolderReport[], depth = 12): readonly FolderReport[] {
  if (folders.length <= mostBars || depth === 0) return folders;
  const sums = new Map<string, FolderReport>();
  for (const folder of folders) {
    const path = folder.path.split('/').slice(0, depth).join('/');
    const sum = { plain: folder.idiomatic, spies: 0, ...folder, path };
    const earlier = sums.get(path);
    for (const key of ['files', 'filesDone', 'tests', 'plain', 'spies', 'left'] as const)
      sum[key] += earlier?.[key] ?? 0;
    sums.set(path, sum);
  }
  // A chart of one or two bars would say less than a long one.
  return sums.size < 3 ? folders : chartFolders([...sums.values()], depth - 1);
}

function bar(parts: Readonly<Record<string, number>>, whole: number): string {
  const shown = Object.entries(parts).filter(([, count]) => count > 0);
  const pieces = shown.map(
    ([tone, count]) => `<i class="${tone}" style="width:${((count * 100) / whole).toFixed(1)}%"></i>`,
  );
  return `<span class="bar">${pieces.join('')}</span>`;
}

function folderRow(folder: FolderReport): string {
  const { path, tests } = folder;
  const title = escape(`${path}: ${byGrade(folder)}`);
  return `<button class="row" data-folder="${escape(path)}" title="${title}"><span class="label">${escape(path)}</span>${bar(gradesIn(folder), tests)}<span class="figure">${share(folder)} of ${number(tests)}</span></button>`;
}

function patternRow({ id, title, why, frees, tests }: PatternReport, most: number): string {
  return `<button class="row" data-pattern="${escape(id)}" title="${escape(`${title}. ${why}`)}"><span class="label">${escape(title.replaceAll('`', ''))}</span>${bar({ left: frees, shared: tests - frees }, most)}<span class="figure">${number(frees)} of ${number(tests)}</span></button>`;
}

function listSection(title: string, className: string, items: readonly string[]): string {
  if (items.length === 0) return '';
  return `<section class="${className}"><h2>${title}</h2><ul>${items.map((item) => `<li>${item}</li>`).join('')}</ul></section>`;
}

function toReadFirst(files: readonly FileReport[]): string[] {
  return doubts.flatMap((doubt) => {
    const tests = convertedTestsOf(files).filter((test) => test.doubts?.includes(doubt));
    const places = tests.map(({ path, line }) => `<code>${escape(`${path}:${line}`)}</code>`);
    const summary = `${escape(doubtTitles[doubt])} (${counted(tests.length, 'test')})`;
    return tests.length > 0 ? `<details><summary>${summary}</summary>${places.join(' ')}</details>` : [];
  });
}

function select(id: string, label: string, values: readonly string[]): string {
  const options = values.map((value) => `<option value="${escape(value)}">${escape(value)}</option>`);
  return `<select id="${id}" aria-label="${label}"><option value="">Any ${label.toLowerCase()}</option>${options.join('')}</select>`;
}

const key = (tone: string, text: string): string => `<span class="key ${tone}">${text}</span>`;
const tile = (tone: string, value: string, label: string): string =>
  `<div class="tile ${tone}"><b>${value}</b><span>${label}</span></div>`;

/** One page that needs no other file and no network. */
export function renderHtml(report: Report): string {
  const { totals, files, failures, notices, steps } = report;
  const script = readFileSync(scriptFile, 'utf8').replaceAll('\r\n', '\n');
  const hash = createHash('sha256').update(script).digest('base64');
  const folders = chartFolders(report.folders);
  const ranked = [...report.patterns].sort((a, b) => b.frees - a.frees);
  const most = Math.max(1, ...ranked.map((pattern) => pattern.tests));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>Enzyme to React Testing Library</title>
<style>${style}</style>
</head>
<body>
<main>
<header><h1>Enzyme to React Testing Library</h1><p>${escape(headline(report))} ${escape(assurance(report) ?? '')}</p></header>
<div class="tiles">
${tile('', share(totals), 'converted')}
${grades.map((grade) => tile(grade, number(gradesIn(totals)[grade]), gradeTitles[grade])).join('\n')}
${tile('', number(totals.filesDone), `of ${number(totals.files)} files done`)}
</div>
${listSection(
  'Files that could not be converted',
  'failures',
  failures.map(({ path, cause }) => `<code>${escape(path)}</code>: ${escape(cause)}`),
)}
${listSection('Read these first', 'notices', toReadFirst(files))}
${listSection('Notices', 'notices', notices.map(escape))}
${listSection(
  'Next',
  'steps',
  steps.map((step) => `${escape(stepLabel(step))}: <code>${escape(step.command)}</code>`),
)}
<div class="charts">
<section id="folders"><h2>Progress by folder</h2>
<p class="hint">${grades.map((grade) => key(grade, gradeTitles[grade])).join(' ')} ${counted(folders.length, 'folder')}, most left first</p>
<div class="rows">${folders
    .toSorted((a, b) => b.left - a.left)
    .map(folderRow)
    .join('\n')}</div></section>
<section id="patterns"><h2>What holds tests on Enzyme</h2>
<p class="hint">${ranked.length > 0 ? `${key('left', 'freed by fixing it')} ${key('shared', 'held by another pattern too')}` : 'Nothing.'}</p>
<div class="rows">${ranked.map((pattern) => patternRow(pattern, most)).join('\n')}</div></section>
</div>
<section id="browser"><h2>Tests</h2>
<div class="filters">
<input id="search" type="search" aria-label="Search" placeholder="Search names, paths and findings">
${select('grade', 'Grade', grades)}
${select(
  'pattern',
  'Pattern',
  ranked.map(({ id }) => id),
)}
${select(
  'folder',
  'Folder',
  folders.map(({ path }) => path),
)}
</div>
<p id="count" class="hint" role="status">The list of tests needs JavaScript.</p>
<div id="tests"></div>
<button id="more" hidden>Show more</button>
</section>
</main>
<script type="application/json" id="data">${JSON.stringify(dataOf(files)).replaceAll('<', '\\u003c')}</script>
${codePacks(files).join('\n')}
<script type="module">${script}</script>
</body>
</html>
`;
}
