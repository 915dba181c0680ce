import type { ByteOrder, ClockEdge, Encoding, Panel } from './panels/panel.ts';

/** Each option is the command-line flag of the same name. */
export interface AnalyzeOptions {
  /** A built-in id, the path of a YAML profile, or a loaded panel. */
  readonly panel?: string | Panel;
  readonly mode?: string;
  /** `ROLE=CHANNEL,…` */
  readonly map?: string;
  readonly sampleRateHz?: number;
  readonly spiBits?: number;
  readonly encoding?: Encoding;
  readonly byteOrder?: ByteOrder;
  /** A set bit is dark. */
  readonly invert?: boolean;
  /** Latch on this edge, whatever the registers and the wire say. */
  readonly edge?: ClockEdge;
  /** The pixel rate of a bus whose clock is not in the capture. */
  readonly pixelClockHz?: number;
  /** Words written before the capture began: as text, or the path of a word list or a capture. */
  readonly init?: string;
  readonly view?: 'wire' | 'panel';
  readonly weave?: boolean;
  readonly fromNs?: number;
  readonly toNs?: number;
  readonly glitchNs?: number;
  /** The most by which the analyzer's channels may differ in delay. */
  readonly skewNs?: number;
  /** Check ids to waive. */
  readonly ignore?: readonly string[];
  /** Collect pictures, waveform excerpts and the capture's SHA-256. */
  readonly evidence?: boolean;
  /** Compute the capture's SHA-256 even without the evidence. */
  readonly digest?: boolean;
  /** Receives every frame in turn, and is awaited. A string result is the name it was saved under. */
  readonly onFrame?: (frame: Frame) => unknown;
  readonly onProgress?: (done: number) => void;
}
