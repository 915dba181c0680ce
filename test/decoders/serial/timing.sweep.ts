import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { builtInPanels } from '../../../decoders/panels/load.ts';
import type { Limit, Panel } from '../../../decoders/panels/panel.ts';
import { type Board, type SerialTiming, simulate, TIDY } from '../../board/index.ts';
import { runBus } from './run-bus.ts';

/** Host timings that give each parameter the value `x`, in nanoseconds or per cent. */
const HOSTS: Record<string, (x: number) => Partial<SerialTiming>> = {
  'spi.sda_setup': (x) => ({ sdaSetupNs: x }),
  'spi.sda_hold': (x) => ({ sdaSetupNs: 1000 - x, csSetupNs: 1000 }),
  'spi.cs_setup': (x) => ({ csSetupNs: x }),
  'spi.cs_hold': (x) => ({ csHoldNs: x }),
  'spi.cs_high': (x) => ({ csHighNs: x }),
  'spi.scl_high': (x) => ({ sclHighNs: x }),
  'spi.scl_low': (x) => ({ sclLowNs: x }),
  'spi.scl_period': (x) => ({ sclHighNs: x / 2, sclLowNs: x / 2, sdaSetupNs: x / 2 }),
  'spi.scl_duty': (x) => ({ sclHighNs: 10 * x, sclLowNs: 1000 - 10 * x }),
  'spi.cs_to_vsync': () => ({}),
  'power.reset': () => ({}),
};

async function checkAt(
  panel: Panel,
  { parameter }: Limit,
  x: number,
  sampleRateHz: number | 'exact',
  phase = 0,
) {
  const bits = panel.serial?.word.length ?? 0;
  const board: Board = {
    serial: [0x0055, 0x0055].map((word) => ({ word, bits })),
    untidiness: TIDY,
    serialTiming: HOSTS[parameter](x),
    reset: parameter === 'power.reset' ? { ns: x } : undefined,
  };
  const firstCsRiseNs = 2000 + 600 + (bits - 1) * 1000 + 900;
  const { capture } = simulate(board, { sampleRateHz, phase });
  const vsyncNs = [
    firstCsRiseNs + x - (sampleRateHz === 'exact' ? 0 : (phase - 0.5) * (1e9 / sampleRateHz)),
  ];
  return (await runBus(capture, { panel: panel.id, vsyncNs })).check(parameter);
}

const bounds = (await builtInPanels())
  .filter(({ serial }) => serial)
  .flatMap((panel) =>
    panel.limits
      .filter(({ parameter }) => parameter.startsWith('spi.') || parameter === 'power.reset')
      .flatMap((limit) =>
        [
          { bound: limit.min, outwards: -1 },
          { bound: limit.max, outwards: 1 },
        ].flatMap(({ bound, outwards }) =>
          bound === null
            ? []
            : {
                id: panel.id,
                name: limit.parameter,
                panel,
                limit,
                outwards,
                x: bound * (limit.unit === 'us' ? 1000 : 1),
              },
        ),
      ),
  );

describe('each serial limit of each panel', () => {
  it.each(bounds)(
    '$id $name passes at $x and fails just beyond',
    async ({ panel, limit, x, outwards }) => {
      expect((await checkAt(panel, limit, x, 'exact'))?.status).toBe('pass');
      const broken = await checkAt(panel, limit, x + outwards / 2, 'exact');
      expect(broken).toMatchObject({ status: 'fail', symbol: limit.symbol, source: limit.source });
      expect(broken?.advice.length).toBeGreaterThan(1);
      expect(broken?.places).not.toEqual([]);
    },
  );

  it('never fails when legal, nor passes when illegal, at any rate and phase', async () => {
    const property = fc.asyncProperty(
      fc.constantFrom(...bounds),
      fc.integer({ min: -30, max: 30 }),
      fc.integer({ min: 8, max: 500 }),
      fc.nat(99),
      async ({ panel, limit, x, outwards }, percent, rate, phase) => {
        const check = await checkAt(
          panel,
          limit,
          x * (1 + (outwards * percent) / 100),
          rate * 1e6,
          phase / 100,
        );
        expect(check?.status).not.toBe(percent > 0 ? 'pass' : 'fail');
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('serial timing', () => {
  it('does not hold the panel’s answer to a read against the host', async () => {
    const late = (word: number) =>
      runBus(simulate({ serial: [{ word, sdaSetupNs: 20 }] }).capture, { panel: 'a090vw01' });
    // The address and R/W are all ones, so SDA changes once before them and then only in the data.
    expect((await late(0xff55)).check('spi.sda_setup')?.trials).toBe(1);
    expect((await late(0xfe55)).check('spi.sda_setup')?.trials).toBe(9);
  });

  it('says why a limit was not checked', async () => {
    const { check } = await runBus(simulate({ serial: [0x0007] }).capture, { panel: 'pd050qx1' });
    expect(check('power.reset')).toMatchObject({
      status: 'skipped',
      message: expect.stringContaining('not probed'),
    });
    expect(check('spi.cs_high')).toMatchObject({ status: 'skipped', worst: null });
  });

  it('names the clock rate that would be legal', async () => {
    const board = {
      serial: [0x000f],
      serialTiming: { sclHighNs: 100, sclLowNs: 100, sdaSetupNs: 100 },
    };
    const { check } = await runBus(simulate(board).capture, { panel: 'a024cn02' });
    expect(check('spi.scl_period')?.advice).toContain('Run SCL at 3.1 MHz or less.');
  });
});
