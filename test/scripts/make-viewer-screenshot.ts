/** Makes docs/viewer.png from a simulated board: `npm run screenshot [CHROMIUM]`. */
import { execSync } from 'node:child_process';
import { ScratchFolder } from '../../captures/scratch-folder.ts';
import { type Fault, simulate, sunset, UPS051 } from '../board/index.ts';
import { launch } from '../cli/browser.ts';
import { openViewer } from '../cli/viewer/page.ts';
import { runViewer } from '../cli/viewer/running.ts';

const lines = Array.from({ length: 7 }, (_, at) => 108 + at);
const faults: Fault[] = [{ kind: 'setup', pins: ['d7'], ns: -4, lines }];
const board = {
  video: { ...UPS051, picture: sunset, fields: 3 },
  serial: [0x051e, 0x040b, 0x055f],
  faults,
};
const path = new ScratchFolder().path('wrong-colours.sr');
await simulate(board, { sampleRateHz: 500e6, driftPpm: 12 }).writeSr(path);

const viewer = await runViewer(path, { panel: 'a027dn02' });
const browser = await launch(process.argv[2] ?? String(execSync('command -v chromium')).trim());
try {
  const { page, clickPixel, settled } = await openViewer(browser, viewer.url);
  await page.getByRole('button', { name: 'data.hold' }).first().click();
  await clickPixel(190, 90, { width: 320, height: 240 });
  await settled();
  await page.screenshot({ path: 'docs/viewer.png' });
} finally {
  await browser.close();
  await viewer.stop();
}
