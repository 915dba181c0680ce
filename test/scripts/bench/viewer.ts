/** `npm run bench:viewer -- [CAPTURE FLAG…]`: prints the table of docs/viewer.md. It needs Chromium. */
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { join } from 'node:path';
import { seededRandom } from '../../board/random.ts';
import { launch } from '../../cli/browser.ts';
import { openViewer } from '../../cli/viewer/page.ts';
import { findTool } from '../../tools.ts';
import { FOLDER } from './inputs.ts';
import { ROOT } from './revision.ts';

const TEN_SECONDS = 'photo-x10.sr';
const MOVES = 30;
const REPORT_USAGE =
  'data:text/javascript,process.on("message",()=>process.send(process.resourceUsage())).channel.unref()';

let args = process.argv.slice(2);
if (args.length === 0) {
  const maker = join(import.meta.dirname, 'inputs.ts');
  execFileSync(process.execPath, [...process.execArgv, maker, TEN_SECONDS], { stdio: 'inherit' });
  args = [join(FOLDER, TEN_SECONDS), '--panel', 'a027dn02'];
}
const browser = await launch(findTool('chromium'));
const started = performance.now();
const viewer = fork(join(ROOT, 'dist/main.js'), ['view', '--no-open', ...args], {
  execArgv: ['--import', REPORT_USAGE],
  stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
});

async function usage(): Promise<{ processorMs: number; peakMB: number }> {
  viewer.send('');
  const [{ userCPUTime, systemCPUTime, maxRSS }] = await once(viewer, 'message');
  return { processorMs: (userCPUTime + systemCPUTime) / 1000, peakMB: maxRSS / 1024 };
}

const spread = (values: number[]): string =>
  [0.5, 1]
    .map((share) =>
      values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))].toFixed(0),
    )
    .join(' | ');

try {
  const { page, settled } = await openViewer(
    browser,
    String((await once(viewer.stdout, 'data'))[0]),
  );
  const ready = `${((performance.now() - started) / 1000).toFixed(1)} s, with ${((await usage()).processorMs / 1000).toFixed(1)} s of processor time`;
  const addressPart = (key: string) =>
    Number(new URLSearchParams(new URL(page.url()).hash).get(key));
  await page.keyboard.press('f');
  await page.waitForURL(/#from=0&/);
  const length = addressPart('to');
  const random = seededRandom(1);

  // From the input to the frame in which the last answer is drawn.
  await page.evaluate(`for (const type of ['pointerup', 'keydown']) addEventListener(type, ({ timeStamp }) => {
    window.painted = (async () => {
      await new Promise(requestAnimationFrame);
      do await new Promise(requestAnimationFrame); while (document.body.ariaBusy === 'true');
      return performance.now() - timeStamp;
    })();
  }, true)`);
  const clickSomewhere = async (selector: string, inset: number): Promise<void> => {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    await page.mouse.click(
      x + width * (inset + (1 - 2 * inset) * random()),
      y + height * (0.4 + 0.4 * random()),
    );
  };
  const zoomTo = async (ticks: number): Promise<void> => {
    const from = random() * (length - ticks);
    await page.evaluate(`location.hash = 'from=${from}&to=${from + ticks}'`);
  };
  const anyZoom = (): Promise<void> => zoomTo(length ** random());
  const moves: [title: string, prepare: () => Promise<void>, move: () => Promise<void>][] = [
    ['A jump on the timeline, at any zoom', anyZoom, () => clickSomewhere('.timeline canvas', 0)],
    ['A step of zoom, at any place', anyZoom, () => page.keyboard.press('-')],
    [
      'A click on a pixel',
      () => clickSomewhere('.timeline canvas', 0),
      () => clickSomewhere('.stage canvas', 0.35),
    ],
  ];

  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  console.log(
    '| Move | Median ms | Longest ms | Server’s processor: median ms | longest ms |\n| --- | --: | --: | --: | --: |',
  );
  for (const [title, prepare, move] of moves) {
    const [waits, work]: number[][] = [[], []];
    for (let round = 0; round < MOVES; round++) {
      await prepare();
      await settled();
      const before = await usage();
      await move();
      waits.push(await page.evaluate('window.painted'));
      work.push((await usage()).processorMs - before.processorMs);
    }
    console.log(`| ${title} | ${spread(waits)} | ${spread(work)} |`);
  }
  console.log(
    `\nReady after ${ready}. Peak memory: ${(await usage()).peakMB.toFixed(0)} MB. Load average: ${loadavg()[0].toFixed(1)}.`,
  );
} finally {
  viewer.kill();
  await browser.close();
}
