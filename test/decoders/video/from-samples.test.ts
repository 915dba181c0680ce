/** Latching straight from samples gives the very report that the simulator's own transitions give. */
import { expect, test } from 'vitest';
import { analyze } from '../../../decoders/analyze.ts';
import type { AnalyzeOptions } from '../../../decoders/options/options.ts';
import {
  type Analyzer,
  type Board,
  BT656_NTSC,
  RGB24_HV,
  simulate,
  UPS051,
} from '../../board/index.ts';
import { readOfSamples } from '../../captures/in-memory.ts';
import { bothWays } from './both-ways.ts';

const video = { ...UPS051, fields: 2 };
const panel = 'a027dn02';
// The first quarter of a million clocks are always listed, so each fault comes after them.
const late = { field: 1, lines: [100] };
const CASES: Record<string, [Board, Analyzer?, AnalyzeOptions?]> = {
  'a late lane, a spike, a glitch and a long line, each once': [
    {
      video,
      faults: [
        { kind: 'setup', pins: ['d3'], ns: 1, ...late },
        { kind: 'glitch', clock: 500, ns: 6, field: 1, lines: [180] },
        { kind: 'line-length', clocks: 1720, field: 0, lines: [250] },
      ],
    },
    { spikes: [{ pin: 'd5', atNs: 19_500_006 }] },
    { panel },
  ],
  'a register write, a step of the clock and a stop': [
    {
      video,
      serial: [0x055f, { word: 0x0340, at: { field: 0, line: 258 } }],
      faults: [
        { kind: 'clock', hz: 26.8e6, from: { field: 1, line: 150 } },
        { kind: 'stop', from: { field: 1, line: 250 } },
      ],
    },
    {},
    { panel },
  ],
  'eight channels on the falling edge, from a time on': [
    { video: { ...video, edge: 'falling' } },
    { sampleRateHz: 125e6, probes: ['d7', 'hsync', 'd6', 'dclk', 'd5', 'vsync', 'd4', 'd3'] },
    { fromNs: 1e6, toNs: 33e6 },
  ],
  'BT.656 with a lost code': [
    {
      video: { ...BT656_NTSC, fields: 1 },
      faults: [{ kind: 'lost-code', code: 'eav', lines: [200] }],
    },
    { sampleRateHz: 400e6 },
  ],
  '24-bit RGB': [{ video: { ...RGB24_HV, fields: 1 } }, { sampleRateHz: 400e6 }, { skewNs: 1 }],
};

test.for(Object.entries(CASES))('%s', async ([, [board, analyzer, options = {}]]) => {
  const simulation = simulate(board, { sampleRateHz: 200e6, driftPpm: 30, ...analyzer });
  const { fromSamples, fromTransitions, blocksInPlace } = await bothWays(simulation, options);
  expect(fromSamples).toEqual(fromTransitions);
  expect(blocksInPlace).toBeGreaterThan(1);
});

test('ticks past 2 ** 32 change nothing but the times', async () => {
  const { capture, samples } = simulate({ video }, { sampleRateHz: 200e6, driftPpm: 30 });
  const bytes = Buffer.concat([...samples()]);
  const verdictsFrom = async (firstTick: number) => {
    const read = readOfSamples(bytes, 2, 1 << 20, firstTick);
    const fromNs = 5 * (firstTick + 1);
    const { checks, pins } = await analyze({ ...capture, read }, { panel, fromNs });
    return { pins, checks: checks.map(({ id, status, count }) => [id, status, count]) };
  };
  const early = await verdictsFrom(2 ** 22);
  expect(early.pins).toHaveLength(10);
  expect(await verdictsFrom(2 ** 32 - 2 ** 22)).toEqual(early);
});
