import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, it } from 'vitest';

const require = createRequire(import.meta.url);
const { sieveOf } = require('../../dist/verify/probe/quick-styles.cjs');
const { JSDOM } = require('jsdom');

const { document } = new JSDOM(`<main class="Page wide"><p hidden data-note="a, b > c">
  <a href="#" class="link is-on">Go</a><b class="sm:flex"></b></p><svg viewBox="0 0 1 1"><linearGradient /></svg></main>`)
  .window;
const elements = [...document.querySelectorAll('*')];

const part = fc.constantFrom(
  ...[
    '*',
    'p',
    'A',
    'linearGradient',
    '.link',
    '.link.is-on',
    'a.link',
    '.Page',
    '.sm\\:flex',
    '[hidden]',
    '[viewBox]',
  ],
  ...['[data-note="a, b > c"]', "[href^='#']", '[class~="wide"]', ':not(.link)', 'p:not([hidden])', ':not(a, .wide)'],
  ...[':nth-child(2n + 1)', 'b:last-child', '[ hidden ]'],
);
const selector = fc
  .array(fc.tuple(fc.constantFrom(' ', ' > ', '+', ' ~ ', ', '), part), { minLength: 1, maxLength: 3 })
  .map((parts) => parts.flat().slice(1).join(''));

it('lets every element through that a selector matches', () => {
  fc.assert(
    fc.property(selector, (text) => {
      const matching = elements.filter((element) => element.matches(text));
      expect(matching.filter(sieveOf(text))).toEqual(matching);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('keeps out the elements that lack the class, the tag or the attribute', () => {
  const passing = (text) => elements.filter(sieveOf(text)).map(({ localName }) => localName);
  expect([passing('p > .link:hover'), passing('main b, svg'), passing('[hidden]')]).toEqual([
    ['a'],
    ['b', 'svg'],
    ['p'],
  ]);
});
