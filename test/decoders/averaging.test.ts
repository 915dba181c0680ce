import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Analyzer, noise, UPS051, type Video } from '../board/index.ts';
import { analyzeBoard, statusesOf } from './analyze-board.ts';

const VIDEO: Video = {
  ...UPS051,
  linesPerField: 40,
  vStart: 3,
  activeLines: 32,
  picture: noise(1),
};
const PERIOD_NS = 1e9 / VIDEO.clockHz;

/** D3 has this much setup. The A027DN02 asks for 6 ns. */
async function measure(setupNs: number, analyzer: Analyzer, video = VIDEO) {
  const report = await analyzeBoard(
    {
      video,
      serial: [0x051e, 0x055e, 0x040b, 0x055f],
      faults: [{ kind: 'setup', pins: ['d3'], ns: setupNs }],
    },
    analyzer,
    { panel: 'a027dn02', mode: 'ups051' },
  );
  const pin = report.pins.find(({ role }) => role === 'd3');
  if (!pin) throw new Error('The report has no timing for d3');
  return { report, pin };
}

const tenths = (min: number, max: number) =>
  fc.integer({ min: min * 10, max: max * 10 }).map((count) => count / 10);

function trials(rates: number[], count: number, driftsPpm: number[]) {
  const trial = fc.record({
    setupNs: tenths(2, 16),
    sampleRateHz: fc.constantFrom(...rates),
    phase: tenths(0, 9.9).map((phase) => phase / 10),
    driftPpm: fc.constantFrom(...driftsPpm),
    jitterNs: fc.constantFrom(0, 0.2, 1),
    seed: fc.nat(),
  });
  return fc.sample(trial, { seed: 5, numRuns: count, unbiased: true });
}

describe('averaging below one sample', () => {
  it('keeps the true setup and hold within its error bound', async () => {
    // 108 and 135 MS/s are whole multiples of the clock: there, only drift spreads the phases.
    const rates = [100e6, 108e6, 120e6, 125e6, 135e6, 200e6, 250e6, 400e6];
    const misses = [];
    let estimates = 0;
    for (const { setupNs, ...analyzer } of trials(rates, 100, [0, 1, 8, -25, 60])) {
      const { meanSetupNs, meanHoldNs, meanErrorNs } = (await measure(setupNs, analyzer)).pin;
      if (meanSetupNs === null || meanHoldNs === null || meanErrorNs === null) continue;
      estimates++;
      const error = Math.max(
        Math.abs(meanSetupNs - setupNs),
        Math.abs(meanHoldNs - (PERIOD_NS - setupNs)),
      );
      if (error > meanErrorNs)
        misses.push({ setupNs, meanSetupNs, meanHoldNs, meanErrorNs, ...analyzer });
    }
    expect(estimates).toBeGreaterThan(60);
    expect(misses).toEqual([]);
  });

  it('comes within 0.3 ns at 100 MS/s', async () => {
    const field = { ...UPS051, picture: VIDEO.picture };
    for (const { setupNs, ...analyzer } of trials([100e6], 6, [12, -25, 60])) {
      const { pin } = await measure(setupNs, analyzer, field);
      expect(Math.abs((pin.meanSetupNs ?? Infinity) - setupNs)).toBeLessThan(0.3);
      expect(pin.meanErrorNs, JSON.stringify({ setupNs, ...analyzer })).toBeLessThanOrEqual(0.3);
    }
  });

  it('proves a violation that no single sample shows, but never a pass', async () => {
    const analyzer = { sampleRateHz: 100e6, driftPpm: 30, jitterNs: 0.2 };
    const late = (await measure(4.5, analyzer)).report;
    const finding = late.checks.find(({ id, status }) => id === 'data.setup' && status === 'fail');
    expect(finding?.signals).toEqual(['d3']);
    expect(finding?.estimateNs).toBeCloseTo(4.5, 0);

    const legal = statusesOf((await measure(8, analyzer)).report, 'data.setup');
    expect(legal).toContain('inconclusive');
    expect(legal).not.toContain('fail');
  });

  it.each([0.1, 0.35, 0.6, 0.85])(
    'stands down when the clocks are locked, at phase %d',
    async (phase) => {
      const { pin, report } = await measure(7, { sampleRateHz: 4 * VIDEO.clockHz, phase });
      expect(pin).toMatchObject({ meanSetupNs: null, meanHoldNs: null, meanErrorNs: null });
      expect(statusesOf(report, 'data.setup')).not.toContain('fail');
    },
  );
});
