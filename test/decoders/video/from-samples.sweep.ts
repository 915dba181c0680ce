/** Samples and transitions give the same report, on random boards, analyzers, faults and windows. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Fault, photo, pinsOf, shuffled, simulate } from '../../board/index.ts';
import * as cropped from '../cropped.ts';
import { bothWays } from './both-ways.ts';

const { UPS051, YUV720, BT656_NTSC, SERIAL_RGB, RGB24_HV, RGB24_DE, A027DN02 } = cropped;
const MODES = { UPS051, YUV720, BT656_NTSC, SERIAL_RGB, RGB24_HV, RGB24_DE };
/** The first quarter of a million are always listed. */
const CLOCKS = 600_000;

const share = fc.integer({ min: 0, max: 999 }).map((n) => n / 1000);
const often = <Value>(value: fc.Arbitrary<Value>) => fc.option(value, { nil: undefined, freq: 2 });
const FAULTS = 'setup hold glitch line-length clock stop stuck junk spike write'.split(' ');

const trials = fc.record({
  seed: fc.nat(),
  mode: fc.constantFrom(...Object.keys(MODES)),
  edge: fc.constantFrom('rising', 'falling'),
  samplesPerClock: fc.constantFrom(4, 4.63, 5.3, 7.41, 8, 9.26, 14.8, 19.9),
  driftPpm: fc.constantFrom(0, 3, -30),
  jitterNs: fc.constantFrom(0, 0.15, 1),
  spreadPpm: fc.constantFrom(3, 3, 3, 2500),
  idleChannels: fc.constantFrom(0, 0, 32),
  hasPanel: fc.boolean(),
  skewNs: fc.constantFrom(undefined, undefined, 1),
  from: often(share),
  to: often(share),
  faults: fc.array(fc.record({ kind: fc.constantFrom(...FAULTS), when: share, size: share }), {
    maxLength: 3,
  }),
});

function benchOf(trial) {
  const { seed, edge, samplesPerClock, driftPpm, jitterNs, spreadPpm, skewNs, from, to } = trial;
  const mode = MODES[trial.mode];
  const { clockHz, clocksPerLine, linesPerField } = mode;
  const fields = Math.ceil(CLOCKS / clocksPerLine / linesPerField);
  const video = { ...mode, edge, fields, picture: photo };
  const pins = pinsOf({ video }).filter((pin) => pin !== 'dclk');
  const lengthNs = (1e9 * CLOCKS) / clockHz;
  const [faults, spikes, serial] = [[] as Fault[], [], []];
  for (const { kind, when, size } of trial.faults) {
    const lines = Math.floor(((0.5 + when / 2) * CLOCKS) / clocksPerLine);
    const at = {
      field: Math.floor(lines / linesPerField),
      line: Math.floor(lines % linesPerField),
    };
    const once = { field: at.field, lines: [at.line] };
    const pin = pins[Math.floor(size * pins.length)];
    const details = {
      setup: { ...once, pins: [pin], ns: 8 * when },
      hold: { ...once, pins: [pin], ns: 8 * when },
      glitch: { ...once, clock: Math.floor(size * clocksPerLine), ns: 6 },
      'line-length': { ...once, clocks: clocksPerLine + 4 },
      clock: { from: at, hz: clockHz * (1 - size ** 3 / 10) },
      stop: { from: at },
      stuck: { from: at, pin, level: 0 },
      junk: once,
    }[kind];
    if (details) faults.push({ kind, ...details });
    else if (kind === 'spike') spikes.push({ pin, atNs: (0.5 + when / 2) * lengthNs });
    else if (serial.length === 0) serial.push({ word: 0x0340, at });
  }
  const sweeps = [{ ppm: spreadPpm, hz: spreadPpm > 100 ? 31e3 : 7 }];
  const board = { seed, video, faults, serial, untidiness: { jitterNs, sweeps } };
  const wired = pinsOf(board);
  const idle = Array(Math.max(0, trial.idleChannels - wired.length)).fill(null);
  const probes = shuffled([...wired, ...idle], seed);
  const sampleRateHz = Math.round(samplesPerClock * clockHz);
  const options = {
    panel: trial.hasPanel && clocksPerLine === UPS051.clocksPerLine ? A027DN02 : undefined,
    skewNs,
    fromNs: from && 0.1 * from * lengthNs,
    toNs: to && (1 - 0.1 * to) * lengthNs,
  };
  return { simulation: simulate(board, { sampleRateHz, driftPpm, spikes, probes }), options };
}

test('the report and the frames do not depend on which is read', async () => {
  const [seed, numRuns] = [Number(process.env.SEED ?? 16), Number(process.env.RUNS ?? 8)];
  let inPlace = 0;
  for (const trial of fc.sample(trials, { seed, numRuns, unbiased: true })) {
    const { simulation, options } = benchOf(trial);
    const { fromSamples, fromTransitions, blocksInPlace } = await bothWays(simulation, options);
    expect.soft(fromSamples, JSON.stringify(trial)).toEqual(fromTransitions);
    if (blocksInPlace > 0) inPlace++;
  }
  expect(inPlace / numRuns).toBeGreaterThan(0.4);
}, 600_000);
