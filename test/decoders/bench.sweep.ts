/** What probes, supplies and the analyzed window add to a capture is not held against the board. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../decoders/analyze.ts';
import { resolveSignals } from '../../decoders/signals/resolve.ts';
import { type Board, type Pin, photo, pinsOf, shuffled, simulate, UPS051 } from '../board/index.ts';
import { analyzeBoard, messagesWith, statusesOf } from './analyze-board.ts';

const INIT = [0x051e, 0x055f];
const PANEL = { panel: 'a027dn02', mode: 'ups051' };
const video = {
  ...UPS051,
  clocksPerLine: 1040,
  linesPerField: 12,
  vStart: 3,
  activeLines: 8,
  picture: photo,
};
const outcomeOf = ({ checks, commands }) => ({
  checks: checks.filter(({ id }) => id !== 'capture.spikes').map((c) => `${c.id} ${c.status}`),
  words: commands.map(({ word }) => word),
});

describe('a capture from power-up', () => {
  test.for<[string, Board]>([
    ['video and an init', { video, serial: INIT }],
    ['video alone', { video: { ...video, startNs: 510_000 } }],
    ['an init alone', { serial: INIT }],
  ])('of %s is judged as one that begins later', ([, board]) =>
    fc.assert(
      fc.asyncProperty(fc.nat(), fc.constantFrom(1e3, 5e4, 5e5), async (seed, powerUpNs) => {
        const analyzer = { sampleRateHz: 1e9 };
        const bouncing = await analyzeBoard({ ...board, seed, powerUpNs }, analyzer, PANEL);
        const steady = await analyzeBoard({ ...board, seed }, analyzer, PANEL);
        expect(outcomeOf(bouncing)).toEqual(outcomeOf(steady));
        expect(bouncing.assumptions[0]).toContain('supply rising');
      }),
      { seed: 1, numRuns: 8, unbiased: true },
    ),
  );

  test.for([1, 2, 3, 4])('has its roles found by behaviour (seed %d)', async (seed) => {
    const tall = { ...video, linesPerField: 40, activeLines: 30, fields: 2 };
    const board = { video: tall, serial: INIT, seed, powerUpNs: 10 ** (2 + seed) };
    const probes = shuffled(pinsOf(board), seed);
    const { capture } = simulate(board, { sampleRateHz: 125e6, names: 'numbered', probes });
    const { wiring } = await resolveSignals(capture, {});
    expect(wiring).toEqual(Object.fromEntries(probes.map((pin, channel) => [pin, channel])));
  });

  // The PD050QX1 needs a reset of 10 µs.
  test.for([
    [20_000, 'pass'],
    [4000, 'fail'],
  ] as const)('keeps a reset of %d ns that follows it', async ([ns, status]) => {
    const board = { serial: [{ word: 0x007, bits: 13 }], reset: { ns }, powerUpNs: 2000 };
    const report = await analyzeBoard(board, {}, { panel: 'pd050qx1' });
    expect(statusesOf(report, 'power.reset')).toEqual([status]);
  });
});

describe('a spike of one sample', () => {
  const board = { video, serial: INIT };
  const analyzer = { sampleRateHz: 1e9 };
  const lineNs = simulate(board).lineStartNs(0, 1);

  test.for<[Pin, string, number]>([
    ['cs', 'between transfers', lineNs],
    ['cs', 'within a transfer', 4_850],
    ['sda', 'just ahead of a clock', 4_580],
    ['hsync', 'in mid-line', lineNs + 100 * (1e3 / 27) + 15],
    ['vsync', 'in mid-line', lineNs + 100 * (1e3 / 27) + 15],
    ['d3', 'just ahead of a clock', lineNs + 100 * (1e3 / 27) + 15],
  ])('on %s %s only warns', async ([pin, , atNs]) => {
    const spiked = { ...analyzer, spikes: [{ pin, atNs }] };
    const report = await analyzeBoard(board, spiked, PANEL);
    expect(report.checks.filter(({ id }) => id === 'capture.spikes')).toMatchObject([
      { status: 'warn', count: 1, signals: [pin] },
    ]);
    expect(outcomeOf(report)).toEqual(outcomeOf(await analyzeBoard(board, analyzer, PANEL)));
  });

  test('is found across the end of a block', async () => {
    const spikes = [{ pin: 'cs', atNs: 4_850 }] as const;
    const reportIn = (blockSize?: number) =>
      analyzeBoard({ serial: INIT }, { spikes, blockSize }, PANEL);
    expect(await reportIn(1)).toEqual(await reportIn());
  });
});

describe('--from', () => {
  const late = { ...video, hStart: 79 };

  test('keeps the writes ahead of it, and neither lists nor judges them', async () => {
    const serial = [{ word: 0x55, bits: 8 }, ...INIT];
    const report = await analyzeBoard({ video: late, serial }, {}, { ...PANEL, fromNs: 100_000 });
    expect(statusesOf(report, 'h.back_porch')).toContain('fail');
    expect(messagesWith(report, 'fail').join()).not.toContain('spi.');
    expect(report.commands).toEqual([]);
  });

  test('reads a transfer that it falls within', async () => {
    const report = await analyzeBoard({ serial: INIT }, {}, { ...PANEL, fromNs: 28_000 });
    expect(report.commands).toMatchObject([{ word: 0x055f, accepted: true }]);
  });
});

test('a cut-off file that is waived passes on what it holds', async () => {
  const capture = { ...simulate({ serial: INIT }).capture, damage: 'It ends early.' };
  expect(await analyze(capture, PANEL)).toMatchObject({ verdict: 'inconclusive' });
  expect(await analyze(capture, { ...PANEL, ignore: ['capture.partial'] })).toMatchObject({
    verdict: 'pass',
    summary: expect.stringContaining('is met'),
  });
});
