/** The one result of an analysis. Every output is rendered from it alone. */
import type { Unit } from '../measure/quantities.ts';
import type { CommandBus } from '../model/command-bus.ts';
import type {
  ByteOrder,
  ClockEdge,
  Encoding,
  Framing,
  Level,
  Parity,
  Standard,
} from '../model/video.ts';

export type Status = 'pass' | 'fail' | 'warn' | 'inconclusive' | 'skipped';

export interface Report {
  schemaVersion: 1;
  /** `pass` only if a datasheet limit was met, nothing failed and nothing is inconclusive. */
  verdict: 'pass' | 'fail' | 'inconclusive';
  /** The verdict's reason in one sentence. */
  summary: string;
  capture: CaptureSummary;
  panel: { id: string; name: string } | null;
  /** What `--expect` asks of the wire. */
  host?: HostSummary;
  /** Role to channel name. */
  signals: Record<string, string>;
  /** The same as a `--map` value, and whether behaviour rather than names decided any of it. */
  map: { text: string; detected: boolean; doubts: string[] };
  /** A new entry begins wherever the mode or a setting changes. */
  video: VideoStretch[];
  frames: FrameSummary[];
  commands: Command[];
  /** Where there were too many to list: the first and the last are there, and the odd ones. */
  commandsLeftOut?: number;
  /** Only of a bus that tells commands from their data. */
  commandBus?: CommandBusSummary;
  /** The state after the last write. Empty without a panel. */
  registers: RegisterSummary[];
  checks: Check[];
  /** What is wrong, each thing once, the likeliest reason for a bad screen first. */
  causes: Cause[];
  /** When each video pin changes, relative to the latching edge. */
  pins: PinTiming[];
  /** What the analysis relied on that neither the capture nor the datasheet shows. */
  assumptions: string[];
  /** What is worth knowing and is no fault, such as a step of the recommended init that is missing. */
  notes?: string[];
  provenance: Provenance;
  /** Collected only on request, and left out of JSON. */
  evidence?: Evidence;
}

export interface CaptureSummary {
  name: string;
  format: string;
  timeBase: 'stated' | 'inferred' | 'supplied' | 'unknown-rate' | 'exact' | 'per-clock';
  sampleRateHz: number | null;
  samples: number | null;
  durationNs: number | null;
  /** From `info`, every channel; from `analyze`, those that have a role. */
  channels: { name: string; edges: number }[];
  /** The file is cut off or damaged, and was read up to there. The last note says where. */
  partial: boolean;
  notes: string[];
}

/** A timing from a host's source, in the host's own units. Back porches are without the sync. */
export interface HostSummary<Count = number> {
  name: string;
  file: string;
  line: number;
  format: string;
  clockHz: number | null;
  refreshHz: number | null;
  h: Record<'sync' | 'backPorch' | 'active' | 'frontPorch', Count>;
  /** Of a whole frame. */
  v: Record<'sync' | 'backPorch' | 'active' | 'frontPorch', Count>;
  hsyncActive: Level | null;
  vsyncActive: Level | null;
  deActive: Level | null;
  latchEdge: ClockEdge | null;
  interlaced: boolean;
  /** Set where a pixel takes several clocks: `RGB888_3X8`. */
  busFormat: string | null;
  /** The limits of min/typ/max triples, by `clockHz`, `h.sync` and so on. */
  bounds: Record<string, { min: number; max: number } | undefined>;
  /** The polarities that rest on a flag which is documented both ways. */
  doubtful: string[];
}

export interface Provenance {
  tool: string;
  version: string;
  /** Of the capture's bytes. Computed only along with the evidence or on request. */
  sha256: string | null;
  /** The arguments that repeat the analysis, with no folders in them. */
  command: string[];
}

export interface Range {
  low: number;
  high: number;
}

/** Horizontal values are in clocks and vertical ones in lines. Back porches include the sync. */
export interface VideoStretch {
  mode: string | null;
  standard: Standard | null;
  interlaced: boolean;
  /** Complete fields. */
  fields: number;
  startNs: number | null;
  framing: Framing;
  encoding: Encoding | null;
  byteOrder: ByteOrder | null;
  /** Which of a pixel's four clocks carries the dummy byte, from 0, where one was seen. */
  dummyPhase: number | null;
  clockHz: number | null;
  /** `undersampled`: it could not be recovered. `none`: it was not probed, and "clocks" are samples or the stated pixels. */
  clock: 'steady' | 'gated' | 'undersampled' | 'none';
  latchEdge: ClockEdge | null;
  hsyncActive: Level | null;
  vsyncActive: Level | null;
  deActive: Level | null;
  lineHz: number | null;
  fieldHz: number | null;
  clocksPerLine: number | null;
  clocksPerField: number | null;
  linesPerField: number | null;
  hSync: number | null;
  vSync: number | null;
  /** The host's own, where the capture pins them down. */
  hBackPorch: number | null;
  vBackPorch: number | null;
  /** What the picture leaves possible, where it does not fill the window. */
  hBackPorchRange: Range | null;
  vBackPorchRange: Range | null;
  hActive: number | null;
  vActive: number | null;
  /** Without a panel: the built-in panels and modes whose limits this timing meets. */
  fits: { panel: string; mode: string }[];
}

export interface CommandBusSummary {
  bus: CommandBus;
  lanes: number;
  /** Null where the commands are only told from their data. */
  protocol: 'dcs' | null;
  /** Of SCL or WR while it runs. */
  clockHz: number | null;
  /** Listed or not. */
  commands: number;
  /** Null where no pixel is written. */
  drawing: Drawing | null;
  /** Without a panel: the built-in controllers that the commands suit best. */
  fits: string[];
}

/** From the first memory write to the end of the last. */
export interface Drawing {
  pixels: number;
  bitsPerPixel: number;
  /** The columns and rows that the frames show. */
  extent: Rectangle;
  /** Null with one frame. */
  frameHz: number | null;
  /** How often the bus could redraw the whole extent, if it never rested. */
  fastestHz: number | null;
  /** The share of the time in which pixels are on the bus, and the rest of it. */
  load: number | null;
  idleNs: number | null;
  /** Of the controller's own refresh, from TE. */
  refreshHz: number | null;
}

export interface FrameSummary {
  /** Its name in the frames folder. */
  file?: string;
  width: number;
  height: number;
  complete: boolean;
  /** The number that places use for its field. */
  field: number;
  /** Null when progressive or woven. */
  parity: Parity | null;
  timeNs: number | null;
  /** Of a frame from memory writes: where they are, and with TE, whether a refresh overtakes them. */
  memory?: { tick: number; endTick: number; canTear: boolean | null };
  /** Where the samples miss clocks: how many fields filled it in, and the share of it that they showed. */
  folded?: { fields: number; seenShare: number };
}

export interface Command {
  /** When CS became active; for a split word, or where CS starts active, its first clock. */
  timeNs: number | null;
  /** From then to its end. */
  durationNs?: number;
  bits: number;
  /** All its bits as clocked; null beyond 53, or without SDA. On a command bus, the opcode. */
  word: number | null;
  /** Beyond 53 bits: all of them, from the top of the first byte on. Zeros fill the last byte. */
  bytes?: number[];
  /** The word that the panel took, where the transfer has another length. */
  taken?: { word: number; bits: number };
  accepted: boolean;
  access: 'write' | 'read' | null;
  /** `R5` or `CASET`; null if unknown. */
  register: string | null;
  value: number | null;
  /** On a command bus, an entry is a command with all its data: parameters, or else pixels. */
  opcode?: number;
  parameters?: number[];
  pixels?: number;
  fields: Record<string, FieldValue>;
  /** The fields whose value this write changed. */
  changed: string[];
  /** Why it was ignored, or what is odd about it. */
  notes: string[];
}

export interface FieldValue {
  value: number;
  meaning: string;
}

export interface RegisterSummary {
  register: string;
  value: number | null;
  /** Of a controller's command. `value` is then its only parameter, or null. */
  parameters?: number[];
  default: number | null;
  basis: 'seen' | 'supplied' | 'default';
  differsFromDefault: boolean;
  fields: Record<string, FieldValue & { differsFromDefault: boolean }>;
}

export interface Place {
  timeNs: number | null;
  /** The interval at fault, in the capture's ticks: samples, rows or simulator units. */
  tick: number;
  endTick: number;
  /** Fields count from 0 at the capture's start, incomplete ones included. */
  field: number | null;
  line: number | null;
  clock: number | null;
  signal: string | null;
}

export interface Check {
  id: string;
  title: string;
  status: Status;
  /** One or two whole sentences that stand alone. */
  message: string;
  /** The roles that have this status. */
  signals: string[];
  /** How many of the trials have this status. */
  count: number;
  trials: number;
  symbol: string | null;
  /** Part number and section. */
  source: string | null;
  /** Of the limit, the worst value and the margin. */
  unit: Unit | null;
  limit: { min: number | null; typ: number | null; max: number | null; assumed: boolean } | null;
  /** The true value lies between `low` and `high`. */
  worst: (Range & { value: number }) | null;
  /** From the worst value to the nearer limit; negative outside. */
  margin: number | null;
  /** How a setup or hold check passed: each change on its own, or by the recovered clock's sweep. */
  basis?: 'every-change' | 'sweep';
  /** The worst signal's mean and its error bound, where the clock was recovered. */
  estimateNs?: number;
  estimateErrorNs?: number;
  /** The worst place, then the first few. */
  places: Place[];
  /** What to do next: alternatives, each a whole sentence. */
  advice: string[];
  /** The status it had before `--ignore` made it `skipped`. */
  waived?: Status;
}

export interface Cause {
  /** The id of the check at its root. */
  id: string;
  status: 'fail' | 'warn' | 'inconclusive';
  title: string;
  /** What the capture shows. */
  message: string;
  /** What the screen is likely to show. */
  effect: string | null;
  /** Alternatives, each a whole sentence. */
  fixes: string[];
  /** Indexes into `checks`: the root, then its consequences. */
  checks: number[];
}

export interface PinTiming {
  role: string;
  clockPeriodNs: number;
  /** One sample; 0 for exact times. */
  resolutionNs: number;
  /** How many changes came this long after a latching edge. */
  changes: { afterEdgeNs: number; count: number }[];
  setupLimitNs: number | null;
  holdLimitNs: number | null;
  /** Null where the clock was not recovered, or the pin changed too seldom. */
  meanSetupNs: number | null;
  meanHoldNs: number | null;
  meanErrorNs: number | null;
  /** Where the clock was recovered. */
  eye?: { rising: Changes | null; falling: Changes | null };
}

/** When a pin's changes in one direction begin and end, after the latching edge. */
export interface Changes {
  count: number;
  fromNs: number;
  toNs: number;
  /** Of either end. */
  errorNs: number;
}

export interface Evidence {
  /** A few chosen frames; `frames` lists them all. */
  pictures: Picture[];
  waveforms: Waveform[];
}

export interface Picture {
  /** Index into `frames`. */
  frame: number;
  /** Why this one was kept. */
  reason: string;
  png: Uint8Array;
  /** What the glass would show, where that differs from the wire. */
  panelPng: Uint8Array | null;
  raster: Raster;
}

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/**
 * A whole field, blanking included. Measures are clocks and lines; the PNG stretches over them.
 * For a frame from memory writes it is the whole memory, in which the glass is the expected window.
 */
export interface Raster {
  png: Uint8Array;
  clocks: number;
  lines: number;
  hSync: number | null;
  vSync: number | null;
  /** Where the picture is. */
  window: Rectangle;
  /** Where the panel looks for it. */
  expectedWindow: Rectangle | null;
  faultyLines: number[];
}

export interface Waveform {
  /** Index into `checks`. The excerpt lies around that check's first place. */
  check: number;
  tickNs: number | null;
  startTick: number;
  endTick: number;
  traces: { role: string; initial: 0 | 1; edgeTicks: number[] }[];
}
