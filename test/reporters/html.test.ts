import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';
import type { Report } from '../../src/report.js';
import { renderReport } from '../../src/reporters/index.js';
import { temporaryProject } from '../project/temporary-project.js';
import { awkward, awkwardSample, largeReport, sample } from './sample-report.js';

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** Opens a report, and fails the test if the page logs an error or asks for anything but itself. */
async function open(report: Report, options: BrowserContextOptions = {}): Promise<Page> {
  const url = pathToFileURL(
    join(temporaryProject({ 'report.html': renderReport(report, 'html') }), 'report.html'),
  ).href;
  const page = await browser.newPage(options);
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => problems.push(message.text()));
  page.on('request', (request) => request.url() !== url && problems.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const names = (page: Page): Promise<string[]> => page.locator('#tests .name').allTextContents();

it('charts the folders, and ranks patterns by the tests that they would free', async () => {
  const page = await open(sample);
  expect(await page.locator('#folders .row').allTextContents()).toEqual(['src/form25% of 4', 'src/list100% of 1']);
  expect(await page.locator('#patterns .figure').allTextContents()).toEqual(['2 of 3', '0 of 1']);
});

it('searches and filters', async () => {
  const page = await open(sample);
  expect(await names(page)).toEqual(['types', 'opens', 'closes', 'saves', 'counts']);
  await page.getByLabel('Search').fill('FIELD state');
  expect(await names(page)).toEqual(['opens', 'closes']);
  await page.getByLabel('Grade').selectOption('helper');
  expect(await page.getByRole('status').textContent()).toBe('Nothing matches.');
  await page.locator('[data-pattern="failed-before"]').click();
  expect(await names(page)).toEqual(['saves']);
  await page.locator('[data-folder="src/list"]').click();
  expect(await names(page)).toEqual(['counts']);
});

it('shows a converted test before and after, and the findings of one that is left', async () => {
  const page = await open(sample);
  await page.getByText('types', { exact: true }).click();
  expect(await page.locator('.removed').textContent()).toBe('  mount(<A />);\n');
  expect(await page.locator('.added').textContent()).toBe('  render(<A />);\n');
  await page.getByText('opens', { exact: true }).click();
  expect(await page.locator('.finding').textContent()).toContain("rolled-back, line 7: wrapper.state('open')");
});

it('keeps names and code as text', async () => {
  const page = await open(awkwardSample);
  expect(await names(page)).toEqual([awkward, awkward]);
  for (const summary of await page.locator('summary').all()) await summary.click();
  expect(await page.locator('pre').first().textContent()).toBe(`${awkward}\n`);
  expect(await page.locator('.notices li').textContent()).toBe(awkward);
  expect(await page.locator('img').count()).toBe(0);
});

it('fits a narrow screen, and follows a dark one', async () => {
  const page = await open(awkwardSample, { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
  await page.locator('summary').first().click();
  await page.locator('pre').first().waitFor();
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe('rgb(15, 19, 24)');
});

it('keeps the page small at 5,000 files, with every test in reach', async () => {
  const page = await open(largeReport(5000));
  expect(await page.getByRole('status').textContent()).toBe('Showing 50 of 50,000');
  expect(await page.locator('*').count()).toBeLessThan(2000);
  await page.getByRole('button', { name: 'Show more' }).click();
  expect(await names(page)).toHaveLength(100);
  await page.getByLabel('Search').fill('4999/3;');
  await page.locator('summary').click();
  expect(await page.locator('pre').last().textContent()).toContain("it('case 4999/3;'");
});
