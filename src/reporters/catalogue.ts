import { compareText } from '../io/paths.js';
import { patterns, type Pattern } from '../patterns.js';
import { prose } from './markdown.js';

/** The text of `docs/patterns.md`. */
export function renderCatalogue(): string {
  const entries = Object.entries<Pattern>(patterns).sort(([a], [b]) => compareText(a, b));
  const blocks = [
    '<!-- Generated from src/patterns.ts by `npm run docs:patterns`. -->',
    '# Patterns',
    'A test that does not convert stays on Enzyme under a comment that names one of these patterns. ' +
      "Reports use the same ids, which are stable, and give the advice in the test's own names where they can.",
    ...entries.flatMap(([id, { title, why, instead }]) => [
      `## ${id}`,
      `${prose(title)}.`,
      `**Why:** ${prose(why)}`,
      `**Instead:** ${prose(instead)}`,
    ]),
  ];
  return `${blocks.join('\n\n')}\n`;
}
