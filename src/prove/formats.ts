import { posix } from 'node:path';
import type { Log } from 'sarif';
import { annotationLine } from '../reporters/annotations.js';
import type { ReportFormat } from '../reporters/index.js';
import { largestMarkdown, prose } from '../reporters/markdown.js';
import { style } from '../reporters/page/style.js';
import { number } from '../reporters/wording.js';
import { toolVersion } from '../version.js';
import type { Proof } from './proof.js';
import { placeOf, sectionsOf, verdictOf, type Section } from './sections.js';

const title = 'Enzyme to React Testing Library';

function markdownOf(proof: Proof, sections: readonly Section[], most: number): string {
  const lists = sections.flatMap(({ title: heading, entries }) => [
    `\n## ${heading} (${number(entries.length)})\n`,
    ...entries.slice(0, most).map((entry) => `- ${prose(`\`${placeOf(entry)}\` ${entry.text}`)}`),
    ...(entries.length > most ? [`- … and ${number(entries.length - most)} more, which the JSON report has.`] : []),
  ]);
  const notices = proof.notices.map((notice) => `\n${prose(notice)}`);
  return [`# ${title}: what the new tests catch\n`, prose(verdictOf(proof)), ...notices, ...lists, ''].join('\n');
}

/** Where it is too long for a comment on a pull request, every list is cut to the same length. */
function markdown(proof: Proof): string {
  const sections = sectionsOf(proof);
  for (let most = 1000; ; most = Math.floor(most * 0.8)) {
    const text = markdownOf(proof, sections, most);
    if (most === 0 || Buffer.byteLength(text) <= largestMarkdown) return text;
  }
}

function html(proof: Proof): string {
  const escape = (text: string): string => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
  const withCode = (text: string): string => escape(text).replace(/`([^`]+)`/g, '<code>$1</code>');
  const { caught, stillCaught, missed, lostLines, lostBranches, lostTests } = proof.totals;
  const tiles = Object.entries({
    'caught before': caught,
    'caught now': stillCaught,
    missed,
    'lines lost': lostLines,
    'branches lost': lostBranches,
    'tests lost': lostTests,
  });
  const sections = sectionsOf(proof).map(({ title: heading, fails, entries }) => {
    const items = entries.map(
      (entry) => `<li><code class="place">${escape(placeOf(entry))}</code> ${withCode(entry.text)}</li>`,
    );
    return `<section${fails ? ' class="failures"' : ''}><h2>${heading} (${number(entries.length)})</h2>\n<ul>${items.join('\n')}</ul></section>`;
  });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${style}</style>
</head>
<body>
<main>
<header><h1>What the new tests catch</h1>${[verdictOf(proof), ...proof.notices].map((text) => `<p>${escape(text)}</p>`).join('')}</header>
<div class="tiles">${tiles.map(([label, count]) => `<div class="tile"><b>${number(count)}</b><span>${label}</span></div>`).join('')}</div>
${sections.join('\n')}
</main>
</body>
</html>
`;
}

function sarif(proof: Proof, base: string): string {
  const sections = sectionsOf(proof);
  const rules = sections.map(({ id, title: text }) => ({ id, shortDescription: { text } }));
  const results = sections.flatMap(({ id, fails, entries }, ruleIndex) =>
    entries.map(({ path, line, column, text }) => {
      const uri = posix.join(base, path).split('/').map(encodeURIComponent).join('/');
      const region = line === undefined ? undefined : { startLine: line, startColumn: column };
      return {
        ruleId: id,
        ruleIndex,
        level: fails ? ('error' as const) : ('note' as const),
        // SARIF keeps single braces for placeholders.
        message: { text: text.replace(/[{}]/g, '$&$&') },
        locations: [{ physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region } }],
      };
    }),
  );
  const log: Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'enzyme-to-rtl', version: toolVersion, rules } },
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function annotations(proof: Proof, base: string): string {
  return sectionsOf(proof)
    .filter(({ fails }) => fails)
    .flatMap(({ id, entries }) =>
      entries.map(({ text, ...place }) =>
        annotationLine({ level: 'error', ...place, title: `enzyme-to-rtl ${id}`, message: text }, base),
      ),
    )
    .join('');
}

const json = (proof: Proof): string => `${JSON.stringify(proof, null, 2)}\n`;

/** Renders a proof as text. `base` is as for `renderReport`. */
export function renderProof(proof: Proof, format: ReportFormat, base = ''): string {
  return { markdown, html, sarif, annotations, json }[format](proof, base);
}
