import { describe, expect, it } from 'vitest';
import {
  type Board,
  BLANKINGS,
  type Fault,
  menu,
  noise,
  photo,
  type Pin,
  pinsOf,
  shifted,
  simulate,
  textConsole,
  TIDY,
  TINY,
  type Video,
} from './index.ts';
import { BYTE, edgesOf, latched, trace } from './trace.ts';

const video: Video = { ...TINY, picture: noise(1), leadLines: 0, startNs: 100 };
const PERIOD_NS = 1e9 / video.clockHz;
const DIRECTIONS = ['rising', 'falling'] as const;

/** From each change of the pin to the next rising clock edge, and from the one before. */
async function timesAroundClock(board: Board, pin: Pin, direction) {
  const { rising: clocks } = await edgesOf(board, 'dclk');
  return (await edgesOf(board, pin))[direction].flatMap((ns) => {
    const next = clocks.findIndex((clockNs) => clockNs > ns);
    return next > 0 ? { setupNs: clocks[next] - ns, holdNs: ns - clocks[next - 1] } : [];
  });
}

async function periodsNs(board: Board): Promise<number[]> {
  const { rising } = await edgesOf(board, 'dclk');
  return rising.slice(1).map((ns, at) => ns - rising[at]);
}

describe('a board’s pins', () => {
  it.each<[string, Partial<Board>]>([
    ['usual', {}],
    ['spread', { seed: 2, untidiness: { sweeps: [{ ppm: 10_000, hz: 31e3 }] } }],
    ['faulty', { seed: 3, faults: [{ kind: 'hold', pins: ['d2'], ns: 3, direction: 'falling' }] }],
  ])('change when timingOf says: %s', async (_, changes) => {
    const board = { video, ...changes };
    for (const pin of ['d2', 'd7', 'hsync'] as const) {
      for (const direction of DIRECTIONS) {
        const truth = simulate(board).timingOf(pin, direction);
        const times = await timesAroundClock(board, pin, direction);
        for (const side of ['setupNs', 'holdNs']) {
          const worst = Math.max(...times.map((seen) => Math.abs(seen[side] - truth[side])));
          expect(worst).toBeGreaterThan(0.05);
          expect(worst).toBeLessThanOrEqual(truth.spreadNs);
        }
      }
    }
  });

  it('differ by pin, direction and seed, unless the board is tidy', () => {
    const setups = (board: Partial<Board>) =>
      [1, 2].flatMap((seed) => {
        const { timingOf } = simulate({ video, seed, ...board });
        return BYTE.flatMap((pin) => DIRECTIONS.map((way) => timingOf(pin, way).setupNs));
      });
    expect(new Set(setups({})).size).toBe(2 * 8 * 2);
    expect(setups({})).toEqual(setups({}));
    expect([...new Set(setups({ untidiness: TIDY }))]).toEqual([PERIOD_NS / 2]);
  });

  it('are late only in the direction and on the lines of a fault', () => {
    const late: Fault = { kind: 'setup', pins: ['d2'], ns: 4.5, direction: 'rising', lines: [6] };
    const { timingOf } = simulate({ video, untidiness: TIDY, faults: [late] });
    const setups = [5, 6].flatMap((line) =>
      DIRECTIONS.map((way) => timingOf('d2', way, { field: 0, line }).setupNs),
    );
    expect(setups).toEqual([PERIOD_NS / 2, PERIOD_NS / 2, 4.5, PERIOD_NS / 2]);
  });

  it('have their delays on the serial port too', async () => {
    const [ideal, real] = await Promise.all(
      [TIDY, { jitterNs: 0 }].map((untidiness) => edgesOf({ serial: [0x055f], untidiness }, 'scl')),
    );
    const [rise, fall] = DIRECTIONS.map((way) => real[way][0] - ideal[way][0]);
    expect(rise).not.toBeCloseTo(fall);
    expect(rise).not.toBeCloseTo(0);
    expect(real.rising[15] - ideal.rising[15]).toBeCloseTo(rise);
  });

  it('start low and bounce at power-up, and then do as ever', async () => {
    const board: Board = { video: TINY, serial: [0x055f], powerUpNs: 50_000 };
    const changes = await trace(board, ['cs', 'hsync', 'scl']);
    const bounces = changes.filter(({ tick }) => tick < 50_000_000);
    expect(bounces.length).toBeGreaterThanOrEqual(8);
    expect([bounces[0].before, bounces.at(-1).after]).toEqual([0, 0b011]);
    const steady = await trace({ ...board, powerUpNs: undefined }, ['cs', 'hsync', 'scl']);
    const levelsOf = (all) => all.map(({ after }) => after);
    expect(levelsOf(changes.slice(bounces.length))).toEqual(levelsOf(steady));
  });

  it.each<[Pin, Pin]>([
    ['d5', 'd6'],
    ['hsync', 'vsync'],
  ])('can be crossed: %s and %s', async (a, b) => {
    const crossed = await latched({ video, faults: [{ kind: 'crossed', pins: [a, b] }] }, [a, b]);
    expect(crossed).toEqual(await latched({ video }, [b, a]));
    expect(crossed).not.toEqual(await latched({ video }, [a, b]));
  });

  it('can stop for good while the clock runs on', async () => {
    const faults: Fault[] = [
      { kind: 'stuck', pin: 'hsync', level: 1, from: { field: 1, line: 5 } },
    ];
    const levels = await latched({ video: { ...video, fields: 3 }, faults }, ['hsync']);
    expect(levels.lastIndexOf(0)).toBe((20 + 4) * 80 + 3);
    expect(levels.length).toBeGreaterThan(3 * 20 * 80);
  });
});

describe('a board’s clock', () => {
  it('sweeps as far and as often as it is told', async () => {
    const untidiness = { ...TIDY, sweeps: [{ ppm: 10_000, hz: 90e3 }] };
    const periods = await periodsNs({ video, untidiness });
    expect(Math.max(...periods) / PERIOD_NS).toBeCloseTo(1.01, 3);
    expect(Math.min(...periods) / PERIOD_NS).toBeCloseTo(0.99, 3);
    // One sweep lasts 300 clocks.
    for (const at of [0, 70, 160]) expect(periods[at + 300]).toBeCloseTo(periods[at], 2);
  });

  it('wanders by default, and without sweeps is locked to an analyzer at a multiple', async () => {
    const cyclesInSamples = async (sweeps) => {
      const board = { video: { ...video, fields: 50 }, untidiness: { jitterNs: 0, ...sweeps } };
      const changes = await trace(board, ['dclk'], { sampleRateHz: 40 * video.clockHz });
      return new Set(changes.slice(2).map(({ tick }, at) => tick - changes[at].tick));
    };
    expect((await cyclesInSamples({})).size).toBeGreaterThan(1);
    expect([...(await cyclesInSamples({ sweeps: [] }))]).toEqual([40]);
  });

  it('steps in mid-field', async () => {
    const faults: Fault[] = [{ kind: 'clock', hz: 20e6, from: { field: 0, line: 7 } }];
    const periods = (await periodsNs({ video, faults, untidiness: TIDY })).map(Math.round);
    expect([...new Set(periods.slice(0, 7 * 80 - 1))]).toEqual([37]);
    expect([...new Set(periods.slice(7 * 80))]).toEqual([50]);
  });
});

describe('blanking', () => {
  /** Rows 11 12 and 21 22, on clocks 1 and 2 of lines 1 and 2. */
  const small: Video = {
    ...video,
    encoding: 'grey',
    picture: () => Uint8Array.from([11, 12, 21, 22].flatMap((level) => [level, level, level])),
    clocksPerLine: 4,
    hStart: 1,
    activeClocks: 2,
    hSyncClocks: 1,
    linesPerField: 4,
    vStart: 1,
    activeLines: 2,
    fields: 2,
    restWord: 99,
  };

  it.each([
    ['rest', '99 99 99 99  99 11 12 99  99 21 22 99  99 99 99 99'],
    ['last-word', '22 22 22 22  22 11 12 12  12 21 22 22  22 22 22 22'],
    ['next-word', '11 11 11 11  11 11 12 21  21 21 22 11  11 11 11 11'],
  ] as const)('%s', async (blanking, text) => {
    const field = text.split(/ +/).map(Number);
    const words = await latched({ video: small, untidiness: { blanking } }, BYTE);
    expect(words.slice(0, 32)).toEqual([...field, ...field]);
  });

  it.each(BLANKINGS)('is black in BT.656 on a board set to %s', async (blanking) => {
    const embedded: Video = { ...video, encoding: 'yuv422', framing: 'embedded', hStart: 32 };
    const words = await latched({ video: embedded, untidiness: { blanking } }, BYTE);
    expect(words.slice(5 * 80 + 4, 5 * 80 + 8)).toEqual([0x80, 0x10, 0x80, 0x10]);
  });
});

describe('pictures', () => {
  const coloursIn = (picture) =>
    new Set(Buffer.from(picture(160, 120)).toString('hex').match(/.{6}/g));

  it('range from two colours to grain', () => {
    expect([...coloursIn(textConsole)]).toEqual(['000000', 'aaaaaa']);
    expect(coloursIn(menu).size).toBe(4);
    expect(coloursIn(photo).size).toBeGreaterThan(10_000);
    expect(photo(160, 120)).not.toContain(0);
  });

  it.each<[string, (row: number) => number, number[]]>([
    ['slip', (row) => (row < 2 ? 0 : 2), [0, 1, 2, 3, 4, 5, 4, 5, 6]],
    ['lean', (row) => row, [0, 1, 2, 2, 3, 4, 4, 5, 6]],
    ['move', () => -1, [1, 2, 3, 4, 5, 6, 7, 8, 0]],
  ])('%s', (_, pixelsOn, pixels) => {
    const numbered = () => Uint8Array.from({ length: 27 }, (_, dot) => dot / 3);
    expect([...shifted(numbered, pixelsOn)(3, 3)]).toEqual(pixels.flatMap((n) => [n, n, n]));
  });
});

describe('a cheap analyzer', () => {
  it('picks up spikes of exactly one sample', async () => {
    const spikes = [30_000, 900_000].map((atNs) => ({ pin: 'cs' as const, atNs }));
    const board = { video: { ...video, fields: 20 } };
    const changes = await trace(board, ['cs'], { sampleRateHz: 100e6, spikes });
    expect(changes.map(({ tick }) => tick)).toEqual([3000, 3001, 90_000, 90_001]);
  });

  it('sees the true levels at its own samples, even below the clock’s rate', async () => {
    const [board, sampleNs, phase] = [{ video }, 62.5, 0.30001];
    const exact = await trace(board, pinsOf(board));
    const sampled = await trace(board, pinsOf(board), { sampleRateHz: 1e9 / sampleNs, phase });
    const truth = sampled.map(
      ({ tick }) =>
        exact.findLast((change) => change.tick <= (tick + phase) * sampleNs * 1000).after,
    );
    expect(sampled.length).toBeGreaterThan(500);
    expect(sampled.map(({ after }) => after)).toEqual(truth);
  });
});
