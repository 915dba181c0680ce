import { describe, expect, it } from 'vitest';
import { type Analyzer, type Board, simulate, UPS051 } from '../../board/index.ts';
import { analyzeBoard, difference, keepIn } from '../analyze-board.ts';
import { A027DN02, cropped } from '../cropped.ts';
import { checkOf, OPTIONS, pinOf, SHORT, withSetup } from './boards.ts';

const AT_100: Analyzer = { sampleRateHz: 100e6, driftPpm: 30 };
const PERIOD_NS = 1e9 / SHORT.clockHz;

const run = (board: Board, analyzer = AT_100, options = {}) =>
  analyzeBoard(board, analyzer, { ...OPTIONS, ...options });

describe('setup and hold finer than a sample', () => {
  it('passes a margin of 1 ns by sweep, and says what could have hidden', async () => {
    const report = await run(withSetup(7));
    const check = checkOf(report, 'data.setup');
    expect(check).toMatchObject({ status: 'pass', basis: 'sweep' });
    expect(Math.abs(check.estimateNs - 7)).toBeLessThan(0.3);
    expect(check.estimateErrorNs).toBeLessThanOrEqual(0.3);
    expect(check.message).toMatch(/under 0.\d+ ns, or on fewer than 150 changes.*own skew/);
    expect(checkOf(report, 'data.hold').status).toBe('pass');
  });

  it('passes on every change where the samples are close enough', async () => {
    const report = await run(withSetup(15), { sampleRateHz: 400e6 });
    expect(checkOf(report, 'data.setup')).toMatchObject({ status: 'pass', basis: 'every-change' });
  });

  it('gives rising and falling changes their own eye, and fails the one that is late', async () => {
    const board = withSetup(4.5, { direction: 'rising' });
    const report = await run(board);
    const check = checkOf(report, 'data.setup');
    expect(check).toMatchObject({ status: 'fail', signals: ['d3'] });
    expect(check.message).toMatch(/only where the pin rises/);
    for (const direction of ['rising', 'falling'] as const) {
      const { holdNs, spreadNs } = simulate(board).timingOf('d3', direction);
      const { fromNs, toNs } = pinOf(report).eye[direction];
      expect(Math.abs(fromNs - (holdNs - spreadNs))).toBeLessThan(0.3);
      expect(Math.abs(toNs - (holdNs + spreadNs))).toBeLessThan(0.3);
    }
  });

  it.each(['setup', 'hold'] as const)('finds a short %s on one line', async (kind) => {
    const report = await run(withSetup(3, { kind, field: 0, lines: [17] }));
    const check = checkOf(report, `data.${kind}`);
    expect(check.status).toBe('fail');
    expect(new Set(check.places.map(({ line }) => line))).toEqual(new Set([17]));
    expect(checkOf(report, kind === 'setup' ? 'data.hold' : 'data.setup').status).toBe('pass');
  });

  it('finds a late line long after the eyes were drawn', async () => {
    const video = { ...UPS051, picture: SHORT.picture, fields: 2 };
    const report = await run(withSetup(5, { field: 1, lines: [200] }, video), AT_100);
    expect(checkOf(report, 'data.setup').status).toBe('fail');
  });

  it('fails by the mean where a sample is longer than setup and hold together', async () => {
    const report = await run(withSetup(4.5), { sampleRateHz: 72e6, driftPpm: 40 });
    expect(checkOf(report, 'data.setup')).toMatchObject({ status: 'fail', signals: ['d3'] });
    expect(checkOf(report, 'data.setup').message).toMatch(/That is a mean/);
  });

  it.each([
    [12, 'pass'],
    [2.5, 'fail'],
  ])('follows a spread-spectrum clock: %d ns is a %s', async (ns, status) => {
    const untidiness = { sweeps: [{ ppm: 5000, hz: 30e3 }] };
    expect(checkOf(await run({ ...withSetup(ns), untidiness }), 'data.setup').status).toBe(status);
  });

  it('times a gated clock line by line', async () => {
    const report = await run(withSetup(4, {}, { ...SHORT, gated: true }));
    expect(checkOf(report, 'data.setup').status).toBe('fail');
    expect(Math.abs(pinOf(report).meanHoldNs - (PERIOD_NS - 4))).toBeLessThan(0.3);
  });

  describe('on three lines, with clocks that nearly keep step', () => {
    const boardOf = (first: number): Board => ({
      video: { ...SHORT, clockHz: 25e6, fields: 3 },
      faults: [
        { kind: 'setup', pins: ['d3'], ns: 12 },
        { kind: 'setup', pins: ['d3'], ns: 4, field: 1, lines: [first, first + 1, first + 2] },
      ],
    });
    const analyzer = { ...AT_100, driftPpm: 8 };

    it('says how long a violation could have hidden', async () => {
      const { status, message } = checkOf(await run(boardOf(18), analyzer), 'data.setup');
      expect(status).toBe('pass');
      // At 8 ± 4 ppm, sliding over a sample of 10 ns takes 0.8 to 2.5 ms.
      const [, length, unit] = /up to 10 ns that lasted under ([\d.]+) (.s)/.exec(message);
      const ms = Number(length) / (unit === 'ms' ? 1 : 1000);
      expect(ms).toBeGreaterThan(0.8);
      expect(ms).toBeLessThan(2.5);
    });

    it('names a rate that shows on which side of the edge it is', async () => {
      const { status, advice } = checkOf(await run(boardOf(10), analyzer), 'data.setup');
      expect([status, ...advice]).toEqual(['inconclusive', expect.stringMatching(/at 200 MS.s/)]);
      const faster = await run(boardOf(10), { ...analyzer, sampleRateHz: 200e6 });
      expect(checkOf(faster, 'data.setup').status).toBe('fail');
    });
  });

  it('allows for the stated skew long after the eyes were drawn', async () => {
    const video = { ...UPS051, picture: SHORT.picture, fields: 2 };
    const board = withSetup(10.5, { field: 1, lines: [200] }, video);
    expect(checkOf(await run(board, AT_100, { skewNs: 5 }), 'data.setup').status).toBe(
      'inconclusive',
    );
  });

  it('widens every figure by the stated skew', async () => {
    const check = checkOf(await run(withSetup(7), AT_100, { skewNs: 2 }), 'data.setup');
    expect(check.status).toBe('inconclusive');
    expect(check.advice).toEqual([expect.stringMatching(/--skew/)]);
  });
});

describe('advice', () => {
  it.each([0.1, 0.35, 0.6, 0.85])(
    'names a rate that unlocks the clocks, at phase %d',
    async (phase) => {
      const board = { ...withSetup(5), untidiness: { sweeps: [] } };
      const report = await run(board, { sampleRateHz: 4 * SHORT.clockHz, phase });
      expect(pinOf(report)).toMatchObject({
        meanSetupNs: null,
        meanHoldNs: null,
        meanErrorNs: null,
      });
      const { status, advice } = checkOf(report, 'data.setup');
      expect(status).toBe('inconclusive');
      const sampleRateHz = 1e6 * Number(/at (\d+) MS.s, which does not lock/.exec(advice[0])[1]);
      expect(checkOf(await run(board, { sampleRateHz, phase }), 'data.setup').status).toBe('fail');
    },
  );

  it('names a length that settles a pin which seldom changes', async () => {
    const board = (fields: number) => withSetup(9, { pins: ['vsync'] }, { ...SHORT, fields });
    const fieldMs = (SHORT.linesPerField * SHORT.clocksPerLine * 1e3) / SHORT.clockHz;
    let followed = 0;
    for (const phase of [0.1, 0.4, 0.7]) {
      const analyzer = { ...AT_100, phase };
      const { status, advice } = checkOf(await run(board(1), analyzer), 'vsync.setup', 'vsync');
      if (status === 'pass') continue;
      const ms = Number(/for (\d+) ms or more/.exec(advice[0])[1]);
      const longer = await run(board(Math.ceil(ms / fieldMs)), analyzer);
      expect(checkOf(longer, 'vsync.setup', 'vsync').status).toBe('pass');
      followed++;
    }
    expect(followed).toBeGreaterThan(0);
  });

  it('asks for no other capture of a pin that sits on its limit', async () => {
    const { status, advice } = checkOf(await run(withSetup(6.25)), 'data.setup');
    expect(status).toBe('inconclusive');
    expect(advice).toEqual([expect.stringMatching(/no rate or length will settle/)]);
  });
});

describe('latching', () => {
  const late = { kind: 'setup', ns: 6.5 } as const;
  const early = { kind: 'hold', ns: 6.5 } as const;
  it.each<[string, Board['faults']]>([
    ['every pin is late', [{ ...late, pins: 'all' }]],
    [
      'some are late and some early',
      [
        { ...late, pins: ['d1', 'hsync'] },
        { ...early, pins: ['d6'] },
      ],
    ],
    [
      'a lane is late on some lines and early on others',
      [
        { ...late, pins: ['d3'] },
        { ...early, pins: ['d3'], lines: [30, 31, 45] },
      ],
    ],
  ])('gives the frame that the panel sees where %s', async (_, faults) => {
    const board = { video: { ...cropped(UPS051), picture: SHORT.picture }, faults };
    const frames = [];
    const report = await run(board, AT_100, { panel: A027DN02, onFrame: keepIn(frames) });
    expect(frames.map((frame) => difference(frame, simulate(board).frame()))).toEqual([0]);
    expect(report.video[0].hBackPorch).toBe(70);
  });
});

it('fits a clock that is so nearly locked that one block of samples meets too few phases', async () => {
  const board = withSetup(7, {}, { ...SHORT, clockHz: 25e6, fields: 6 });
  const analyzer = { sampleRateHz: 400e6, driftPpm: 3 };
  const report = await analyzeBoard({ ...board, untidiness: { sweeps: [] } }, analyzer, OPTIONS);
  expect(checkOf(report, 'data.setup').status).toBe('pass');
});
