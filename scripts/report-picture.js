// Takes docs/report.png from a dry run on the given folder.
import { fileURLToPath } from 'node:url';
import { convertProject, renderReport } from '../dist/index.js';
import { launchChromium } from './chromium.js';

const { report } = await convertProject({ cwd: process.argv[2], dryRun: true });
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 1000 } });
  await page.setContent(renderReport(report, 'html'));
  await page.locator('summary:has(.plain)').first().click();
  await page.locator('pre').first().waitFor();
  await page.mouse.move(0, 0);
  const { y, height } = await page.locator('details[open]').boundingBox();
  const clip = { x: 0, y: 0, width: 1200, height: (await page.evaluate('scrollY')) + y + height + 38 };
  await page.screenshot({ path: fileURLToPath(new URL('../docs/report.png', import.meta.url)), fullPage: true, clip });
} finally {
  await browser.close();
}
