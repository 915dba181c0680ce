import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { renderCsv, renderHtml, renderMarkdown } from '../../../cli/reports/index.ts';
import { analyze } from '../../../decoders/analyze.ts';
import type { Command } from '../../../decoders/report/report.ts';
import { requireOutsideCapture, requireTool } from '../../environment.ts';

const folder = mkdtempSync(join(tmpdir(), 'panelscope-'));
afterAll(() => {
  rmSync(folder, { recursive: true });
});

interface Host {
  mode: number;
  csHigh?: boolean;
  /** In samples, from the launching edge to the change of SDA. Half a cycle has eight. */
  delay?: number;
  names?: string;
}

/** A simulated SPI master. A transfer to another chip leaves CS alone. */
function capture(transfers: (number[] | { other: number[] })[], host: Host): string {
  const { mode, csHigh = false, delay = 0, names = 'CS,SCK,MOSI' } = host;
  const [idle, phase] = [mode >> 1, mode & 1];
  const rows: number[][] = [];
  const hold = (samples: number, selected: boolean, scl: number) => {
    for (let i = 0; i < samples; i++) rows.push([Number(selected === csHigh), scl]);
  };
  const launches = new Map<number, number>();
  hold(30, false, idle);
  for (const transfer of transfers) {
    const ours = Array.isArray(transfer);
    hold(12, ours, idle);
    for (const byte of ours ? transfer : transfer.other) {
      for (let bit = 7; bit >= 0; bit--) {
        launches.set(rows.length + delay, (byte >> bit) & 1);
        hold(8, ours, idle ^ phase);
        hold(8, ours, idle ^ phase ^ 1);
      }
    }
    hold(12, ours, idle);
    hold(40, false, idle);
  }
  let sda = 0;
  const lines = rows.map((row, at) => `${at}e-7,${row.join()},${(sda = launches.get(at) ?? sda)}`);
  const path = join(folder, 'spi.csv');
  writeFileSync(path, `Time [s],${names}\n${lines.join('\n')}\n`);
  return path;
}

const bytesIn = ({ bytes, word, bits }: Command) =>
  bytes ?? [...Buffer.from((word ?? 0).toString(16).padStart(bits / 4, '0'), 'hex')];

describe('the serial format, without a panel', () => {
  it('reads any bytes in all four SPI modes, with either level of CS', async () => {
    const transfers = fc.array(fc.array(fc.nat(255), { minLength: 1, maxLength: 9 }), {
      maxLength: 3,
    });
    const host = fc.record({ mode: fc.nat(3), csHigh: fc.boolean(), delay: fc.nat(4) });
    const property = fc.asyncProperty(transfers, host, async (more, how) => {
      const sent = [[0x35], ...more];
      const { commands } = await analyze(capture(sent, how));
      expect(commands.map(bytesIn)).toEqual(sent);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('says what it found, and lets the user overrule the edge', async () => {
    const path = capture([[0x35], [0x35]], { mode: 1, csHigh: true, delay: 1 });
    expect((await analyze(path)).assumptions.join()).toMatch(/SCL falls.*active high/);
    const { commands, assumptions } = await analyze(path, { spiMode: 0 });
    expect(commands[1].word).toBe(0x9a);
    expect(assumptions.join()).not.toMatch(/SCL falls/);
  });

  it('is not misled by SDA that runs ahead of its edge, or by traffic to other chips', async () => {
    const other = { other: [1, 2, 3, 4, 5, 6] };
    const report = await analyze(capture([other, [0x35], other, [0x5a]], { mode: 0, delay: -1 }));
    expect(report.commands.map(({ word }) => word)).toEqual([0x35, 0x5a]);
    expect(report.assumptions).toEqual([]);
  });

  it('finds an active-high CS among unnamed channels', async () => {
    const sent = [
      [0x35, 0x11],
      [0x5a, 0x93],
      [0xc4, 0x27],
    ];
    const { commands } = await analyze(capture(sent, { mode: 2, csHigh: true, names: 'D0,D1,D2' }));
    expect(commands.map(bytesIn)).toEqual(sent);
  });

  it.for([
    [
      'sigrok-dumps/spi_0x35_cpol1_cpha1_trigger_cs_falling_ok.sr',
      'clk=CLK:mosi=MOSI:cs=CS#:cpol=1:cpha=1',
    ],
    [
      'sigrok-dumps/spi_0x5a_cpol0_cpha0_trigger_cs_rising_csactivehigh_ok.sr',
      'clk=CLK:mosi=MOSI:cs=CS#:cs_polarity=active-high',
    ],
    ['sigrok-dumps/adxl345_axis.sr', 'clk=0:mosi=1:cs=3:cpol=1:cpha=1'],
  ])('reads the bytes that sigrok-cli reads in %s', async ([file, pins], context) => {
    const path = requireOutsideCapture(context, `corpus/${file}`);
    const args = ['-i', path, '-P', `spi:${pins}`, '-A', 'spi=mosi-data'];
    const output = execFileSync(requireTool(context, 'sigrok-cli'), args, { encoding: 'utf8' });
    const expected = [...output.matchAll(/: (\w+)$/gm)].map(([, byte]) => parseInt(byte, 16));
    const { commands } = await analyze(path);
    expect(expected.length).toBeGreaterThan(1);
    expect(commands.filter(({ accepted }) => accepted).flatMap(bytesIn)).toEqual(expected);
  });
});

describe('a transfer', () => {
  it('shows its bytes in every report, however long it is', async () => {
    const report = await analyze(capture([[1, 2, 3, 4, 5, 6, 7, 0xab, 0xcd]], { mode: 0 }));
    for (const render of [renderCsv, renderHtml, renderMarkdown])
      expect(render(report)).toContain('01 02 03 04 05 06 07 AB CD');
  });

  it('says that SDA is missing', async () => {
    const { commands } = await analyze(capture([[0x35]], { mode: 0 }), { map: 'sda=none' });
    expect(commands).toMatchObject([
      { word: null, notes: [expect.stringContaining('SDA is not')] },
    ]);
  });

  it('is timed by its first clock where CS starts active', async () => {
    const { commands } = await analyze(capture([[0x35]], { mode: 0 }), { fromNs: 3200 });
    expect(commands[0].timeNs).toBeCloseTo((30 + 12 + 8) * 100);
  });
});
