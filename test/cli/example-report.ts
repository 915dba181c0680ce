/** A small report written out in full, so that renderers can be tested apart from the analysis. */
import { encode } from 'fast-png';
import { asCheck, makeFinding } from '../../decoders/checks/finding.ts';
import type { Command, Picture, Report, VideoStretch } from '../../decoders/report/report.ts';

export function pngOf(width: number, height: number, shade: (index: number) => number): Uint8Array {
  const data = Uint8Array.from({ length: width * height * 3 }, (_, index) => shade(index));
  return encode({ width, height, data, channels: 3 });
}

/** 800 × 480 on a 24-bit bus, with the datasheet's way of counting porches. */
export function exampleStretch(changes: Partial<VideoStretch> = {}): VideoStretch {
  return {
    ...{ mode: 'rgb24-hv', standard: null, interlaced: false, fields: 2, startNs: 0 },
    ...{ framing: 'sync', encoding: 'rgb24', byteOrder: null, dummyPhase: null },
    ...{ clockHz: 33_260_000, clock: 'steady', latchEdge: 'rising' },
    ...{ hsyncActive: 'low', vsyncActive: 'high', deActive: null },
    ...{ lineHz: 31_496, fieldHz: 59.99, clocksPerLine: 1056, clocksPerField: 554_400 },
    ...{ linesPerField: 525, hSync: 128, vSync: 2, hBackPorch: 216, vBackPorch: 35 },
    ...{ hBackPorchRange: null, vBackPorchRange: null, hActive: 800, vActive: 480, fits: [] },
    ...changes,
  };
}

export function exampleWrite(
  register: number,
  value: number,
  changes: Partial<Command> = {},
): Command {
  return {
    ...{ timeNs: 1000 * register, bits: 16, word: (register << 8) | value, accepted: true },
    ...{ access: 'write', register: `R${register}`, value, changed: ['STB'], notes: [] },
    fields: { GRB: { value: 1, meaning: 'no reset' }, STB: { value: 1, meaning: 'running' } },
    ...changes,
  };
}

export function examplePicture(frame: number, png = pngOf(40, 24, (i) => i)): Picture {
  const window = { x: 216, y: 35, width: 800, height: 480 };
  const geometry = { clocks: 1056, lines: 525, hSync: 128, vSync: 2, window };
  const raster = { png, ...geometry, expectedWindow: window, faultyLines: [40, 41, 90] };
  return { frame, reason: 'the first', png, panelPng: null, raster };
}

const makeCheck = (parts: Parameters<typeof makeFinding>[0]) => asCheck(makeFinding(parts));

export const LATE_LANE = makeCheck({
  id: 'data.setup',
  title: 'Data setup',
  status: 'fail',
  message: 'Data setup on R3 is 2 ± 1 ns; the minimum is 8 ns.',
  ...{ signals: ['r3'], count: 12, trials: 3400, symbol: 'Tdsu', source: 'PART §4.2', unit: 'ns' },
  limit: { min: 8, typ: null, max: null, assumed: false },
  worst: { value: 2, low: 1, high: 3 },
  margin: -6,
  places: [{ timeNs: 1500, tick: 1500, endTick: 1502, field: 0, line: 40, clock: 7, signal: 'r3' }],
  advice: ['Drive R3 6 ns earlier.'],
});

export const STEADY_CLOCK = makeCheck({
  id: 'clock.frequency',
  title: 'DCLK frequency',
  status: 'pass',
  message: 'DCLK frequency is 33.26 MHz; the maximum is 40 MHz.',
  unit: 'MHz',
  limit: { min: 25, typ: 33.3, max: 40, assumed: false },
  worst: { value: 33.26, low: 33.26, high: 33.26 },
  margin: 6.74,
});

export function exampleReport(changes: Partial<Report> = {}): Report {
  const frame = { width: 40, height: 24, complete: true, parity: null, timeNs: 0 };
  const { id, title, message, advice } = LATE_LANE;
  return {
    schemaVersion: 1,
    verdict: 'fail',
    summary: 'R3 changes too late.',
    capture: {
      ...{ name: 'board.sr', format: 'sigrok-session', timeBase: 'stated', sampleRateHz: 1e9 },
      ...{ samples: 4e7, durationNs: 4e7, channels: [], partial: false, notes: [] },
    },
    panel: { id: 'part', name: 'Maker PART' },
    signals: { dclk: 'CLK', r3: 'R3', scl: 'SCL' },
    map: { text: 'dclk=CLK,r3=R3,scl=SCL', detected: false, doubts: [] },
    video: [exampleStretch()],
    frames: [0, 1].map((field) => ({ ...frame, field })),
    commands: [exampleWrite(5, 0x5f), exampleWrite(7, 0x46)],
    registers: [
      {
        ...{ register: 'R5', value: 0x5f, default: 0x5e, basis: 'seen', differsFromDefault: true },
        fields: { STB: { value: 1, meaning: 'running', differsFromDefault: true } },
      },
    ],
    checks: [LATE_LANE, STEADY_CLOCK],
    causes: [
      { id, status: 'fail', title, message, effect: 'Sparkles.', fixes: advice, checks: [0] },
    ],
    pins: [
      {
        ...{ role: 'r3', clockPeriodNs: 30, resolutionNs: 1, setupLimitNs: 8, holdLimitNs: 8 },
        changes: [15, 28].map((afterEdgeNs) => ({ afterEdgeNs, count: 12 })),
        ...{ meanSetupNs: 14.9, meanHoldNs: 15.1, meanErrorNs: 0.1 },
      },
    ],
    assumptions: ['The panel had its power-on settings.'],
    provenance: {
      ...{ tool: 'panelscope', version: '0.1.0', sha256: 'ab'.repeat(32) },
      command: ['analyze', 'board.sr', '--panel', 'part'],
    },
    evidence: {
      pictures: [examplePicture(0)],
      waveforms: [
        {
          ...{ check: 0, tickNs: 1, startTick: 1450, endTick: 1550 },
          traces: [
            { role: 'dclk', initial: 0, edgeTicks: [1472, 1487, 1502, 1517, 1532] },
            { role: 'r3', initial: 1, edgeTicks: [1500] },
          ],
        },
      ],
    },
    ...changes,
  };
}

/** Every text that a capture or a profile can supply is `text`. */
export function reportSaying(text: string): Report {
  const base = exampleReport();
  const fields = { [`F${text}`]: { value: 1, meaning: text } };
  const about = { title: text, message: text };
  return exampleReport({
    summary: text,
    capture: { ...base.capture, name: text, notes: [text] },
    panel: { id: text, name: text },
    map: { text, detected: true, doubts: [text] },
    video: [exampleStretch({ mode: text })],
    commands: [exampleWrite(5, 1, { register: text, fields, changed: [text], notes: [text] })],
    checks: [{ ...LATE_LANE, ...about, symbol: text, source: text, advice: [text] }],
    causes: [{ ...base.causes[0], ...about, effect: text, fixes: [text] }],
    assumptions: [text],
    provenance: { ...base.provenance, command: ['analyze', text] },
  });
}

/** Far more of everything than any page could show. */
export function overgrownReport(): Report {
  const base = reportSaying('long "text" '.repeat(300));
  const many = <Item>(count: number, item: Item): Item[] => new Array<Item>(count).fill(item);
  let state = 1;
  const noise = pngOf(640, 400, () => (state = Math.imul(state, 1664525) + 1013904223) >>> 24);
  const edgeTicks = Array.from({ length: 20_000 }, (_, i) => i * 50);
  const traces = many(28, { role: 'r3', initial: 0 as const, edgeTicks });
  const example = exampleReport();
  return {
    ...base,
    capture: { ...base.capture, notes: many(500, base.summary) },
    frames: many(600, example.frames[0]),
    commands: Array.from({ length: 50_000 }, () => ({ ...base.commands[0] })),
    registers: many(5000, example.registers[0]),
    checks: many(2000, base.checks[0]),
    causes: many(500, { ...base.causes[0], fixes: many(3, base.summary) }),
    pins: many(100, example.pins[0]),
    assumptions: many(500, base.summary),
    evidence: {
      pictures: many(20, { ...examplePicture(0, noise), panelPng: noise }),
      waveforms: many(200, { check: 0, tickNs: 1, startTick: 0, endTick: 1e6, traces }),
    },
  };
}
