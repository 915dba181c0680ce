/** Captures that other people made, checked against sigrok-cli and what their authors state. */
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type TestContext } from 'vitest';
import { openCapture } from '../../captures/open.ts';
import { describeCapture } from '../../decoders/report/capture-summary.ts';
import { requireOutsideCapture, requireTool } from '../environment.ts';
import { readAll } from './reading.ts';

async function summaryOf(context: TestContext, name: string) {
  return describeCapture(await openCapture(requireOutsideCapture(context, join('corpus', name))));
}

test('every session has the rate, length and edges that sigrok-cli reads from it', async (context) => {
  const corpus = requireOutsideCapture(context, 'corpus');
  const sigrok = requireTool(context, 'sigrok-cli');
  const names = readdirSync(corpus, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.sr'),
  );
  expect(names.length).toBeGreaterThan(10);
  for (const name of names) {
    const summary = await summaryOf(context, name);
    expect(summary.partial).toBe(false);
    if ((summary.samples ?? 0) > 1e8) continue;
    const shown = execFileSync(sigrok, ['-i', join(corpus, name), '--show'], {
      encoding: 'utf8',
      stdio: 'pipe',
    });
    const stated = (label: string): number =>
      Number(new RegExp(`${label}: (\\d+)`).exec(shown)?.[1] ?? 0);
    expect([name, summary.sampleRateHz ?? 0, summary.samples]).toEqual([
      name,
      stated('Samplerate'),
      stated('Logic sample count'),
    ]);

    const [{ name: first, edges }] = summary.channels;
    const bit = [...shown.matchAll(/^- (.*): logic$/gm)].findIndex((match) => match[1] === first);
    const bytes = execFileSync(sigrok, ['-i', join(corpus, name), '-O', 'binary'], {
      maxBuffer: 1e9,
      stdio: 'pipe',
    });
    const unit = stated('Logic unitsize');
    let counted = 0;
    for (let at = unit + (bit >> 3); at < bytes.length; at += unit)
      counted += ((bytes[at] ^ bytes[at - unit]) >> (bit & 7)) & 1;
    expect([name, edges]).toEqual([name, counted]);
  }
});

test.for([
  ['velo500', { format: 'saleae-binary', timeBase: 'inferred', sampleRateHz: 25e6 }],
  ['logic2-iso-times.csv', { format: 'saleae-csv', timeBase: 'inferred' }],
  ['dsview-v2-spi.dsl', { sampleRateHz: 40e6, samples: 154_686_784 }],
  [
    'dsview-v3-mfm.dsl',
    { sampleRateHz: 100e6, channels: [{ name: '0' }, { edges: 0 }, { edges: 0 }] },
  ],
  ['sigrok-jtag.vcd', { timeBase: 'stated', sampleRateHz: 8e6 }],
  ['sigrok-dumps/chronovu_la8_spiflash_read16.vcd', { timeBase: 'inferred', sampleRateHz: 100e6 }],
  ['vivado-ila.vcd', { timeBase: 'per-clock', durationNs: null }],
  ['signaltap.csv', { format: 'signaltap-csv', timeBase: 'per-clock' }],
] as const)('%s opens', async ([name, expected], context) => {
  expect(await summaryOf(context, name)).toMatchObject({ ...expected, partial: false });
});

test('a trimmed .sal of version 1 has the edges that its author decoded', async (context) => {
  const { channels, partial } = await summaryOf(context, 'printer-lcd.sal');
  expect([partial, channels.map(({ name, edges }) => `${name}: ${edges}`)]).toEqual([
    false,
    ['Channel 0: 2378', 'Channel 2: 0', 'Channel 4: 1990', 'Channel 5: 15920', 'Channel 6: 30'],
  ]);
});

test('a .sal of version 3 holds the edges that Logic 2 exported from it', async (context) => {
  const [session, exported] = await Promise.all(
    ['velo500.sal', 'velo500'].map((name) =>
      openCapture(requireOutsideCapture(context, join('corpus', name))),
    ),
  );
  const { channels } = await describeCapture(session);
  expect([channels[6], session.damage]).toEqual([{ name: 'CLK', edges: 12_761_225 }, null]);
  const { changes, endTick } = await readAll(exported);
  // The export's header says that it begins at 2.254577 s.
  const fromTick = Math.round(2.254577 * 25e6);
  const part = await readAll(session, undefined, { fromTick, toTick: fromTick + endTick });
  const shifted = part.changes.map(([tick, levels]) => [tick - fromTick, levels]);
  expect([changes.length > 400_000, shifted.join() === changes.join()]).toEqual([true, true]);
});
