/** The shape of a saved report. The compiler holds it to the Report type, in both directions. */
import { z } from 'zod';
import { COMMAND_BUSES } from '../../../decoders/model/command-bus.ts';
import { BYTE_ORDERS, ENCODINGS } from '../../../decoders/model/video.ts';
import type { Report } from '../../../decoders/report/report.ts';

const text = z.string();
const texts = z.array(text);
const number = z.number();
const whole = z.int().nonnegative();
const measured = number.nullable();
const bytes = z.array(whole.max(255));
const flag = z.boolean();
const level = z.enum(['high', 'low']).nullable();
const status = z.enum(['pass', 'fail', 'warn', 'inconclusive', 'skipped']);
const range = z.object({ low: number, high: number });
const fieldValue = z.object({ value: number, meaning: text });

const capture = z.object({
  name: text,
  format: text,
  timeBase: z.enum(['stated', 'inferred', 'supplied', 'unknown-rate', 'exact', 'per-clock']),
  sampleRateHz: measured,
  samples: measured,
  durationNs: measured,
  channels: z.array(z.object({ name: text, edges: whole })),
  partial: flag,
  notes: texts,
});

const videoStretch = z.object({
  mode: text.nullable(),
  standard: z.enum(['ntsc', 'pal']).nullable(),
  interlaced: flag,
  fields: whole,
  startNs: measured,
  framing: z.enum(['sync', 'de', 'embedded']),
  encoding: z.enum(ENCODINGS).nullable(),
  byteOrder: z.enum(BYTE_ORDERS).nullable(),
  dummyPhase: measured,
  clockHz: measured,
  clock: z.enum(['steady', 'gated', 'undersampled', 'none']),
  latchEdge: z.enum(['rising', 'falling']).nullable(),
  hsyncActive: level,
  vsyncActive: level,
  deActive: level,
  lineHz: measured,
  fieldHz: measured,
  clocksPerLine: measured,
  clocksPerField: measured,
  linesPerField: measured,
  hSync: measured,
  vSync: measured,
  hBackPorch: measured,
  vBackPorch: measured,
  hBackPorchRange: range.nullable(),
  vBackPorchRange: range.nullable(),
  hActive: measured,
  vActive: measured,
  fits: z.array(z.object({ panel: text, mode: text })),
});

const rectangle = z.object({ x: number, y: number, width: number, height: number });

const commandBus = z.object({
  bus: z.enum(COMMAND_BUSES),
  lanes: whole,
  protocol: z.literal('dcs').nullable(),
  clockHz: measured,
  commands: whole,
  drawing: z
    .object({
      pixels: whole,
      bitsPerPixel: whole,
      extent: rectangle,
      frameHz: measured,
      fastestHz: measured,
      load: measured,
      idleNs: measured,
      refreshHz: measured,
    })
    .nullable(),
  fits: texts,
});

const frame = z.object({
  file: text.optional(),
  width: whole,
  height: whole,
  complete: flag,
  field: number,
  parity: z.enum(['odd', 'even']).nullable(),
  timeNs: measured,
  memory: z.object({ tick: number, endTick: number, canTear: flag.nullable() }).optional(),
  folded: z.object({ fields: whole, seenShare: number }).optional(),
});

const command = z.object({
  timeNs: measured,
  durationNs: z.number().optional(),
  bits: whole,
  word: whole.nullable(),
  bytes: bytes.optional(),
  taken: z.object({ word: whole, bits: whole }).optional(),
  accepted: flag,
  access: z.enum(['write', 'read']).nullable(),
  register: text.nullable(),
  value: measured,
  opcode: whole.max(255).optional(),
  parameters: bytes.optional(),
  pixels: whole.optional(),
  fields: z.record(text, fieldValue),
  changed: texts,
  notes: texts,
});

const register = z.object({
  register: text,
  value: measured,
  parameters: bytes.optional(),
  default: measured,
  basis: z.enum(['seen', 'supplied', 'default']),
  differsFromDefault: flag,
  fields: z.record(text, fieldValue.extend({ differsFromDefault: flag })),
});

const place = z.object({
  timeNs: measured,
  tick: number,
  endTick: number,
  field: measured,
  line: measured,
  clock: measured,
  signal: text.nullable(),
});

const check = z.object({
  id: text,
  title: text,
  status,
  message: text,
  signals: texts,
  count: whole,
  trials: whole,
  symbol: text.nullable(),
  source: text.nullable(),
  unit: z.enum(['ns', 'us', 'ms', 'MHz', '%', 'clocks', 'lines', 'fields']).nullable(),
  limit: z.object({ min: measured, typ: measured, max: measured, assumed: flag }).nullable(),
  worst: range.extend({ value: number }).nullable(),
  margin: measured,
  basis: z.enum(['every-change', 'sweep']).optional(),
  estimateNs: number.optional(),
  estimateErrorNs: number.optional(),
  places: z.array(place),
  advice: texts,
  waived: status.optional(),
});

const cause = z.object({
  id: text,
  status: z.enum(['fail', 'warn', 'inconclusive']),
  title: text,
  message: text,
  effect: text.nullable(),
  fixes: texts,
  checks: z.array(whole),
});

const changes = z
  .object({ count: whole, fromNs: number, toNs: number, errorNs: number })
  .nullable();

const pin = z.object({
  role: text,
  clockPeriodNs: number,
  resolutionNs: number,
  changes: z.array(z.object({ afterEdgeNs: number, count: whole })),
  setupLimitNs: measured,
  holdLimitNs: measured,
  meanSetupNs: measured,
  meanHoldNs: measured,
  meanErrorNs: measured,
  eye: z.object({ rising: changes, falling: changes }).optional(),
});

const png = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'expected bytes');
const picture = z.object({
  frame: whole,
  reason: text,
  png,
  panelPng: png.nullable(),
  raster: z.object({
    png,
    clocks: number,
    lines: number,
    hSync: measured,
    vSync: measured,
    window: rectangle,
    expectedWindow: rectangle.nullable(),
    faultyLines: z.array(number),
  }),
});

const waveform = z.object({
  check: whole,
  tickNs: measured,
  startTick: number,
  endTick: number,
  traces: z.array(z.object({ role: text, initial: z.literal([0, 1]), edgeTicks: z.array(number) })),
});

const evidence = z.object({ pictures: z.array(picture), waveforms: z.array(waveform) });

const hostAxis = z.object({ sync: whole, backPorch: whole, active: whole, frontPorch: whole });

const host = z.object({
  name: text,
  file: text,
  line: whole,
  format: text,
  clockHz: measured,
  refreshHz: measured,
  h: hostAxis,
  v: hostAxis,
  hsyncActive: level,
  vsyncActive: level,
  deActive: level,
  latchEdge: z.enum(['rising', 'falling']).nullable(),
  interlaced: flag,
  busFormat: text.nullable(),
  bounds: z.record(text, z.object({ min: number, max: number }).optional()),
  doubtful: texts,
});

const report = z.object({
  schemaVersion: z.literal(1),
  verdict: z.enum(['pass', 'fail', 'inconclusive']),
  summary: text,
  capture,
  panel: z.object({ id: text, name: text }).nullable(),
  host: host.optional(),
  signals: z.record(text, text),
  map: z.object({ text, detected: flag, doubts: texts }),
  video: z.array(videoStretch),
  frames: z.array(frame),
  commands: z.array(command),
  commandsLeftOut: whole.optional(),
  commandBus: commandBus.optional(),
  registers: z.array(register),
  checks: z.array(check),
  causes: z.array(cause),
  pins: z.array(pin),
  assumptions: texts,
  notes: texts.optional(),
  provenance: z.object({ tool: text, version: text, sha256: text.nullable(), command: texts }),
});

/** `never` unless each type admits every value of the other. */
type Same<A, B> = [A, B] extends [B, A] ? A : never;

const wholeReport = report.extend({ evidence: evidence.optional() });

export const savedReportSchema: z.ZodType<Same<z.infer<typeof wholeReport>, Report>> = wholeReport;

/** Of the JSON report. It admits unknown keys, since later releases may add some. */
export function reportJsonSchema(): object {
  return z.toJSONSchema(report.meta({ title: 'panelscope report, version 1' }), { io: 'input' });
}
