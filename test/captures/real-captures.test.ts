/** Captures that other people made, checked against sigrok-cli and what their authors state. */
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type TestContext } from 'vitest';
import { openCapture } from '../../captures/open.ts';
import { describeCapture } from '../../decoders/report/capture-summary.ts';
import { requireOutsideCapture, requireTool } from '../environment.ts';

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

test('a .sal gets the name of the export to make', async (context) => {
  const path = requireOutsideCapture(context, 'corpus/velo500.sal');
  await expect(openCapture(path)).rejects.toThrow(/Export Raw Data/);
});
