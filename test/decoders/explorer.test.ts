/** From a pixel to the words that the simulated host sent for it, and back. */
import { afterAll, describe, expect, test } from 'vitest';
import type { Capture } from '../../captures/capture.ts';
import { Spool } from '../../captures/ranges/spool.ts';
import { slotsOf } from '../../decoders/explorer/channel-groups.ts';
import { clocksIn, explore, type Explorer } from '../../decoders/explorer/explorer.ts';
import { registersAt } from '../../decoders/explorer/registers-at.ts';
import type { AnalyzeOptions } from '../../decoders/options/options.ts';
import {
  type Analyzer,
  atDepth,
  DCS,
  type DcsHost,
  type Depth,
  draw,
  init,
  noise,
  packed,
  simulate,
  simulateDcs,
  TINY,
  type Video,
} from '../board/index.ts';

const spool = new Spool();
afterAll(() => spool.close());

const PIXELS = [
  [0, 0],
  [5, 3],
  [6, 4],
  [15, 11],
];

/** What a bus carried just before a tick, straight from the capture. */
async function wordBefore(capture: Capture, lanes: string[], tick: number): Promise<number> {
  const selection = lanes.map((lane) => capture.channels.findIndex(({ name }) => name === lane));
  for await (const block of capture.read(selection, { fromTick: tick, toTick: tick + 1 }))
    return block.before;
  throw new Error(`the capture has no tick ${tick}`);
}

const D = [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => `D${bit}`);

describe('a raster', () => {
  const video: Video = {
    ...TINY,
    encoding: 'serial-rgb',
    framing: 'sync+de',
    picture: noise(3),
    fields: 3,
  };
  const options = { encoding: 'serial-rgb' } as const;
  const firstComplete = ({ report, pictures }: Explorer) =>
    pictures[report.frames.findIndex(({ complete }) => complete)];

  test.for<[string, Partial<Video>, Analyzer]>([
    ['with syncs and DE', {}, {}],
    ['with DE alone', { framing: 'de' }, {}],
    ['on the falling edge', { edge: 'falling' }, { sampleRateHz: 125e6 }],
    ['in a simulator’s times', {}, { sampleRateHz: 'exact' }],
  ])(
    '%s: a pixel leads to the edges that latched it, and they to it',
    async ([, change, analyzer]) => {
      const board = simulate({ video: { ...video, ...change } }, analyzer);
      const picture = firstComplete(await explore(board.capture, options, spool));
      const { rgb } = board.frame(0);
      expect(picture.draw('wire').rgb).toEqual(rgb);
      for (const [x, y] of PIXELS) {
        const { tick, words } = await picture.originOf('wire', x, y);
        const sent = [...rgb.subarray(3 * (16 * y + x), 3 * (16 * y + x + 1))];
        expect(words.map(({ value }) => value)).toEqual(sent);
        expect(
          await Promise.all(words.map((word) => wordBefore(board.capture, D, word.tick))),
        ).toEqual(sent);
        const clocks =
          (tick * board.capture.timeBase.tickNs - board.lineStartNs(0, video.vStart + y)) * 27e-3;
        expect(Math.abs(clocks - (video.hStart + 3 * x))).toBeLessThan(1);
        for (const word of words)
          expect(await picture.pixelsAt('wire', word.tick)).toEqual({ x, y, width: 1, height: 1 });
        const whole = await picture.pixelsAt('raster', tick);
        expect((await picture.originOf('raster', whole.x, whole.y)).tick).toBe(tick);
      }
    },
  );

  test('a woven frame takes its rows from two fields in turn', async () => {
    const board = simulate({ video: { ...video, linesPerField: 20.5, fields: 4 } });
    const { report, pictures } = await explore(board.capture, { ...options, weave: true }, spool);
    const index = report.frames.findIndex(({ height }) => height === 24);
    const [odd, even] = await Promise.all(
      [6, 7].map((y) => pictures[index].originOf('wire', 2, y)),
    );
    expect(even.place.field - odd.place.field).toBe(1);
    expect(await pictures[index].pixelsAt('wire', even.tick)).toMatchObject({ x: 2, y: 7 });
  });

  test('a clock that carries several pixels marks them all', async () => {
    const mono: Video = { ...video, encoding: 'mono', busBits: 4, activeClocks: 16 };
    const picture = firstComplete(
      await explore(simulate({ video: mono }).capture, { encoding: 'mono' }, spool),
    );
    const { tick, place } = await picture.originOf('wire', 14, 2);
    expect(place.clock).toBe(video.hStart + 3);
    expect(await picture.pixelsAt('wire', tick)).toEqual({ x: 12, y: 2, width: 4, height: 1 });
  });

  test('a folded picture gives the words that were sent, at the time of their clocks', async () => {
    const board = simulate(
      { video: { ...video, fields: 60 } },
      { sampleRateHz: 24e6, driftPpm: 130 },
    );
    const explorer = await explore(board.capture, { ...options, pixelClockHz: 27e6 }, spool);
    const index = explorer.report.frames.findIndex(({ complete, folded }) => complete && folded);
    const { tick, words, place } = await explorer.pictures[index].originOf('wire', 5, 3);
    expect(words.map(({ value }) => value)).toEqual([...board.frame(0).rgb.subarray(159, 162)]);
    expect(place.clock).toBe(video.hStart + 15);
    // At 24 MS/s, two of every nine clocks share a sample.
    for (let x = 0; x < 16; x++) {
      const origin = await explorer.pictures[index].originOf('wire', x, 3);
      expect((await explorer.raster.wordAt(origin.tick)).clock).toBe(video.hStart + 3 * x);
    }
    const count = await clocksIn(explorer, { tick, endTick: tick + 240 });
    expect(count).toEqual({ role: 'dclk', clocks: expect.closeTo(270, 0), isCounted: false });
  });

  test('two cursors count the latching edges between them', async () => {
    const explorer = await explore(simulate({ video }).capture, options, spool);
    const [a, b] = await Promise.all(
      [1, 3].map((y) => firstComplete(explorer).originOf('wire', 0, y)),
    );
    const count = (tick: number, endTick: number) => clocksIn(explorer, { tick, endTick });
    expect(await count(a.tick, b.tick)).toEqual({ role: 'dclk', clocks: 160, isCounted: true });
    expect((await count(a.tick - 1, b.tick)).clocks).toBe(161);
    expect((await count(a.tick, b.tick - 1)).clocks).toBe(159);
    expect((await count(a.tick - 1, a.tick)).clocks).toBeLessThan(0.5);
  });
});

describe('a controller’s memory', () => {
  const [photo, sprite] = [noise(1)(16, 12), noise(2)(4, 2)];
  const exploreHost = (host: DcsHost, options: AnalyzeOptions = {}) =>
    explore(simulateDcs(host).capture, { panel: 'st7789v', ...options }, spool);

  test.for<[DcsHost['bus'], Depth]>([
    ['4-line', 16],
    ['3-line', 18],
    ['4-line', 12],
    ['8080', 16],
  ])('over %s in %i bits: a pixel leads to its words, and they to it', async ([bus, depth]) => {
    const script = [
      ...init({ depth, madctl: 0x60 }),
      ...draw(photo, { x: 3, y: 20, width: 16, height: 12 }, depth),
    ];
    const [picture] = (await exploreHost({ bus, script })).pictures;
    const expected = atDepth(photo, depth);
    expect(picture.draw('wire').rgb.every((level, at) => Math.abs(level - expected[at]) <= 1)).toBe(
      true,
    );
    const bytesEach = { 12: 1.5, 16: 2, 18: 3 }[depth];
    for (const [x, y] of PIXELS) {
      const { tick, words } = await picture.originOf('wire', x, y);
      const from = (16 * y + x) * bytesEach;
      const sent = packed(photo, depth).subarray(Math.floor(from), Math.ceil(from + bytesEach));
      expect(words.map(({ value }) => value)).toEqual([...sent]);
      expect(await picture.pixelsAt('wire', tick)).toEqual({ x, y, width: 1, height: 1 });
      // MADCTL 0x60 exchanges the axes, and counts the memory's 240 columns backwards.
      expect(await picture.pixelsAt('panel', tick)).toMatchObject({ x: 239 - (20 + y), y: 3 + x });
    }
  });

  test('a later frame keeps the writes of an earlier one', async () => {
    const script = [
      ...init(),
      ...draw(photo, { width: 16, height: 12 }),
      { waitMs: 20 },
      ...draw(sprite, { x: 4, y: 3, width: 4, height: 2 }),
    ];
    const [first, second] = (await exploreHost({ bus: '4-line', script })).pictures;
    expect(await second.originOf('wire', 0, 0)).toEqual(await first.originOf('wire', 0, 0));
    expect((await second.originOf('wire', 5, 3)).words.map(({ value }) => value)).toEqual([
      ...packed(sprite).subarray(2, 4),
    ]);
    expect(await second.pixelsAt('wire', (await first.originOf('wire', 5, 3)).tick)).toBeNull();
    expect(await second.originOf('raster', 100, 100)).toBeNull();
  });

  test('its settings are those of the commands so far, and a reset undoes them', async () => {
    const gamma = Array.from({ length: 14 }, (_, at) => at + 1);
    const script = [
      { command: DCS.MADCTL, data: [0x60] },
      { command: 0xe0, data: gamma },
      { command: DCS.SWRESET },
      { waitMs: 6 },
      { command: DCS.MADCTL, data: [0x08] },
    ];
    const { setup, measured } = await exploreHost({ bus: '4-line', script });
    const after = measured.serial.transactions.map(({ endTick }) =>
      registersAt(setup.panel, measured.serial, endTick),
    );
    const hasGamma = after.map((registers) =>
      registers.some(({ parameters }) => parameters.join() === gamma.join()),
    );
    expect(hasGamma).toEqual([false, true, false, false]);
    const madctl = after.map(
      (registers) => registers.find(({ register }) => register === 'MADCTL').value,
    );
    expect([madctl[0], madctl[1], madctl[3]]).toEqual([0x60, 0x60, 0x08]);
  });
});

test('a panel’s registers are those of the writes so far', async () => {
  const { capture } = simulate({ serial: [0x074a, 0x0750, 0x051e] }, { sampleRateHz: 50e6 });
  const { setup, measured } = await explore(capture, { panel: 'a027dn02' }, spool);
  const r7 = [0, ...measured.serial.transactions.map(({ endTick }) => endTick)].map((tick) => {
    const { value, basis } = registersAt(setup.panel, measured.serial, tick).find(
      ({ register }) => register === 'R7',
    );
    return [value, basis];
  });
  expect(r7).toEqual([
    [0x46, 'default'],
    [0x4a, 'seen'],
    [0x50, 'seen'],
    [0x46, 'seen'],
  ]);
});

test('every channel has a slot of its own, and no vector is parted', () => {
  const vector = Array.from({ length: 30 }, (_, significance) => ({
    name: '',
    bus: { name: 'address', significance },
  }));
  const channels = [...Array.from({ length: 5 }, () => ({ name: '' })), ...vector];
  const slots = slotsOf(channels, { dclk: 3, d7: 0, scl: 1 });
  expect(slots.map(({ channel }) => channel).sort((a, b) => a - b)).toEqual([...channels.keys()]);
  expect(new Set(slots.map(({ group, bit }) => `${group} ${bit}`)).size).toBe(channels.length);
  expect(slots.filter(({ channel }) => channel >= 5).map(({ group }) => group)).toEqual(
    vector.map(() => 1),
  );
});
