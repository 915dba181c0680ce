/** Makes docs/report.png from a bundled sample: `npm run screenshot [CHROMIUM]`. */
import { execSync } from 'node:child_process';
import { renderHtml } from '../../cli/reports/index.ts';
import { analyze } from '../../decoders/analyze.ts';
import { launch, visit } from '../cli/browser.ts';

const options = { panel: 'a027dn02', evidence: true };
const report = await analyze('captures/samples/late-porch.sr', options);
const browser = await launch(process.argv[2] ?? String(execSync('command -v chromium')).trim());
try {
  const { page } = await visit(browser, renderHtml(report));
  // Down to the end of the first frame.
  const frame = await page.locator('.frame').first().boundingBox();
  const clip = { x: 0, y: 0, width: 1280, height: frame ? frame.y + frame.height + 10 : 800 };
  await page.screenshot({ path: 'docs/report.png', fullPage: true, clip });
} finally {
  await browser.close();
}
