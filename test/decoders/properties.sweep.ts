import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Frame } from '../../decoders/model/frame.ts';
import {
  type Analyzer,
  type Board,
  type Fault,
  noise,
  type Pin,
  pinsOf,
  TINY,
  UPS051,
  type Video,
} from '../board/index.ts';
import { analyzeBoard, keepIn, statusesOf } from './analyze-board.ts';

const INIT = [0x051e, 0x055e, 0x040b, 0x055f];
const PANEL = { panel: 'a027dn02', mode: 'ups051' };

/** A027DN02 §B.4: 6 ns of setup and of hold. §B.6.4: HBLK is 70. */
const LIMIT_NS = 6;
const HBLK = 70;

/** Jitter would carry a change that is just inside a limit across it. */
const STEADY = { jitterNs: 0, sweeps: [] };

/** From here up the 27 MHz bus is decoded, so no check of it may be missing. */
const DECODING_RATE_HZ = 100e6;

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 10_000 }).map((step) => min + ((max - min) * step) / 10_000);

/** From under one sample a clock to thirty, with rates locked to the 27 MHz clock among them. */
const analyzers: fc.Arbitrary<Analyzer> = fc.record({
  sampleRateHz: fc.oneof(
    between(20e6, 200e6),
    between(200e6, 800e6),
    fc.constantFrom(24e6, 54e6, 81e6, 100e6, 108e6, 135e6, 200e6, 216e6, 270e6, 500e6),
  ),
  phase: between(0, 0.999),
  driftPpm: fc.constantFrom(0, 0, 3, -40),
});

describe('block boundaries', () => {
  const videos = fc
    .constantFrom<Partial<Video>>(
      {},
      { encoding: 'rgb-dummy', linesPerField: 20.5 },
      { encoding: 'yuv422', framing: 'embedded', hStart: 32 },
      { encoding: 'rgb24', framing: 'de' },
      { encoding: 'grey', framing: 'sync+de', edge: 'falling', hsyncActive: 'high' },
      { encoding: 'mono', busBits: 4, gated: true },
    )
    .map((changes): Video => ({ ...TINY, fields: 2, ...changes }));
  const faults = fc.subarray<Fault>([
    { kind: 'setup', pins: ['d7', 'g3'], ns: 2, lines: [6, 9] },
    { kind: 'hold', pins: ['hsync', 'de'], ns: 1 },
    { kind: 'line-length', clocks: 50, field: 1, lines: [7] },
    { kind: 'glitch', clock: 30, ns: 5, field: 0, lines: [8] },
    { kind: 'flipped-code', code: 'sav', bits: 4, field: 1, lines: [5] },
    { kind: 'lost-code', code: 'eav', field: 1, lines: [10] },
  ]);
  const serial = [...INIT, { word: 0x074a, at: { field: 0, line: 9 } }];

  it('never change a report or a frame', () =>
    fc.assert(
      fc.asyncProperty(
        fc.record({ video: videos, faults }),
        analyzers,
        fc.record({
          panel: fc.constantFrom('a027dn02', undefined),
          clockless: fc.constantFrom(false, false, true),
        }),
        fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 5, max: 3000 })),
        async (sent, analyzer, { panel, clockless }, blockSize) => {
          const board = { ...sent, serial };
          const probes = pinsOf(board).filter((pin) => !clockless || pin !== 'dclk');
          const outcome = async (blockSize?: number) => {
            const frames: Frame[] = [];
            const options = {
              panel,
              encoding: panel ? undefined : sent.video.encoding,
              evidence: true,
              onFrame: keepIn(frames),
            };
            return {
              report: await analyzeBoard(board, { ...analyzer, probes, blockSize }, options),
              frames,
            };
          };
          expect(await outcome(blockSize)).toEqual(await outcome());
        },
      ),
      { seed: 1, numRuns: 20 },
    ));
});

describe('whatever the sample rate and phase', () => {
  const video: Video = {
    ...UPS051,
    clocksPerLine: 1040,
    linesPerField: 8,
    vStart: 2,
    activeLines: 5,
    leadLines: 2,
    picture: noise(1),
  };

  interface Timing {
    readonly kind: 'setup' | 'hold';
    readonly pin: Pin;
    readonly lines: readonly number[] | undefined;
  }

  const timings: fc.Arbitrary<Timing> = fc.record({
    kind: fc.constantFrom('setup', 'hold'),
    pin: fc.constantFrom('d0', 'd3', 'd7', 'hsync', 'vsync'),
    lines: fc.constantFrom(undefined, [0, 5]),
  });

  /** The checks of that pin and side, and every failure of setup or hold. */
  async function timingChecks({ kind, pin, lines }: Timing, ns: number, analyzer: Analyzer) {
    const board: Board = {
      video,
      serial: INIT,
      untidiness: STEADY,
      faults: [{ kind, pins: [pin], ns, lines }],
    };
    const { checks } = await analyzeBoard(board, analyzer, PANEL);
    const id = `${pin.endsWith('sync') ? pin : 'data'}.${kind}`;
    return {
      own: checks.filter((check) => check.id === id && check.signals.includes(pin)),
      failed: checks.filter(({ id, status }) => status === 'fail' && /setup|hold|edge/.test(id)),
    };
  }

  it('a legal setup or hold never fails', () =>
    fc.assert(
      fc.asyncProperty(
        timings,
        between(LIMIT_NS + 0.01, 12),
        analyzers,
        async (timing, ns, analyzer) => {
          const { own, failed } = await timingChecks(timing, ns, analyzer);
          expect(failed).toEqual([]);
          if (Number(analyzer.sampleRateHz) >= DECODING_RATE_HZ) expect(own).toHaveLength(1);
        },
      ),
      { seed: 2, numRuns: 80 },
    ));

  it('an illegal setup or hold never passes', () =>
    fc.assert(
      fc.asyncProperty(
        timings,
        between(0.2, LIMIT_NS - 0.01),
        analyzers,
        async (timing, ns, analyzer) => {
          const { own } = await timingChecks(timing, ns, analyzer);
          expect(own.map(({ status }) => status)).not.toContain('pass');
          if (Number(analyzer.sampleRateHz) >= DECODING_RATE_HZ) expect(own).toHaveLength(1);
        },
      ),
      { seed: 3, numRuns: 80 },
    ));

  it.each([
    ['pass', between(LIMIT_NS + 2, 12)],
    ['fail', between(2, LIMIT_NS - 2)],
  ])('two samples from the limit is a %s, with the truth inside its range', (status, times) =>
    fc.assert(
      fc.asyncProperty(timings, times, between(1e9, 2e9), async (timing, ns, sampleRateHz) => {
        const { own } = await timingChecks(timing, ns, { sampleRateHz });
        expect(own).toMatchObject([{ status }]);
        expect(own[0].worst.low).toBeLessThanOrEqual(ns);
        expect(own[0].worst.high).toBeGreaterThanOrEqual(ns);
      }),
      { seed: 5, numRuns: 20 },
    ),
  );

  /** Data and HSYNC may each change anywhere that is legal. */
  const launches = fc
    .tuple(between(LIMIT_NS, 37 - LIMIT_NS), between(LIMIT_NS, 37 - LIMIT_NS))
    .map(([data, hsync]): Fault[] => [
      { kind: 'setup', pins: 'data', ns: data },
      { kind: 'setup', pins: ['hsync'], ns: hsync },
    ]);

  it('the programmed porch never fails, and any other never passes', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(0, 0, 1, -1, 4),
        launches,
        analyzers,
        async (offset, faults, analyzer) => {
          const board = { video: { ...video, hStart: HBLK + offset }, serial: INIT, faults };
          const statuses = statusesOf(await analyzeBoard(board, analyzer, PANEL), 'h.back_porch');
          if (offset === 0) expect(statuses).not.toContain('fail');
          else expect([...new Set(statuses)]).not.toEqual(['pass']);
          if (Number(analyzer.sampleRateHz) >= 200e6)
            expect(statuses).toContain(offset === 0 ? 'pass' : 'fail');
        },
      ),
      { seed: 4, numRuns: 100 },
    ));
});
