/** Fewer than 2.5 samples a clock, with a pin that does not change when the others do. */
import { describe, expect, it } from 'vitest';
import { analyze } from '../../../decoders/analyze.ts';
import { simulate } from '../../board/index.ts';
import { readOfSamples } from '../../captures/in-memory.ts';
import { type Analyzer, type Board, photo, UPS051, UPS052_320 } from '../../board/index.ts';
import { analyzeBoard, statusesOf } from '../analyze-board.ts';
import { checkOf, OPTIONS, SHORT, withSetup } from './boards.ts';

const VIDEO = { ...SHORT, linesPerField: 41, vStart: 5, picture: photo };

const at = (rate: number): Analyzer => ({ sampleRateHz: rate * 1e6, driftPpm: 23 });
const run = (board: Board, rate: number) => analyzeBoard(board, at(rate), OPTIONS);

describe('a VSYNC of one clock that is not timed as HSYNC is', () => {
  it.each([
    ['hsync', 'setup', 3, 24, 'fail'],
    ['vsync', 'setup', 3, 24, 'fail'],
    ['vsync', 'hold', 11, 16, 'pass'],
  ])('%s with a %s of %d ns, at %d MS/s, is a %s', async (pin, kind, ns, rate, status) => {
    const report = await run(withSetup(ns, { kind, pins: [pin] }, { ...VIDEO, fields: 30 }), rate);
    const check = checkOf(report, `${pin}.${kind}`, pin);
    expect(check.status).toBe(status);
    expect(check.message).not.toMatch(/only where/);
    expect(report.video).toMatchObject([{ linesPerField: 41 }]);
    expect(statusesOf(report, 'data.setup')).toEqual(['pass']);
  });
});

it('fails no field for a VSYNC that was missed where the fields are uneven', async () => {
  const perField = (field: number) => (field === 7 ? { linesPerField: 42 } : undefined);
  const report = await run({ video: { ...VIDEO, fields: 20, perField } }, 16);
  expect(statusesOf(report, 'v.period')).toEqual(['inconclusive']);
});

it('takes the mode whose line rate fits best, where DCLK is not probed', async () => {
  const video = {
    ...UPS052_320,
    linesPerField: 41,
    vStart: 5,
    activeLines: 32,
    picture: photo,
    fields: 12,
  };
  const analyzer: Analyzer = { ...at(24), probes: ['hsync', 'vsync', 'd7', 'd6', 'd5'] };
  const report = await analyzeBoard({ video }, analyzer, { panel: 'a027dn02' });
  expect(report.video).toMatchObject([{ clocksPerLine: 1560 }]);
});

describe('a lane that is late on three lines, at 50 MS/s', () => {
  it('fails where one field fills the fold', async () => {
    const report = await run(
      withSetup(3, { pins: ['d2'], lines: [10, 11, 12] }, { ...VIDEO, fields: 3 }),
      50,
    );
    expect(checkOf(report, 'data.setup', 'd2').status).toBe('fail');
  });

  it('casts doubt on the frames, and names a rate that settles it', async () => {
    const board = withSetup(
      3,
      { pins: ['d2'], lines: [100, 101, 102] },
      { ...UPS051, picture: photo },
    );
    const report = await run(board, 50);
    expect(report.assumptions).toContainEqual(expect.stringMatching(/wrong bits on D2/));
    const rate = Number(/at (\d+) MS.s/.exec(checkOf(report, 'data.setup', 'd2').advice[0])[1]);
    expect(checkOf(await run(board, rate), 'data.setup', 'd2').status).toBe('fail');
  });
});

it('folds video that starts after a rest, with a sync as the very first change', async () => {
  const board = { video: { ...SHORT, fields: 8, startNs: 60_000 }, serial: [0x055f] };
  const { capture, samples } = simulate(board, { sampleRateHz: 24e6, driftPpm: 30 });
  const read = readOfSamples(Buffer.concat([...samples()]), 2);
  const { checks, frames } = await analyze({ ...capture, read }, OPTIONS);
  expect(
    checks.filter(({ id, status }) => id === 'capture.samplerate' && status !== 'pass'),
  ).toEqual([]);
  expect(frames.filter(({ complete }) => complete)).toHaveLength(8);
});
