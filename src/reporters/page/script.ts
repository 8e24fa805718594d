import type { CodePack, PageData, PageFile, PageFinding, PageTest } from './data.js';

interface Row {
  readonly file: PageFile;
  readonly fileIndex: number;
  readonly test: PageTest;
  /** Undefined for the findings of a file that belong to no test. */
  readonly testIndex: number | undefined;
  text?: string;
}

const pageSize = 50;

function byId<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Strings become text nodes, so nothing from a test is ever read as markup. */
function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const created = document.createElement(tag);
  created.className = className;
  created.append(...children);
  return created;
}

const data = JSON.parse(byId('data').textContent ?? '') as PageData;
const search = byId<HTMLInputElement>('search');
const grade = byId<HTMLSelectElement>('grade');
const pattern = byId<HTMLSelectElement>('pattern');
const folder = byId<HTMLSelectElement>('folder');
const list = byId('tests');
const more = byId('more');

const rows = data.files.flatMap((file, fileIndex): Row[] => {
  const tests = file.tests.map((test, testIndex) => ({ file, fileIndex, test, testIndex }));
  const line = file.findings?.[0]?.line;
  if (line === undefined) return tests;
  const outside: PageTest = { name: 'Code outside tests', line, grade: 'left', findings: file.findings };
  return [{ file, fileIndex, test: outside, testIndex: undefined }, ...tests];
});

const packs = new Map<number, Promise<CodePack>>();

function unpack(index: number): Promise<CodePack> {
  const bytes = Uint8Array.from(atob(byId(`code-${index}`).textContent ?? ''), (char) => char.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate-raw'))).json();
}

async function codeOf({ fileIndex, testIndex }: Row): Promise<readonly [string, string] | undefined> {
  if (testIndex === undefined) return undefined;
  const index = Math.floor(fileIndex / data.filesPerPack);
  const pack = packs.get(index) ?? unpack(index);
  packs.set(index, pack);
  return (await pack)[fileIndex % data.filesPerPack]?.[testIndex];
}

/** A test's text starts at its call, so its first line lacks the indentation that its last line has. */
function linesOf(code: string): string[] {
  const lines = code.split(/\r?\n/);
  const indent = /^\s*/.exec(lines.at(-1) ?? '')?.[0] ?? '';
  return lines.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line));
}

function listing(title: string, code: string, other: string, mark: string): HTMLElement {
  const others = new Set(linesOf(other).map((line) => line.trim()));
  const lines = linesOf(code).map((line) =>
    element('span', line.trim() && !others.has(line.trim()) ? mark : '', `${line}\n`),
  );
  const block = element('pre', '', element('code', '', ...lines));
  block.tabIndex = 0;
  return element('figure', '', element('figcaption', '', title), block);
}

function sentence(label: string, index: number): HTMLElement {
  const parts = (data.sentences[index] ?? '').split(/`([^`]+)`/);
  return element(
    'p',
    '',
    element('b', '', label),
    ...parts.map((part, at) => (at % 2 ? element('code', '', part) : part)),
  );
}

function findingBox(finding: PageFinding): HTMLElement {
  const place = element(
    'p',
    '',
    element('b', '', `${finding.pattern}, line ${finding.line}: `),
    element('code', '', finding.code),
  );
  return element('div', 'finding', place, sentence('Why: ', finding.why), sentence('Instead: ', finding.instead));
}

async function fill(details: HTMLElement, row: Row): Promise<void> {
  details.append(...(row.test.findings ?? []).map(findingBox));
  const { helperUse, losses = [] } = row.test;
  if (helperUse !== undefined) details.append(element('div', 'finding', sentence('On the helper file: ', helperUse)));
  details.append(...losses.map((loss) => element('div', 'finding', sentence('No longer checked: ', loss))));
  const code = await codeOf(row);
  if (!code) return;
  const [before, after] = code;
  const listings =
    row.test.grade === 'left'
      ? [listing('Stays on Enzyme', before, before, '')]
      : [listing('Before', before, after, 'removed'), listing('After', after, before, 'added')];
  details.append(element('div', 'listings', ...listings));
}

function item(row: Row): HTMLElement {
  const { test, file } = row;
  const badge = element('span', `badge ${test.grade}`, test.grade);
  const place = element('span', 'place', `${test.verdict ? `${test.verdict} · ` : ''}${file.path}:${test.line}`);
  const details = element('details', '', element('summary', '', badge, element('span', 'name', test.name), place));
  details.addEventListener('toggle', () => void fill(details, row), { once: true });
  return details;
}

function textOf(row: Row): string {
  const findings = (row.test.findings ?? []).map((finding) => `${finding.pattern} ${finding.code}`);
  return (row.text ??= [row.file.path, row.test.name, row.test.verdict ?? '', ...findings].join(' ').toLowerCase());
}

let matching: Row[] = [];

function showMore(): void {
  list.append(...matching.slice(list.childElementCount, list.childElementCount + pageSize).map(item));
  more.hidden = list.childElementCount >= matching.length;
  const [shown, all] = [list.childElementCount, matching.length].map((count) => count.toLocaleString('en'));
  byId('count').textContent = matching.length === 0 ? 'Nothing matches.' : `Showing ${shown} of ${all}`;
}

function filter(): void {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const wanted = { grade: grade.value, pattern: pattern.value, folder: folder.value };
  const isInFolder = (path: string): boolean =>
    wanted.folder === '.' ? !path.includes('/') : path.startsWith(`${wanted.folder}/`);
  matching = rows.filter(
    (row) =>
      (!wanted.grade || row.test.grade === wanted.grade) &&
      (!wanted.pattern || row.test.findings?.some((finding) => finding.pattern === wanted.pattern)) &&
      (!wanted.folder || isInFolder(row.file.path)) &&
      words.every((word) => textOf(row).includes(word)),
  );
  list.replaceChildren();
  showMore();
}

for (const control of [search, grade, pattern, folder]) control.addEventListener('input', filter);
more.addEventListener('click', showMore);
document.addEventListener('click', ({ target }) => {
  const bar = (target as Element).closest<HTMLElement>('.row');
  if (!bar) return;
  search.value = grade.value = '';
  pattern.value = bar.dataset.pattern ?? '';
  folder.value = bar.dataset.folder ?? '';
  filter();
  byId('browser').scrollIntoView();
});
filter();
