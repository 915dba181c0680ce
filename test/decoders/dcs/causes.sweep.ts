import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  colourBars,
  DCS,
  draw,
  init,
  menu,
  noise,
  packed,
  photo,
  type Step,
  textConsole,
  windowOf,
} from '../../board/index.ts';
import { analyzeHost, PICTURE, SIZE } from './analyze-host.ts';

const drawn = draw(PICTURE, SIZE);
const write = (pixels = packed(PICTURE)) => ({ command: DCS.RAMWR, pixels });
const without = (opcode: number) =>
  init().filter((step) => !('command' in step && step.command === opcode));
const swapped = (bytes: Uint8Array) => bytes.map((_, at) => bytes[at ^ 1]);
const panel = 'st7789v';

describe('a fault is the first cause, with its effect and its fix', () => {
  it.each<[string, Step[], string, string, object?, object?]>([
    ['no SLPOUT', [...without(DCS.SLPOUT), ...drawn], 'fail power.standby', 'SLPOUT (11)'],
    [
      'no DISPON',
      [...without(DCS.DISPON), ...drawn, { waitMs: 300 }],
      'fail power.blank',
      'DISPON (29)',
    ],
    ['no DISPON yet', [...without(DCS.DISPON), ...drawn], 'warn power.blank', 'DISPON (29)'],
    [
      'a reset after the init',
      [...init(), { command: DCS.SWRESET }, { waitMs: 150 }, ...drawn, { waitMs: 300 }],
      'fail power.standby',
      'SLPOUT (11)',
    ],
    [
      'no DISPON, and no reset to be seen',
      [...without(DCS.DISPON).slice(1), ...drawn],
      'warn power.blank',
      'DISPON (29)',
    ],
    [
      'the depth of power-on, which SWRESET keeps',
      [...without(DCS.COLMOD).with(0, { command: DCS.SWRESET }), ...drawn],
      'warn dcs.pixel_format',
      'COLMOD (3A 65)',
    ],
    [
      'a red fill, low byte first',
      [
        ...init(),
        ...windowOf(SIZE),
        write(new Uint8Array(2400).map((_, at) => (at % 2 ? 0xf8 : 0))),
      ],
      'warn dcs.byte_order',
      'red is F8 00',
    ],
    [
      'a window one too large at the memory’s edge',
      [...init(), ...windowOf({ x: 200, width: 41, height: 31 }), write()],
      'fail dcs.window',
      'its size, less one',
    ],
    [
      'SPI mode 2, with no panel',
      [...init(), ...drawn],
      'warn spi.sda_hold',
      'SPI mode 0 or 3',
      { panel: undefined },
      { spiMode: 2 },
    ],
    ...['st7735', 'ili9488'].map((id): [string, Step[], string, string, object, object] => [
      `SPI mode 2, on an ${id}`,
      [...init({ depth: 18 }), ...draw(PICTURE, SIZE, 18)],
      'fail spi.sda_hold',
      'SPI mode 0 or 3',
      { panel: id },
      { spiMode: 2 },
    ]),
    ['no reset', [...init().slice(1), ...drawn], 'warn power.reset', 'SWRESET (01)'],
    [
      'no wait after SLPOUT',
      [...init().toSpliced(3, 1, { waitMs: 1 }), ...drawn],
      'dcs.wait',
      'Wait 5 ms or more after SLPOUT',
    ],
    [
      'the depth of a reset',
      [...without(DCS.COLMOD), ...drawn],
      'fail dcs.pixel_format',
      'COLMOD (3A 65)',
    ],
    [
      'a depth that SPI lacks',
      [...init(), ...drawn],
      'fail dcs.pixel_format',
      'COLMOD (3A 56) and 3 bytes',
      { panel: 'ili9488' },
    ],
    [
      'the low byte first',
      [...init(), ...windowOf(SIZE), write(swapped(packed(photo(40, 30))))],
      'warn dcs.byte_order',
      'red is F8 00',
    ],
    [
      'a window one too large',
      [...init(), ...windowOf({ width: 41, height: 31 }), write()],
      'fail dcs.window',
      'CASET (2A 00 00 00 27) and RASET (2B 00 00 00 1D)',
    ],
    [
      'a window one too small',
      [...init(), ...windowOf({ width: 39, height: 29 }), write()],
      'fail dcs.window',
      'CASET (2A 00 00 00 27)',
    ],
    [
      'a size for an end',
      [...init(), ...windowOf({ x: 100, width: -59, height: 30 }), write()],
      'fail dcs.window',
      'not the width',
    ],
    [
      'landscape without MV',
      [...init(), ...draw(PICTURE, { ...SIZE, x: 220 })],
      'fail dcs.window',
      'MADCTL (36 60)',
    ],
    [
      'no offset when turned over',
      [...init({ madctl: 0xc0 }), ...drawn],
      'fail dcs.window',
      'RASET (2B 01 22 01 3F)',
      { glass: '40x30+200+0' },
    ],
    [
      'a parameter too many',
      [...init(), { command: DCS.MADCTL, data: [0, 0x3a] }],
      'warn dcs.parameters',
      'MADCTL (36 00)',
    ],
    [
      'a stray edge with CS tied low',
      [...init().toSpliced(2, 0, { strayClocks: 1 }), ...drawn],
      'fail dcs.alignment',
      'mode 3',
      {},
      { cs: 'never' },
    ],
    [
      'the same in 9-bit words',
      [...init().toSpliced(2, 0, { strayClocks: 2 }), ...drawn],
      'fail dcs.alignment',
      'Wire CS',
      {},
      { cs: 'never', bus: '3-line' },
    ],
    [
      'a stray edge later on',
      [...init(), ...drawn, { strayClocks: 1 }, ...drawn],
      'fail dcs.alignment',
      'Wire CS',
      {},
      { cs: 'never' },
    ],
    [
      'CS rising within a byte',
      [...init(), ...windowOf(SIZE), { ...write(), csEarly: 11 }],
      'fail spi.length',
      'no longer busy',
    ],
    [
      'CS rising two bytes early',
      [...init(), ...windowOf(SIZE), { ...write(), csEarly: 16 }],
      'warn spi.length',
      'no longer busy',
    ],
    [
      'SPI mode 2',
      [...init(), ...drawn],
      'fail spi.sda_hold',
      'SPI mode 0 or 3',
      {},
      { spiMode: 2 },
    ],
    [
      'a fast strobe',
      [...init(), ...drawn],
      'warn wr.cycle',
      'Run WR at 15 MHz',
      {},
      { bus: '8080', clockHz: 20e6 },
    ],
    [
      'a late lane',
      [...init(), ...drawn],
      'data.setup',
      'as WR falls',
      {},
      { bus: '8080', setupNs: { d3: 4 } },
    ],
  ])('%s', async (_, script, cause, fix, options = {}, host = {}) => {
    const { report, fixes } = await analyzeHost(
      { script, ...host },
      { panel, ...options },
      { sampleRateHz: 500e6 },
    );
    const [{ status, id, effect, checks }] = report.causes;
    expect([`${status} ${id}`, fixes, effect]).toEqual([
      expect.stringContaining(cause),
      expect.stringContaining(fix),
      expect.any(String),
    ]);
    expect(report.checks[checks[0]].places).not.toEqual([]);
    if (id === 'data.setup') expect(report.checks[checks[0]].signals).toEqual(['d3']);
  });
});

describe('what working boards do is no fault', () => {
  it.each<[string, Step[]]>([
    [
      'a fill of twice the window',
      [...windowOf(SIZE), write(Uint8Array.of(...packed(PICTURE), ...packed(PICTURE)))],
    ],
    [
      'a window past the memory that is never filled',
      [...windowOf({ width: 241, height: 321 }), ...drawn],
    ],
    [
      'one pixel through a window of four',
      [...windowOf({ width: 2, height: 2 }), write(Uint8Array.of(1, 2))],
    ],
    ['three quarters of a window', [...windowOf({ width: 40, height: 40 }), write()]],
    ['a new start with the old end', [...drawn, { command: DCS.CASET, data: [0, 0] }, write()]],
    [
      'commands that no datasheet lists',
      [{ command: 0xf1, data: [1, 2, 3] }, { command: 0x35 }, ...drawn],
    ],
    [
      'a red fill',
      [...windowOf(SIZE), write(new Uint8Array(2400).map((_, at) => (at % 2 ? 0 : 0xf8)))],
    ],
    ['a shut-down', [...drawn, { command: DCS.DISPOFF }, { command: DCS.SLPIN }, { waitMs: 300 }]],
    ['drawing in the dark', [{ command: DCS.DISPOFF }, ...drawn, { command: DCS.DISPON }]],
  ])('%s', async (_, steps) => {
    expect((await analyzeHost({ script: [...init(), ...steps] }, { panel })).problems).toEqual([]);
  });

  it('a turned picture with no offset, which is only noted while the glass is unknown', async () => {
    const script = [
      ...init({ madctl: 0xc0 }),
      ...draw(menu(240, 120), { width: 240, height: 120 }),
    ];
    const { problems, report } = await analyzeHost({ bus: '8080', script }, { panel });
    expect([problems, report.notes]).toEqual([[], [expect.stringContaining('rows 200 to 319')]]);
  });

  it.each([0, 3] as const)('CS tied low in mode %i, of which only 0 is noted', async (spiMode) => {
    const { problems, report } = await analyzeHost(
      { cs: 'never', spiMode, script: init() },
      { panel },
    );
    expect([problems, report.notes?.join().includes('use SPI mode 3')]).toEqual([
      [],
      spiMode === 0,
    ]);
  });

  it('a wait of 10 ms after SLPOUT, which is only noted', async () => {
    const { problems, report } = await analyzeHost(
      { script: init().toSpliced(3, 1, { waitMs: 10 }) },
      { panel },
    );
    expect([problems, report.notes]).toEqual([
      [],
      [expect.stringContaining('waits 10 ms after SLPOUT')],
    ]);
  });

  it.each(Object.entries({ colourBars, menu, photo, textConsole, noise: noise(1) }))(
    'a picture of %s',
    async (_, picture) => {
      const script = [...init(), ...draw(picture(96, 72), { width: 96, height: 72 })];
      expect((await analyzeHost({ bus: '8080', script }, { panel })).problems).toEqual([]);
    },
  );
});

describe('the capture is blamed before the board', () => {
  it('at any sample rate', async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 20, max: 160 }),
      fc.constantFrom('3-line', '4-line', '8080'),
      fc.constantFrom('command', 'never'),
      async (rate, bus, cs) => {
        const { problems } = await analyzeHost(
          { bus, cs, script: [...init(), ...drawn] },
          { panel },
          { sampleRateHz: rate * 1e5 },
        );
        expect(problems.filter((problem) => problem.startsWith('fail'))).toEqual([]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('where it may have begun after SLPOUT', async () => {
    const { report, problems, fixes } = await analyzeHost(
      { script: [...init().slice(3), ...drawn] },
      { panel },
    );
    expect([report.verdict, problems, fixes]).toEqual([
      'inconclusive',
      [],
      expect.stringContaining('SLPOUT (11)'),
    ]);
  });

  it('where D/C is not probed', async () => {
    const { report, fixes } = await analyzeHost(
      { script: [...init(), ...drawn] },
      { panel },
      { probes: ['cs', 'scl', 'sda'] },
    );
    expect([report.verdict, fixes]).toEqual(['inconclusive', expect.stringContaining('probe D/C')]);
  });
});
