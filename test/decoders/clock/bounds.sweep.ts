/** Every verdict and bound that rests on the recovered clock, against what the simulator was told. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Analyzer, type Board, simulate } from '../../board/index.ts';
import { analyzeBoard } from '../analyze-board.ts';
import { LIMIT_NS, OPTIONS, SHORT } from './boards.ts';

const RATES = [10, 12, 16, 20, 24, 25, 40, 50, 60, 80, 100, 108, 120, 125, 200, 250, 400, 500];
const tenths = (min: number, max: number) =>
  fc.integer({ min: min * 10, max: max * 10 }).map((count) => count / 10);
const trials = <Trial>(trial: fc.Arbitrary<Trial>, numRuns: number) =>
  fc.sample(trial, { seed: Number(process.env.SEED ?? 12), numRuns, unbiased: true });

const VIDEO = { ...SHORT, linesPerField: 23, activeLines: 17 };

const bench = fc.record({
  rate: fc.constantFrom(...RATES),
  clockHz: fc.constantFrom(27e6, 27e6, 24.535e6, 25e6, 19.28e6, 13.5e6),
  driftPpm: fc.constantFrom(0, 1, -4, 12, -31, 60),
  wanderPpm: fc.constantFrom(0, 3, 20),
  jitterNs: fc.constantFrom(0, 0.15, 0.5, 1.5),
  phase: tenths(0, 9.9),
  side: fc.constantFrom('setup', 'hold'),
  direction: fc.constantFrom(undefined, 'rising', 'falling'),
  ns: tenths(1, 12),
  seed: fc.nat(),
});

/** Within a few ppm of lock, and wandering. Fits that saw under three slides once misplaced these. */
const NEAR_LOCK = [
  {
    driftPpm: -4.8,
    wanderPpm: 8,
    jitterNs: 0.15,
    phase: 6.6,
    direction: 'falling',
    ns: 4.7,
    seed: 1780188847,
  },
  {
    driftPpm: -2.7,
    wanderPpm: 3,
    jitterNs: 0,
    phase: 4.4,
    direction: 'rising',
    ns: 5.4,
    seed: 741520899,
  },
].map((trial) => ({ ...trial, rate: 200, clockHz: 25e6, side: 'setup', isNearLock: true }));

test('no verdict or bound contradicts the board, from 10 to 500 MS/s', async () => {
  const wrong = [];
  let decided = 0;
  const all = [...trials(bench, 50), ...NEAR_LOCK];
  for (const trial of all) {
    const { rate, clockHz, driftPpm, wanderPpm, jitterNs, phase, side, direction, ns, seed } =
      trial;
    const board: Board = {
      seed,
      video: {
        ...VIDEO,
        clockHz,
        fields: trial.isNearLock ? 14 : rate * 1e6 < 1.5 * clockHz ? 10 : 2,
      },
      untidiness: {
        jitterNs,
        sweeps: [
          { ppm: wanderPpm, hz: 7 },
          { ppm: trial.isNearLock ? wanderPpm / 3 : 0, hz: 53 },
        ],
      },
      faults: [{ kind: side, pins: ['d3'], ns, direction }],
    };
    const analyzer: Analyzer = { sampleRateHz: rate * 1e6, driftPpm, phase: phase / 10 };
    const report = await analyzeBoard(board, analyzer, { ...OPTIONS, edge: 'rising' });
    const truth = simulate(board);
    const note = (what: string) => wrong.push(`${what} in ${JSON.stringify(trial)}`);

    for (const video of report.video.filter(({ clock }) => clock === 'steady')) {
      if (Math.abs(video.clockHz / clockHz - 1) > 2e-4) note(`a clock of ${video.clockHz}`);
      if (video.clocksPerLine !== VIDEO.clocksPerLine) note(`${video.clocksPerLine} clocks a line`);
    }
    for (const { id, status, signals, worst, message } of report.checks) {
      if (
        status === 'fail' &&
        /^(h\.(period|sync|back_porch)|clock\.(duty|glitch))/.test(id) &&
        clockHz === 27e6
      )
        note(message);
      const own = /\.(setup|hold)$/.exec(id)?.[1];
      if (!own || id.startsWith('spi') || signals.length === 0 || status === 'skipped') continue;
      const timings = signals.map((pin) =>
        ['rising', 'falling'].map((way) => truth.timingOf(pin, way)),
      );
      const leasts = timings.map((ways) => Math.min(...ways.map((timing) => timing[`${own}Ns`])));
      const { spreadNs } = timings[0][0];
      const least = Math.min(...leasts);
      if (status === 'fail' && Math.max(...leasts) - spreadNs >= LIMIT_NS) note(message);
      if (status === 'pass' && least < LIMIT_NS) note(message);
      if (
        worst &&
        status !== 'inconclusive' &&
        (worst.low > least + spreadNs || worst.high < least - spreadNs)
      )
        note(message);
      if (own === side && signals.includes('d3') && status !== 'inconclusive') decided++;
    }
    for (const { role, eye, meanHoldNs, meanErrorNs } of report.pins) {
      const ways = ['rising', 'falling'].map((way) => ({ way, ...truth.timingOf(role, way) }));
      const mean = (ways[0].holdNs + ways[1].holdNs) / 2;
      if (meanHoldNs !== null && role.startsWith('d') && Math.abs(meanHoldNs - mean) > meanErrorNs)
        note(`${role}: a mean of ${meanHoldNs} ± ${meanErrorNs} for ${mean}`);
      for (const { way, holdNs, spreadNs } of ways) {
        const { fromNs, toNs, errorNs } = eye?.[way] ?? {};
        if (Math.max(Math.abs(fromNs - holdNs), Math.abs(toNs - holdNs)) > spreadNs + errorNs)
          note(`${role} ${way}: ${fromNs} to ${toNs} ± ${errorNs} for ${holdNs}`);
      }
    }
  }
  expect(wrong).toEqual([]);
  expect(decided / all.length).toBeGreaterThan(0.6);
});

test('at 100 MS/s, 95 % of boards with 3 ns of margin on every pin pass', async () => {
  const boards = trials(
    fc.record({
      seed: fc.nat(),
      driftPpm: tenths(-50, 50),
      phase: tenths(0, 9.9),
      kind: fc.constantFrom('setup', 'hold'),
    }),
    40,
  );
  let passed = 0;
  for (const { seed, driftPpm, phase, kind } of boards) {
    // As many fields as `capture` records at this rate.
    const video = {
      ...VIDEO,
      clocksPerLine: 401,
      activeClocks: 300,
      linesPerField: 13,
      activeLines: 8,
      fields: 24,
    };
    const board: Board = { seed, video, faults: [{ kind, pins: 'all', ns: LIMIT_NS + 3 }] };
    const { checks } = await analyzeBoard(
      board,
      { sampleRateHz: 100e6, driftPpm, phase: phase / 10 },
      OPTIONS,
    );
    const timed = checks.filter(({ id }) => /^(data|hsync|vsync|clock)\./.test(id));
    if (timed.length >= 6 && timed.every(({ status }) => status === 'pass')) passed++;
  }
  expect(passed / boards.length).toBeGreaterThanOrEqual(0.95);
});
