import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openCapture } from '../../../captures/open.ts';

import { changeTicks, stateAt } from '../../../decoders/model/timeline.ts';
import { ANY_VIDEO } from '../../../decoders/panels/limits.ts';
import { loadPanel } from '../../../decoders/panels/load.ts';
import { settingOf } from '../../../decoders/panels/settings.ts';
import { type Analyzer, type Board, simulate, TIDY } from '../../board/index.ts';
import { requireOutsideCapture, requireTool } from '../../environment.ts';
import { FIXTURE } from '../panels/profiles.ts';
import { type BusOptions, runBus } from './run-bus.ts';

function send(
  serial: Board['serial'],
  options: BusOptions = { panel: 'a027dn02' },
  analyzer: Analyzer = {},
) {
  return runBus(simulate({ serial }, { sampleRateHz: 100e6, ...analyzer }).capture, options);
}

describe('with a panel', () => {
  it('names the register, with A6 ahead of R/W', async () => {
    const { commands, statuses } = await send([0x055f, 0xa101, 0x4500]);
    expect(commands).toMatchObject([
      { word: 0x055f, bits: 16, accepted: true, register: 'R5', value: 0x5f, changed: ['STB'] },
      { register: 'R97', access: 'write', value: 1 },
      { register: 'R5', access: 'read', changed: [] },
    ]);
    expect(commands[0].timeNs).toBeCloseTo(2000, -2);
    expect(statuses('spi.length')).toEqual(['pass']);
  });

  it('ignores and fails a short transfer', async () => {
    const { commands, check, registers } = await send([{ word: 0x0750 >> 1, bits: 15 }, 0x055f]);
    expect(commands[0]).toMatchObject({ bits: 15, word: 0x3a8, accepted: false, register: null });
    expect(check('spi.length')).toMatchObject({
      status: 'fail',
      count: 1,
      trials: 2,
      worst: { value: 15 },
    });
    expect(registers.filter(({ basis }) => basis === 'seen')).toMatchObject([{ register: 'R5' }]);
  });

  it.each([
    ['a027dn02', 'R3', 0x0d, true],
    ['a025bn02', 'R13', 0x50, false],
    ['a090vw01', 'R1', 0x0d, false],
    ['a024cn02', 'R0', 0x30d, true],
    ['pd050qx1', 'R13', 0x50, true],
  ])('takes from 24 clocks what the %s keeps', async (panel, register, value, isAssumed) => {
    const { commands, statuses, assumptions } = await send([{ word: 0x030d50, bits: 24 }], {
      panel,
    });
    expect(commands).toMatchObject([{ word: 0x030d50, accepted: true, register, value }]);
    expect(statuses('spi.length')).toEqual(['warn']);
    expect(assumptions.some((text) => text.includes('long transfer'))).toBe(isAssumed);
  });

  it('finds either end of a transfer too long for a number', async () => {
    const serial = [{ word: (0x0750n << 64n) | 0x0d41n, bits: 80 }];
    expect((await send(serial)).commands).toMatchObject([
      { word: null, register: 'R7', value: 0x50 },
    ]);
    expect((await send(serial, { panel: 'a025bn02' })).commands).toMatchObject([
      { register: 'R13', value: 0x41 },
    ]);
    expect((await send(serial, { panel: FIXTURE })).statuses('spi.length')).toEqual(['fail']);
  });

  it('only warns of a CS pulse with no clock', async () => {
    expect((await send([{ word: 0, bits: 0 }, 0x055f])).statuses('spi.length')).toEqual(['warn']);
  });

  it('never holds a cut transfer against the host', async () => {
    const property = fc.asyncProperty(fc.nat(20_000), fc.nat(20_000), async (fromNs, more) => {
      const { commands, checks } = await send([0x040b, 0x0750, 0x055f], {
        panel: 'a027dn02',
        fromNs,
        toNs: 38_000 + more,
      });
      expect(checks.filter(({ status }) => status !== 'pass' && status !== 'skipped')).toEqual([]);
      expect(commands.filter(({ register }) => register === 'R7')).toMatchObject([
        { accepted: true },
      ]);
      for (const { accepted, bits } of commands) expect(!accepted || bits === 16).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('accepts the word of a capture that CS triggered, but not one whose CS never rises', async () => {
    const { commands } = await send([0x0750, 0x055f], {
      panel: 'a027dn02',
      fromNs: 2100,
      toNs: 36_500,
    });
    expect(commands).toMatchObject([
      { register: 'R7', accepted: true, notes: [expect.stringContaining('already low')] },
      { register: 'R5', accepted: false },
    ]);
  });

  it('proves nothing of a legal bus at any sample rate', async () => {
    const panel = await loadPanel('a027dn02');
    const serial = [0x051e, 0x0750, 0x055f].map((word) => ({
      word,
      sclHighNs: 100,
      sclLowNs: 100,
      sdaSetupNs: 100,
      csSetupNs: 200,
      csHoldNs: 200,
    }));
    const property = fc.asyncProperty(
      fc.integer({ min: 10, max: 400 }),
      fc.nat(99),
      async (rate, phase) => {
        const { checks, timeline } = await send(
          serial,
          { panel: panel.id },
          { sampleRateHz: rate * 1e5, phase: phase / 100 },
        );
        expect(checks.filter(({ status }) => status === 'fail')).toEqual([]);
        const power = settingOf(panel, 'power', stateAt(timeline, Infinity), ANY_VIDEO);
        expect(power?.value === 'on' || power?.assumption !== null).toBe(true);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('calls a bit doubtful when SDA changes in the sample of the edge', async () => {
    const { commands, statuses, timeline } = await send([{ word: 0x0750, sdaSetupNs: 1 }]);
    expect(commands[0].notes.join()).toMatch(/doubtful bits/);
    expect(stateAt(timeline, Infinity).fields.HBLK.doubtful).toBe(true);
    expect([statuses('spi.sda_setup'), statuses('spi.sda_hold')]).toEqual([
      ['fail'],
      ['inconclusive'],
    ]);
  });

  it('latches the old level, and skips setup and hold, in a simulation without delays', async () => {
    const serial = [{ word: 0x0750, sdaSetupNs: 1000, csSetupNs: 1500 }];
    const { capture } = simulate({ serial, untidiness: TIDY }, { sampleRateHz: 'exact' });
    const { commands, statuses } = await runBus(capture, { panel: 'a027dn02' });
    expect(commands).toMatchObject([{ word: 0x0750, notes: [] }]);
    expect([statuses('spi.sda_setup'), statuses('spi.sda_hold')]).toEqual([
      ['skipped'],
      ['skipped'],
    ]);
  });

  it('counts words without CS, and says that it did', async () => {
    const { commands, assumptions, check } = await send([0x040b, 0x055f], undefined, {
      probes: ['scl', 'sda'],
    });
    expect(commands.map(({ word }) => word)).toEqual([0x040b, 0x055f]);
    expect(assumptions.join()).toContain('CS is not probed');
    expect(check('spi.cs_high')?.message).toContain('CS is not probed');
  });

  it('gives lengths and times, but no words, without SDA', async () => {
    const { commands, statuses } = await send([0x055f], undefined, { probes: ['cs', 'scl'] });
    expect(commands).toMatchObject([{ bits: 16, word: null, register: null }]);
    expect([statuses('spi.scl_high'), statuses('spi.sda_setup')]).toEqual([['pass'], ['skipped']]);
  });

  it('gives the same result wherever blocks end', async () => {
    const transfer = fc.record({
      word: fc.nat(0xffff),
      bits: fc.constantFrom(0, 15, 16, 16, 24),
      sdaSetupNs: fc.constantFrom(3, 400),
    });
    const property = fc.asyncProperty(
      fc.array(transfer, { maxLength: 6 }),
      fc.integer({ min: 1, max: 40 }),
      async (serial, blockSize) => {
        const board = { serial: [1, ...serial], reset: { ns: 3000, atNs: 30_000 } };
        const [whole, pieces] = await Promise.all(
          [{}, { blockSize }].map(async (analyzer) => {
            const { commands, registers, checks, timeline } = await runBus(
              simulate(board, analyzer).capture,
              { panel: 'a090vw01' },
            );
            return {
              commands,
              registers,
              checks,
              changes: changeTicks(timeline, { tick: 0, endTick: Infinity }),
            };
          }),
        );
        expect(pieces).toEqual(whole);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('without a panel', () => {
  it('lists whole transfers, or words of the given length, and judges nothing', async () => {
    const serial = [{ word: 0b010110000_100000001_101, bits: 21 }];
    const whole = await send(serial, {});
    expect(whole.commands).toMatchObject([
      { bits: 21, word: serial[0].word, accepted: true, register: null },
    ]);
    expect(new Set(whole.checks.map(({ status }) => status))).toEqual(new Set(['skipped']));
    expect(whole.check('spi.scl_high')?.worst?.value).toBe(500);
    expect((await send(serial, { spiBits: 9 })).commands).toMatchObject([
      { bits: 9, word: 0x0b0, accepted: true },
      { bits: 9, word: 0x101, accepted: true },
      { bits: 3, word: 0b101, accepted: false },
    ]);
  });

  it('lists only the first and the last words when a clock is mapped as SCL', async () => {
    const serial = [{ word: 1, bits: 2 * 51_000 }];
    const { commands, leftOut } = await send(serial, { spiBits: 2 }, { sampleRateHz: 10e6 });
    expect([commands.length, leftOut, commands.at(-1)?.word]).toEqual([50_100, 900, 1]);
  });

  it.for([
    { file: 'max7219.sr', pins: 'clk=CLK:mosi=MOSI:cs=CS#', spiBits: 16 },
    { file: 'r0ket_nokia_1200_short.sr', pins: 'clk=SCK:mosi=SDA:cs=CS#', spiBits: 9 },
  ])(
    'reads the words that sigrok-cli reads in $file',

    async ({ file, pins, spiBits }, context) => {
      const path = requireOutsideCapture(context, `corpus/sigrok-dumps/${file}`);
      const args = ['-i', path, '-P', `spi:${pins}:wordsize=${spiBits}`, '-A', 'spi=mosi-data'];
      const output = execFileSync(requireTool(context, 'sigrok-cli'), args, { encoding: 'utf8' });
      const expected = [...output.matchAll(/: (\w+)$/gm)].map(([, word]) => parseInt(word, 16));
      const capture = await openCapture(path);
      const { commands } = await runBus(capture, { spiBits });
      await capture.close();
      expect(expected.length).toBeGreaterThan(20);
      expect(commands.filter(({ accepted }) => accepted).map(({ word }) => word)).toEqual(expected);
    },
  );
});
