/** The viewer in Chromium, on small simulated captures. */
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, expect, onTestFinished, test, type TestContext } from 'vitest';
import type { ViewFlags } from '../../../cli/jobs/view.ts';
import {
  DCS,
  draw,
  init,
  noise,
  packed,
  type Picture,
  simulate,
  simulateDcs,
  TINY,
  type Video,
  windowOf,
} from '../../board/index.ts';
import type { Recording } from '../../board/recording.ts';
import { requireTool, scratchFolder } from '../../environment.ts';
import { launch } from '../browser.ts';
import { openViewer, type ViewerPage } from './page.ts';
import { runViewer } from './running.ts';

const folder = scratchFolder();
const SIZE = { width: 16, height: 12 };
let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

const hex = (bytes: Iterable<number>) =>
  [...bytes].map((byte) => `0x${byte.toString(16).toUpperCase().padStart(2, '0')}`);

async function view(
  context: TestContext,
  name: string,
  recording: Recording,
  flags: ViewFlags,
): Promise<ViewerPage> {
  browser ??= launch(requireTool(context, 'chromium'));
  await recording.writeSr(join(folder, name));
  const viewer = await runViewer(join(folder, name), flags);
  const opened = await openViewer(await browser, viewer.url);
  onTestFinished(async () => {
    const complaints = [...opened.complaints];
    await opened.page.close();
    await viewer.stop();
    expect(complaints).toEqual([]);
  });
  return opened;
}

test('a raster: from a pixel to its word and back, by mouse, by key and after a reload', async (context) => {
  const spotted: Picture = (width, height) => noise(1)(width, height).fill(7, 0, 9);
  const perField = (field: number) => (field === 1 ? { picture: spotted } : undefined);
  const video: Video = {
    ...TINY,
    encoding: 'serial-rgb',
    framing: 'sync+de',
    picture: noise(1),
    fields: 2,
    perField,
  };
  const name = '<img src=x onerror=alert(1)>';
  const lanes = [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => `d${bit}` as const);
  const probes = [null, 'dclk', 'hsync', 'vsync', 'de', ...lanes] as const;
  const board = simulate({ video }, { probes, names: probes.map((pin) => pin ?? name) });
  const { page, reading, clickPixel, settled } = await view(context, 'raster.sr', board, {
    encoding: 'serial-rgb',
  });
  const wordsAt = (x: number, y: number) =>
    hex(
      board
        .frame(0)
        .rgb.subarray(3 * (16 * y + x))
        .subarray(0, 3),
    );

  await clickPixel(5, 3, SIZE);
  expect(await reading('Pixel')).toMatch(
    new RegExp(`^x 5, y 3 .* ${wordsAt(5, 3).join(' ')} · field 1, line 7, clock 29`),
  );
  expect(await reading('At cursor A')).toContain(`line 7, clock 29 · word ${wordsAt(5, 3)[0]}`);
  // This one is read from the samples, and not from what was decoded.
  expect(await page.locator('.name', { hasText: 'Data' }).locator('code').innerText()).toBe(
    wordsAt(5, 3)[0],
  );

  await page.keyboard.press('ArrowDown');
  expect(await reading('At cursor A')).toContain(`line 8, clock 29 · word ${wordsAt(5, 4)[0]}`);

  // Six edges of DCLK on is the next pixel.
  for (const key of [']]]]]]', '}}}}']) await page.keyboard.type(key);
  expect(await reading('Pixel')).toMatch(/^x 6, y 4 /);
  expect(await reading('Between the cursors')).toMatch(/^Δ 7[26] ns 2 clocks/);

  // The screen is 20 clocks wide, so a drag across three quarters of it leaves the middle 5 pixels on.
  const box = await page.locator('.waveform canvas').boundingBox();
  await page.mouse.move(box.x + 0.9 * box.width, box.y + 100);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.15 * box.width, box.y + 100);
  await page.mouse.up();
  await page.mouse.move(0, 0);
  expect(await reading('Pixel')).toMatch(/^x 10, y 4 /);

  await page.mouse.move(box.x + box.width / 2, box.y + 100);
  const ticksOnScreen = (url: URL) => {
    const position = new URLSearchParams(url.hash.slice(1));
    return Number(position.get('to')) - Number(position.get('from'));
  };
  const unzoomed = ticksOnScreen(new URL(page.url()));
  await page.mouse.wheel(0, -100);
  await page.waitForURL((url) => Math.abs(1.5 * ticksOnScreen(url) - unzoomed) < 0.1);
  await page.keyboard.press('ArrowDown');
  await page.waitForURL((url) => Math.abs(ticksOnScreen(url) - unzoomed) < 0.1);

  await page.keyboard.type('12');
  await page.mouse.move(box.x + 0.7 * box.width, box.y + 100);
  await page.keyboard.press('Escape');
  await page.mouse.move(box.x + 0.9 * box.width, box.y + 100);
  expect(await reading('Between the cursors')).toContain(' 4 clocks');
  await page.mouse.move(0, 0);

  await page.keyboard.type('.d');
  await page.getByText('3 pixels changed since frame').waitFor();
  const before = [await reading('At cursor A'), await reading('Pixel')];
  await page.waitForURL(/difference/);
  await page.reload();
  expect([await reading('At cursor A'), await reading('Pixel')]).toEqual(before);
  await page.getByText('3 pixels changed since frame').waitFor();

  await page.locator('.rows').evaluate((rows) => rows.scrollTo(0, 1000));
  await page.locator('.name', { hasText: name }).waitFor();
  await settled();
  expect(await page.locator('img').count()).toBe(0);

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Save frame').click(),
  ]);
  expect(download.suggestedFilename()).toMatch(/^raster-frame-\d-wire\.png$/);
});

test('memory writes: a pixel, a finding, a search, the registers and a change of file', async (context) => {
  const photo = noise(2)(16, 12);
  const stray = { command: DCS.DISPON, data: [0] };
  const drawing = [...draw(photo, SIZE), { command: DCS.MADCTL, data: [0x08] }];
  const host = (script) =>
    simulateDcs({ bus: '4-line', script: [...init(), ...script] }, { sampleRateHz: 100e6 });
  const { page, reading, clickPixel } = await view(
    context,
    'memory.sr',
    host([stray, stray, ...drawing]),
    { panel: 'st7789v', watch: true },
  );

  await page.getByLabel('Findings').getByRole('button', { name: 'dcs.parameters' }).click();
  const first = await reading('At cursor A');
  expect([first, await reading('Place')]).toEqual([
    expect.stringContaining('DISPON · opcode 0x29'),
    expect.stringContaining('1 of 2'),
  ]);
  await page.keyboard.press('n');
  expect(await reading('Place')).toContain('2 of 2');
  expect(await reading('At cursor A')).not.toBe(first);
  await page.goBack();
  expect(await reading('At cursor A')).toBe(first);

  await clickPixel(9, 7, SIZE);
  const words = hex(
    packed(photo)
      .subarray(2 * (16 * 7 + 9))
      .subarray(0, 2),
  );
  expect(await reading('Pixel')).toMatch(new RegExp(`^x 9, y 7 .* ${words.join(' ')} · RAMWR`));
  expect(await reading('At cursor A')).toContain(`RAMWR, 192 pixels · word ${words[0]}`);

  await page.getByRole('button', { name: /^Commands/ }).click();
  await page.keyboard.type('/raset');
  await page.keyboard.press('Enter');
  expect(await reading('At cursor A')).toContain('RASET · opcode 0x2B');
  expect(await page.getByLabel('Commands').getByRole('listitem').count()).toBe(1);
  await page.keyboard.press('Escape');
  expect(await page.getByLabel('Search').inputValue()).toBe('raset');

  await page.getByLabel('Search').fill('madctl');
  await page.getByRole('button', { name: 'Registers' }).click();
  await page.getByLabel('Registers').getByText('= 0x00').waitFor();
  const timeline = page.locator('.timeline canvas');
  await timeline.click({ position: { x: (await timeline.boundingBox()).width - 1, y: 20 } });
  await page.getByLabel('Registers').getByText('= 0x08').waitFor();
  await page.goBack();
  expect(await reading('At cursor A')).toContain('RASET');

  expect(await page.title()).toMatch(/^PASS: memory.sr/);
  const tooLarge = [
    ...windowOf({ width: 17, height: 13 }),
    { command: DCS.RAMWR, pixels: packed(photo) },
  ];
  await host(tooLarge).writeSr(join(folder, 'memory.sr'));
  await page.locator('h1', { hasText: 'fail' }).waitFor();
});
