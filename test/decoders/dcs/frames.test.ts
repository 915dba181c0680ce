import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openMemoryFrames } from '../../../decoders/index.ts';
import {
  DCS,
  draw,
  init,
  packed,
  simulateDcs,
  type Step,
  sunset,
  windowOf,
} from '../../board/index.ts';
import { difference } from '../analyze-board.ts';
import { analyzeHost, PICTURE, pictureAt, SIZE } from './analyze-host.ts';

const RED = [255, 0, 0];
const flat = (colour: number[], pixels: number) =>
  Uint8Array.from(Array(pixels).fill(colour).flat());
const dot = (x: number, y: number, colour = RED) =>
  draw(flat(colour, 1), { x, y, width: 1, height: 1 });
const at = ({ width, rgb }, x: number, y: number) => [
  ...rgb.subarray(3 * (y * width + x), 3 * (y * width + x + 1)),
];
const bands = (gapMs: number): Step[] =>
  [0, 10, 20].flatMap((y) => [
    ...draw(PICTURE.subarray(120 * y, 120 * (y + 10)), { y, width: 40, height: 10 }),
    { waitMs: gapMs },
  ]);

describe('pixels', () => {
  it.each([3, 12, 16, 18, 24] as const)('of %i bits come back', async (depth) => {
    const { last, report } = await analyzeHost({
      script: [...init({ depth }), ...draw(PICTURE, { ...SIZE, x: 2, y: 1 }, depth)],
    });
    expect(difference(last, pictureAt(depth))).toBeLessThanOrEqual(1);
    expect(report.commandBus?.drawing).toMatchObject({
      pixels: 1200,
      bitsPerPixel: depth,
      extent: { ...SIZE, x: 2, y: 1 },
    });
  });

  it.each([12, 16, 18] as const)(
    'of %i bits are told by their window where the init is missed',
    async (depth) => {
      const { last, report } = await analyzeHost({ script: draw(PICTURE, SIZE, depth) });
      expect(difference(last, pictureAt(depth))).toBeLessThanOrEqual(1);
      expect([report.commands[2].pixels, report.assumptions.join()]).toEqual([
        1200,
        expect.stringContaining(`${depth} bits`),
      ]);
    },
  );

  it('go on under RAMWRC, which drops an unfinished one', async () => {
    const bytes = packed(PICTURE);
    const writes = [
      { command: DCS.RAMWR, pixels: bytes.subarray(0, 501) },
      { command: DCS.RAMWRC, pixels: bytes.subarray(500) },
    ];
    const { frames } = await analyzeHost({ script: [...init(), ...windowOf(SIZE), ...writes] });
    expect(frames.map((frame) => difference(frame, pictureAt()) <= 1)).toEqual([true]);
  });

  it.each([DCS.RAMWR, DCS.RAMWRC])(
    'of an opening write, %i, are left out if its window is missed',
    async (command) => {
      const script = [
        { command, pixels: packed(flat(RED, 500)) },
        ...draw(PICTURE, { ...SIZE, x: 9, y: 9 }),
      ];
      const { frames, report } = await analyzeHost({ script });
      expect(frames.map((frame) => difference(frame, pictureAt()) <= 1)).toEqual([true]);
      expect(report.notes).toEqual([expect.stringContaining('1,000 data words cannot be placed')]);
    },
  );

  it('know where they were sent, in a frame that is fetched alone', async () => {
    const script = [
      ...init(),
      ...draw(PICTURE, SIZE),
      { waitMs: 20 },
      ...dot(5, 6),
      { waitMs: 20 },
      ...dot(5, 6, [0, 0, 255]),
    ];
    const { report } = await analyzeHost({ script, tidy: true });
    const [first, second] = report.commands
      .filter(({ pixels }) => pixels)
      .map(({ timeNs }) => Math.round((timeNs ?? 0) / 20));
    const frames = await openMemoryFrames(
      simulateDcs({ bus: '4-line', script, tidy: true }).capture,
    );
    const frame = await frames.fetch(1);
    expect([
      frames.count,
      at(frame, 5, 6),
      frame.sourceOf(5, 6)?.commandTick,
      frame.sourceOf(40, 0),
    ]).toEqual([3, RED, second, null]);
    // The command, a pause of two clocks for D/C, and then the fourth byte: ten samples a clock.
    expect(frame.sourceOf(1, 0)).toEqual({
      commandTick: first,
      tick: expect.closeTo(first + 10 * (8 + 2 + 24), -1),
    });
    await expect(frames.fetch(3)).rejects.toThrow('It has 3');
  });
});

describe('a new frame begins', () => {
  it.each<[string, Step[], number]>([
    ['with each whole screen', [1, 2, 3].flatMap(() => draw(PICTURE, SIZE)), 3],
    [
      'with each round of one endless write',
      [...windowOf(SIZE), { command: DCS.RAMWR, pixels: packed(flat(RED, 3600)) }],
      3,
    ],
    ['after the last band, however slowly they come', [...bands(30), ...bands(30)], 2],
    [
      'with each update that follows a rest',
      [...dot(1, 1), ...dot(9, 3), { waitMs: 15 }, ...dot(4, 4)],
      2,
    ],
    [
      'not for what is drawn over a fresh background',
      [...draw(PICTURE, SIZE), ...dot(3, 3), ...dot(4, 3), ...dot(3, 3)],
      1,
    ],
    ['not for a write with no pixels', [...dot(1, 1), { waitMs: 50 }, { command: DCS.RAMWR }], 1],
  ])('%s', async (_, steps, count) => {
    const { frames, problems } = await analyzeHost(
      { script: [...init(), ...steps] },
      { panel: 'st7789v' },
    );
    expect([frames.map(({ complete }) => complete), problems]).toEqual([
      Array(count).fill(true),
      [],
    ]);
  });

  it('and the last is incomplete only if the capture ends within a write', async () => {
    const property = fc.asyncProperty(
      fc.constantFrom('command', 'word', 'never'),
      fc.integer({ min: 200_000, max: 3_500_000 }),
      async (cs, toNs) => {
        const { frames, problems } = await analyzeHost(
          { cs, script: draw(PICTURE, SIZE) },
          { panel: 'st7789v', toNs },
        );
        expect([frames.map(({ complete }) => complete), problems]).toEqual([[false], []]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });
});

describe('the panel view', () => {
  const glass = async (steps: Step[], options = {}, madctl = 0) =>
    (
      await analyzeHost(
        { script: [...init({ madctl }), ...steps] },
        { panel: 'st7789v', view: 'panel', ...options },
      )
    ).last;

  // The ILI9341's table of physical pointers: exchange first, and then mirror the memory's own axes.
  it.each([
    [0x00, 5, 9],
    [0x40, 234, 9],
    [0x80, 5, 310],
    [0x20, 9, 5],
    [0x60, 230, 5],
    [0xa0, 9, 314],
  ])('puts column 5, row 9 where MADCTL %i says', async (madctl, x, y) => {
    expect(at(await glass(dot(5, 9), {}, madctl), x, y)).toEqual(RED);
  });

  it.each<[string, Step[], object, number[]]>([
    ['BGR', [{ command: DCS.MADCTL, data: [0x08] }], {}, [0, 0, 255]],
    [
      'BGR on glass that needs it',
      [{ command: DCS.MADCTL, data: [0x08] }],
      { glass: '240x320,bgr' },
      RED,
    ],
    ['inversion', [{ command: DCS.INVON }], {}, [0, 255, 255]],
    ['no inversion on glass that needs it', [], { glass: '240x320,inverted' }, [0, 255, 255]],
    ['display off', [{ command: DCS.DISPOFF }], {}, [0, 0, 0]],
    ['sleep', [{ command: DCS.SLPIN }], {}, [0, 0, 0]],
  ])('applies %s to what is in memory', async (_, steps, options, colour) => {
    expect(at(await glass([...dot(0, 0), ...steps], options), 0, 0)).toEqual(colour);
  });

  it.each([
    [undefined, /as a negative and with red and blue exchanged.*WxH\+X\+Y,bgr,inverted/],
    ['135x240+52+40', /--glass 135x240\+52\+40,bgr,inverted/],
    ['240x320,bgr,inverted', /^$/],
  ])('says why its colours are not the host’s, with --glass %s', async (glass, note) => {
    const script = [...init({ madctl: 0x08 }), { command: DCS.INVON }, ...dot(60, 60)];
    const { report } = await analyzeHost({ script }, { panel: 'st7789v', glass });
    expect(report.notes.join()).toMatch(note);
  });

  it('scrolls between the fixed areas', async () => {
    const scroll = [
      { command: DCS.VSCRDEF, data: [0, 20, 1, 24, 0, 20] },
      { command: DCS.VSCSAD, data: [0, 100] },
    ];
    const shown = await glass([...dot(0, 5), ...dot(1, 100), ...dot(2, 99), ...scroll]);
    expect([at(shown, 0, 5), at(shown, 1, 20), at(shown, 2, 299)]).toEqual([RED, RED, RED]);
  });

  it('is the glass’s part of the memory', async () => {
    const shown = await glass(draw(PICTURE, { ...SIZE, x: 52, y: 40 }), { glass: '40x30+52+40' });
    expect(difference(shown, pictureAt())).toBeLessThanOrEqual(1);
    await expect(glass([], { glass: '240x240+0+81' })).rejects.toThrow(
      'beyond the 240 × 320 memory',
    );
  });
});

describe('speed and tearing', () => {
  it('gives the frame rate, the load and the idle time', async () => {
    const script = [
      ...init(),
      ...[1, 2, 3].flatMap(() => [{ afterTeMs: 0 }, ...draw(PICTURE, SIZE)]),
    ];
    const { commandBus } = (await analyzeHost({ script, teHz: 50 })).report;
    // 2,400 bytes of 1.6 µs every 20 ms, until the third ends.
    expect(commandBus).toMatchObject({
      clockHz: expect.closeTo(5e6, -5),
      drawing: {
        frameHz: expect.closeTo(50, 1),
        refreshHz: expect.closeTo(50, 1),
        load: expect.closeTo(11.52 / 43.9, 2),
        idleNs: expect.closeTo(32.4e6, -6),
      },
    });
  });

  it('names the updates that a refresh crosses', async () => {
    // A column of 320 rows takes 8.2 ms, and the refresh 19 ms from 1 ms after TE: it is overtaken by a start at 6 ms.
    const column = draw(sunset(8, 320), { width: 8, height: 320 });
    const script = [...init(), ...[0, 6, 15].flatMap((afterTeMs) => [{ afterTeMs }, ...column])];
    const { frames } = (await analyzeHost({ script, teHz: 50 }, { panel: 'st7789v' })).report;
    expect(frames.map(({ memory }) => memory?.canTear)).toEqual([false, true, false]);
  });
});

describe('bounds', () => {
  it('list only some of many commands, and still draw and judge them all', async () => {
    function* script() {
      yield* init();
      for (let n = 0; n < 4800; n++) yield* dot(n % 40, Math.floor(n / 40));
    }
    const { report, last } = await analyzeHost({ bus: '8080', script });
    expect([report.commands.length, report.commandsLeftOut, report.commandBus?.commands]).toEqual([
      10_100, 4304, 14_404,
    ]);
    expect(difference(last, { width: 40, height: 120, rgb: flat(RED, 4800) })).toBe(0);
  });

  it('hold for any window', async () => {
    const byte = fc.constantFrom(0, 1, 7, 8, 0x7f, 0xff);
    const step = fc.record({
      command: fc.constantFrom(...Object.values(DCS)),
      data: fc.array(byte, { maxLength: 7 }),
    });
    const property = fc.asyncProperty(
      fc.array(step, { maxLength: 25 }),
      fc.constantFrom('wire', 'panel'),
      async (steps, view) => {
        const script = [
          ...init(),
          ...steps.flatMap((one) => [one, { command: DCS.RAMWR, data: [1, 2, 3, 4, 5, 6] }]),
        ];
        const { frames, report } = await analyzeHost(
          { bus: '8080', script },
          { panel: 'dcs', view },
        );
        expect(frames).toHaveLength(report.frames.length);
        for (const { width, height, rgb } of frames)
          expect([Math.max(width, height) <= 2048, rgb.length]).toEqual([true, 3 * width * height]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });
});
