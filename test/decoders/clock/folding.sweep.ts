/** Fewer than 2.5 samples a clock. The raster is small, so that many fields take little time. */
import { describe, expect, it } from 'vitest';
import { analyze } from '../../../decoders/analyze.ts';
import {
  type Analyzer,
  type Board,
  BT656_NTSC,
  photo,
  pinsOf,
  shifted,
  simulate,
  UPS051,
  type Video,
} from '../../board/index.ts';
import { analyzeBoard, difference, keepIn, statusesOf } from '../analyze-board.ts';
import { A027DN02, cropped } from '../cropped.ts';
import { checkOf, idsWith, OPTIONS, pinOf, SHORT, withSetup } from './boards.ts';

const GREY: Video = {
  encoding: 'grey',
  framing: 'sync',
  clockHz: 27e6,
  clocksPerLine: 430,
  hStart: 50,
  activeClocks: 320,
  linesPerField: 71,
  vStart: 6,
  activeLines: 60,
  vSyncClocks: 1,
  picture: photo,
  fields: 16,
};
const AT_24: Analyzer = { sampleRateHz: 24e6, driftPpm: 37 };

async function run(board: Board, analyzer: Analyzer, options = {}) {
  const frames = [];
  const report = await analyzeBoard(board, analyzer, { ...options, onFrame: keepIn(frames) });
  return { report, frames };
}

const without = (board: Board, pin: string) => pinsOf(board).filter((own) => own !== pin);

describe('with no panel', () => {
  it.each([50e6, 25e6, 24e6, 11e6])(
    'finds the clock and the picture at %d S/s',
    async (sampleRateHz) => {
      const board = { video: { ...GREY, fields: sampleRateHz < 20e6 ? 40 : 16 } };
      const { report, frames } = await run(board, { ...AT_24, sampleRateHz }, { encoding: 'grey' });
      expect(report.video).toMatchObject([
        {
          clock: 'steady',
          clocksPerLine: 430,
          linesPerField: 71,
          hBackPorchRange: { high: 50 },
          vBackPorchRange: { high: 6 },
          hSync: 1,
        },
      ]);
      expect(report.video[0].clockHz / 27e6).toBeCloseTo(1, 3);
      expect(difference(frames.at(-1), simulate(board).frame())).toBe(0);
      const { meanSetupNs } = pinOf(report, 'd1');
      const [rising, falling] = ['rising', 'falling'].map(
        (way) => simulate(board).timingOf('d1', way).setupNs,
      );
      expect(Math.abs(meanSetupNs - (rising + falling) / 2)).toBeLessThan(0.3);
    },
  );

  it.each<[string, Partial<Video>]>([
    ['DE alone', { framing: 'de' }],
    ['interlaced fields', { linesPerField: 71.5, fields: 32 }],
    [
      'the falling edge and high syncs',
      { edge: 'falling', hsyncActive: 'high', vsyncActive: 'high' },
    ],
  ])('folds %s', async (_, own) => {
    const board = { video: { ...GREY, ...own } };
    const { report, frames } = await run(board, AT_24, { encoding: 'grey' });
    expect(report.video).toMatchObject([
      { linesPerField: board.video.linesPerField, latchEdge: own.edge ?? 'rising' },
    ]);
    expect(difference(frames.at(-1), simulate(board).frame())).toBe(0);
  });

  it.each([24e6, 16e6])('finds unnamed channels at %d S/s', async (sampleRateHz) => {
    const board = { video: { ...GREY, fields: 30 } };
    const probes = ['d5', 'vsync', 'd0', 'd7', 'dclk', 'd2', 'd4', 'hsync', 'd1', 'd6', 'd3'];
    const analyzer = { ...AT_24, sampleRateHz, probes, names: 'numbered' };
    const { report } = await run(board, analyzer);
    expect(report.signals).toEqual(simulate(board, analyzer).signals);
  });

  it('finds the unnamed lanes of BT.656 by their folded codes', async () => {
    const video = {
      ...BT656_NTSC,
      clocksPerLine: 430,
      hStart: 110,
      activeClocks: 320,
      linesPerField: 70.5,
      vStart: 7,
      activeLines: 60,
      perField: undefined,
      fields: 4,
      picture: photo,
    };
    const probes = ['d6', 'd3', 'd2', 'd4', 'd7', 'd0', 'd5', 'dclk', 'd1'];
    const { capture, signals } = simulate({ video }, { ...AT_24, probes, names: 'numbered' });
    const report = await analyze(capture, {});
    expect(report.signals).toEqual(signals);
    expect(report.video).toMatchObject([{ framing: 'embedded', clocksPerLine: 430 }]);
    // So few fields leave some codes unseen.
    expect(report.checks.find(({ id }) => id === 'bt656.sequence')).toMatchObject({
      status: 'inconclusive',
      advice: [expect.stringMatching(/half a second/)],
    });
  });

  it.each([
    [2, { hBackPorch: 50 }],
    [6, { hBackPorch: null, hBackPorchRange: { low: 49, high: 51 } }],
  ])(
    'gives the porch where HSYNC is held for 4 ns, with a skew of %d ns',
    async (skewNs, porch) => {
      const video = { ...GREY, framing: 'sync+de', fields: 6 };
      const board = { video, faults: [{ kind: 'hold', pins: ['hsync'], ns: 4 }] };
      expect((await run(board, AT_24, { edge: 'rising', skewNs })).report.video).toMatchObject([
        porch,
      ]);
    },
  );

  it('names two clocks that both fit, and takes the one that it is told', async () => {
    // 1,716 clocks at 27 MHz last as long as 2,860 at 45, and 24 MS/s shows both as 3 MHz.
    const board = { video: { ...SHORT, fields: 6 }, untidiness: { sweeps: [] } };
    const { report } = await run(board, { sampleRateHz: 24e6 });
    expect(report.video).toEqual([]);
    expect(report.causes[0].message).toMatch(/27 MHz or 45 MHz/);
    const told = await run(board, { sampleRateHz: 24e6 }, { pixelClockHz: 27e6 });
    expect(told.report.video[0].clocksPerLine).toBe(1716);
  });

  it('draws what no sample showed in magenta, in frames that are incomplete', async () => {
    const board = {
      video: { ...GREY, perField: (field) => ({ picture: shifted(photo, () => field) }) },
    };
    const drawn = [];
    const onFrame = ({ rgb }) => void drawn.push(rgb.slice());
    const { frames, video } = await analyzeBoard(board, AT_24, { encoding: 'grey', onFrame });
    expect(video).toMatchObject([
      { clocksPerLine: 430, linesPerField: 71, hBackPorchRange: { high: 50 } },
    ]);
    expect(frames.filter(({ complete }) => complete)).toEqual([]);
    const { folded, field } = frames[5];
    const { rgb } = simulate(board).frame(field);
    const reds = [...rgb.keys()].filter((at) => at % 3 === 0);
    const seen = reds.filter((at) => drawn[5][at] === drawn[5][at + 1]);
    expect(folded.fields).toBe(1);
    expect(folded.seenShare).toBeGreaterThan(0.3);
    expect(seen.length / reds.length).toBeCloseTo(folded.seenShare, 3);
    expect(seen.filter((at) => drawn[5][at] !== rgb[at])).toEqual([]);
  });

  it('never mixes two pictures that differ in a few pixels', async () => {
    const marked = (width, height) => photo(width, height).fill(250, 3 * 5000, 3 * 5012);
    const board = {
      video: {
        ...GREY,
        fields: 30,
        perField: (field) => (field >= 15 ? { picture: marked } : undefined),
      },
    };
    const { frames } = await run(board, AT_24, { encoding: 'grey' });
    const sent = [0, 29].map((field) => simulate(board).frame(field));
    const which = frames.map((frame) => sent.findIndex((own) => difference(frame, own) === 0));
    expect([...new Set(which)]).toEqual([0, 1]);
  });
});

describe('with a panel', () => {
  const video = { ...cropped(UPS051), picture: SHORT.picture, fields: 12 };
  const options = { ...OPTIONS, panel: A027DN02 };

  it.each([
    [4.5, 'rising', 'fail'],
    [7.5, undefined, 'pass'],
  ])('holds %d ns of setup (%s) to be a %s', async (ns, direction, status) => {
    const { report } = await run(withSetup(ns, { direction }, video), AT_24, options);
    expect(checkOf(report, 'data.setup').status).toBe(status);
    expect(idsWith(report, 'fail')).toEqual(status === 'fail' ? ['data.setup'] : []);
  });

  it.each([50e6, 24e6])(
    'does not pass a lane that is late on one line of one field, at %d S/s',
    async (sampleRateHz) => {
      const { report } = await run(
        withSetup(3, { field: 7, lines: [27] }, video),
        { ...AT_24, sampleRateHz },
        options,
      );
      expect(checkOf(report, 'data.setup').status).not.toBe('pass');
    },
  );

  it('asks for a still picture, which then settles setup', async () => {
    const perField = (field) => ({ picture: shifted(photo, () => field) });
    const { report } = await run({ video: { ...video, perField } }, AT_24, options);
    expect(checkOf(report, 'data.setup')).toMatchObject({
      status: 'inconclusive',
      advice: [expect.stringMatching(/still picture/)],
    });
    const still = await run({ video: { ...video, picture: photo } }, AT_24, options);
    expect(checkOf(still.report, 'data.setup').status).toBe('pass');
  });

  it.each<[string, Board]>([
    [
      'a short line',
      { video, faults: [{ kind: 'line-length', clocks: 1715, field: 9, lines: [27] }] },
    ],
    ['a spread clock', { video, untidiness: { sweeps: [{ ppm: 5000, hz: 30e3 }] } }],
    ['a gated clock', { video: { ...video, gated: true } }],
  ])('says that it cannot read %s', async (_, board) => {
    const { report } = await run(board, AT_24, options);
    expect(statusesOf(report, 'capture.samplerate')).toEqual(['inconclusive']);
    expect(idsWith(report, 'fail')).toEqual([]);
  });

  it('passes nothing finer than the phases that locked clocks meet', async () => {
    const board = { ...withSetup(5.5, {}, video), untidiness: { sweeps: [] } };
    for (const phase of [0.02, 0.06, 0.1]) {
      const { report } = await run(board, { sampleRateHz: 24e6, phase }, options);
      expect(checkOf(report, 'data.setup').status).not.toBe('pass');
    }
  });

  it('folds BT.656, whose lines are in the data', async () => {
    const board = { video: { ...cropped(BT656_NTSC), picture: photo, fields: 16 } };
    const { report, frames } = await run(board, AT_24, { panel: A027DN02 });
    expect(report.video).toMatchObject([
      { mode: 'ccir656', clocksPerLine: 1716, linesPerField: 54.5 },
    ]);
    expect(idsWith(report, 'fail')).toEqual([]);
    expect(statusesOf(report, 'data.setup')).toEqual(['pass']);
    expect(difference(frames.at(-1), simulate(board).frame())).toBeLessThanOrEqual(1);
  });
});

describe('with no DCLK', () => {
  it('places the pixels by the panel’s clock', async () => {
    const board = { video: { ...cropped(UPS051), picture: photo, fields: 12 } };
    const { report, frames } = await run(
      board,
      { ...AT_24, probes: without(board, 'dclk') },
      { ...OPTIONS, panel: A027DN02 },
    );
    expect(idsWith(report, 'fail')).toEqual([]);
    expect(report.assumptions).toContainEqual(expect.stringMatching(/typical 27 MHz/));
    expect(difference(frames.at(-1), simulate(board).frame())).toBe(0);
  });

  it.each([{ pixelClockHz: 27e6 }, {}])(
    'fills in the syncs that 16 MS/s misses, given %j',
    async (options) => {
      const board = { video: GREY };
      const { report } = await run(
        board,
        { ...AT_24, sampleRateHz: 16e6, probes: without(board, 'dclk') },
        options,
      );
      expect(report.video).toMatchObject([{ linesPerField: 71, clockHz: null }]);
      expect(idsWith(report, 'warn')).toEqual([]);
    },
  );
});
