import { describe, expect, it } from 'vitest';
import { resolveSignals, type SignalOptions } from '../../../decoders/signals/resolve.ts';
import {
  type Analyzer,
  type Board,
  BT656_NTSC,
  BT656_PAL,
  noise,
  painted,
  type Pin,
  pinsOf,
  RGB24_QVGA,
  shuffled,
  simulate,
  sunset,
  TINY,
  UPS051,
  type Video,
} from '../../board/index.ts';
import { cropped } from '../cropped.ts';
import { namesOf } from './channels.ts';

const INIT = [0x051e, 0x055e, 0x040b, 0x055f];
const SMALL: Video = {
  ...TINY,
  clocksPerLine: 600,
  activeClocks: 480,
  linesPerField: 100,
  activeLines: 90,
};
const COLOUR: Video = { ...RGB24_QVGA, linesPerField: 142, activeLines: 120 };

/** Detects the roles of a board whose channels are numbered and shuffled. */
async function detect(board: Board, analyzer: Analyzer = {}, options: SignalOptions = {}) {
  const probes = shuffled(pinsOf(board), analyzer.seed ?? 1);
  const { capture, signals } = simulate(board, {
    sampleRateHz: 125e6,
    names: 'numbered',
    probes,
    ...analyzer,
  });
  const found = await resolveSignals(capture, options);
  return { ...found, roles: namesOf(found.wiring, capture.channels), truth: signals, capture };
}

function without(board: Board, ...pins: Pin[]): Pin[] {
  return pinsOf(board).filter((pin) => !pins.includes(pin));
}

/** The colour buses without their labels, which the wire does not show. */
function unlabelled(roles: Record<string, string>): string[] {
  const busOf = (colour: string) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => roles[colour + bit]).join();
  return [...['r', 'g', 'b'].map(busOf).sort(), roles.dclk, roles.hsync, roles.vsync, roles.de];
}

describe('roles by behaviour', () => {
  it.each<[string, Video]>([
    ['delta RGB', cropped(UPS051)],
    [
      'RGB with a dummy, interlaced',
      { ...SMALL, encoding: 'rgb-dummy', linesPerField: 100.5, fields: 2 },
    ],
    ['YUV', { ...SMALL, encoding: 'yuv422', byteOrder: 'YCrYCb', picture: sunset }],
    ['inverted pins', { ...SMALL, edge: 'falling', hsyncActive: 'high', vsyncActive: 'high' }],
    ['syncs and DE', { ...SMALL, framing: 'sync+de' }],
    ['DE alone, active low', { ...SMALL, framing: 'de', deActive: 'low' }],
    ['a gated clock', { ...SMALL, gated: true }],
    ['BT.656 NTSC', cropped(BT656_NTSC)],
    [
      'BT.656 PAL in one flat colour',
      { ...cropped(BT656_PAL), picture: painted(() => [0, 0, 200]) },
    ],
  ])('finds every pin of %s', async (name, video) => {
    const { roles, truth, detected } = await detect({ video, serial: INIT }, { seed: name.length });
    expect(roles).toEqual(truth);
    expect(detected).toBe(true);
  });

  it.each<[string, Video]>([
    ['24 bits', COLOUR],
    ['24 bits with DE', { ...COLOUR, framing: 'sync+de', picture: sunset }],
    ['RGB666', { ...COLOUR, encoding: 'rgb666' }],
    ['RGB565', { ...COLOUR, encoding: 'rgb565', busBits: 16 }],
  ])('sorts %s into colours, and calls their labels a guess', async (_, video) => {
    const { roles, truth, doubts } = await detect({ video });
    expect(unlabelled(roles)).toEqual(unlabelled(truth));
    expect(doubts[0]).toMatch(/red, green and blue is a guess/);
  });

  it('takes DE, not a lane that is lit throughout, and names that rival', async () => {
    const lit = (width, height) => sunset(width, height).map((level) => level | 0x80);
    const board = { video: { ...SMALL, framing: 'sync+de', encoding: 'grey', picture: lit } };
    const probes = ['d7', 'd6', 'd5', 'd4', 'd3', 'd2', 'd1', 'd0', 'hsync', 'vsync', 'de', 'dclk'];
    const { roles, truth, doubts } = await detect(board, { probes });
    expect(roles).toEqual(truth);
    expect(doubts[0]).toMatch(/^D10 was taken for DE, but pulses just like D0,/);
  });

  it('orders packed mono pixels from left to right', async () => {
    const picture = painted((x, y) =>
      Array<number>(3).fill(Math.sin(x * 61 + Math.sin(y * 19) * 3) > 0 ? 255 : 0),
    );
    const video: Video = {
      ...SMALL,
      encoding: 'mono',
      busBits: 4,
      clocksPerLine: 100,
      activeClocks: 80,
      gated: true,
      picture,
    };
    const { roles, truth } = await detect({ video });
    expect(roles).toEqual(truth);
  });

  it('finds syncs and three colours without a clock', async () => {
    const probes: Pin[] = ['vsync', 'hsync', 'r7', 'g7', 'b7'];
    const { roles, truth } = await detect({ video: COLOUR }, { probes });
    expect(roles).toEqual(truth);
  });

  it.each<[string, Board, Analyzer]>([
    ['serial words alone', { serial: INIT }, {}],
    [
      'many evenly spaced words',
      { serial: Array.from({ length: 400 }, (_, word) => word * 163) },
      {},
    ],
    ['words long before the video', { serial: INIT, video: { ...SMALL, startNs: 5e9 } }, {}],
    [
      'words during the video',
      { serial: [{ word: 0x074a, at: { field: 0, line: 30 } }], video: SMALL },
      {},
    ],
    [
      'less than a field',
      { video: { ...UPS051, fields: 0, leadLines: 130, tailLines: 0 } },
      { probes: without({ video: UPS051 }, 'vsync') },
    ],
    [
      'a simulation without delays',
      { video: SMALL, faults: [{ kind: 'hold', pins: 'all', ns: 0 }] },
      { sampleRateHz: 'exact' },
    ],
    [
      'a lane that changes just before the clock',
      { video: SMALL, faults: [{ kind: 'setup', pins: ['d3'], ns: 3 }] },
      {},
    ],
    ['junk in blanking', { video: SMALL, faults: [{ kind: 'junk' }] }, {}],
    [
      '44 channels',
      { video: SMALL },
      { probes: shuffled([...pinsOf({ video: SMALL }), ...Array<null>(33).fill(null)], 2) },
    ],
    [
      'a clock that runs for fields before the video',
      {
        video: {
          ...SMALL,
          fields: 4,
          perField: (field) =>
            field < 1
              ? { activeLines: 0, hSyncClocks: 0, vSyncClocks: 0, linesPerField: 5000 }
              : undefined,
        },
      },
      {},
    ],
  ])('copes with %s', async (_, board, analyzer) => {
    const { roles, truth } = await detect(board, analyzer);
    expect(roles).toEqual(truth);
  });

  it('needs no clock where each row is one', async () => {
    const video = { ...SMALL, clocksPerLine: 1716 };
    const probes = shuffled(without({ video }, 'dclk'), 3);
    const { capture, signals } = simulate(
      { video },
      { sampleRateHz: video.clockHz, probes, names: 'numbered' },
    );
    const { wiring } = await resolveSignals(
      { ...capture, timeBase: { kind: 'per-clock', tickNs: null } },
      {},
    );
    expect(namesOf(wiring, capture.channels)).toEqual(signals);
  });

  it('keeps the order of the probes, and says so, when the picture is noise', async () => {
    const board = { video: { ...SMALL, picture: noise(1) } };
    const { roles, truth, doubts } = await detect(board, { probes: pinsOf(board) });
    expect(roles).toEqual(truth);
    expect(doubts).toEqual([expect.stringContaining('does not settle the order')]);
  });

  it('says so when two lanes carry the same bit, or one never changes', async () => {
    const twins = await detect({
      video: SMALL,
      faults: [{ kind: 'duplicate', pin: 'd2', of: 'd3' }],
    });
    expect(twins.doubts[0]).toContain(twins.truth.d2);
    expect(twins.doubts[0]).toContain(twins.truth.d3);
    const stuck = await detect({ video: SMALL, faults: [{ kind: 'stuck', pin: 'd2', level: 0 }] });
    expect(stuck.doubts.join()).toContain('Only 7 data lanes');
    expect(stuck.doubts.join()).not.toContain('three colours');
    const probes = pinsOf({ video: SMALL }).filter((pin) => pin !== 'd0' && pin !== 'd1');
    expect((await detect({ video: SMALL }, { probes })).doubts.join()).toContain('three colours');
  });

  it('completes a partial map, leaves out what it omits, and pastes back', async () => {
    const board = { video: SMALL, serial: INIT };
    const { truth } = await detect(board);
    const map = `hsync=${truth.hsync},d7=${truth.d7},cs=none`;
    const { roles, capture, mapText, wiring } = await detect(board, {}, { map });
    expect(roles).toEqual({ ...truth, cs: undefined, scl: undefined, sda: undefined });
    expect(await resolveSignals(capture, { map: mapText })).toMatchObject({
      wiring,
      mapText,
      detected: false,
    });
  });

  it('only glances at a capture whose names say everything', async () => {
    const board = { video: { ...SMALL, fields: 9 }, serial: INIT };
    const { capture, signals, lineStartNs } = simulate(board, {
      probes: [...pinsOf(board), null, null],
    });
    async function* read(selection, options) {
      for await (const block of capture.read(selection, options)) {
        expect(block.startTick * capture.timeBase.tickNs).toBeLessThan(lineStartNs(1, 0));
        yield block;
      }
    }
    const { wiring, detected } = await resolveSignals({ ...capture, read }, {});
    expect(namesOf(wiring, capture.channels)).toEqual(signals);
    expect(detected).toBe(false);
  });
});
