/** The one model that every format is read into. */

/** What a tick is, and so how far a measured interval can be trusted. */
export type TimeBase =
  /** A tick is one sample: an interval is known to one tick either way. */
  | { kind: 'sampled'; tickNs: number; rate: 'stated' | 'inferred' | 'supplied' }
  /** A tick is one sample, at a rate that nobody stated. */
  | { kind: 'unknown-rate'; tickNs: null }
  /**
   * A tick is a simulator's unit of time: intervals are exact. Where the dump only counts steps,
   * a tick has no length unless the user supplies their rate.
   */
  | { kind: 'exact'; tickNs: number | null; stepsPerSecond?: number }
  /** A tick is one cycle of the bus clock, which has no channel of its own. */
  | { kind: 'per-clock'; tickNs: number | null };

/** Whether an edge is known only to the sample, so that two in one tick have no known order. */
export function isSampled({ kind }: TimeBase): boolean {
  return kind === 'sampled' || kind === 'unknown-rate';
}

/** One wire. A vector in the file becomes one channel per bit. */
export interface Channel {
  /** As in the file, with any scope: `CS#`, `tb.lcd_d[3]`. */
  readonly name: string;
  /** The analyzer's own number for it, in a file that leaves out the channels that were off. */
  readonly number?: number;
  /** The vector that this is a bit of. Significance 0 is its least significant bit. */
  readonly bus?: { readonly name: string; readonly significance: number };
}

/** Entry i names the channel to deliver as bit i; `null` leaves that bit 0. At most 32 entries. */
export type Selection = readonly (number | null)[];

/**
 * A run of changes on the selected channels. Ticks are whole, count from the capture's start and
 * rise strictly. The arrays are reused: they are valid only until the next block is asked for.
 */
export interface TransitionBlock {
  /**
   * The levels ahead of the first transition. Where they differ from the last block's final
   * levels, a channel has become known or the capture has resumed: that is no edge.
   */
  readonly before: number;
  readonly count: number;
  readonly ticks: Float64Array;
  readonly levels: Int32Array;
  /** The block covers the ticks from `startTick` up to, but not including, `endTick`. */
  readonly startTick: number;
  readonly endTick: number;
  /** Data is missing between the last block and this one. */
  readonly afterGap: boolean;
}

/** From `tick` up to, but not including, `endTick`. */
export interface Span {
  readonly tick: number;
  readonly endTick: number;
}

export interface ReadOptions {
  /** Deliver only these ticks, `toTick` excluded. Ticks keep counting from the capture's start. */
  readonly fromTick?: number;
  readonly toTick?: number;
  /** Called with the share of the work done, from 0 to 1. */
  readonly onProgress?: (done: number) => void;
}

export interface Capture {
  /** The file's name without its folder. */
  readonly name: string;
  /** Every file on disk that the capture is read from. */
  readonly files: readonly string[];
  /** An id such as `sigrok-session` or `vcd`. */
  readonly format: string;
  /** The input format of sigrok-cli that it was asked to be read as, with its options. */
  readonly inputFormat?: string;
  readonly channels: readonly Channel[];
  readonly timeBase: TimeBase;
  /** What the user should know about the reading. Reading may add to it, each note once. */
  readonly notes: readonly string[];
  /** Where and how the file is cut off or damaged. Reading ends there without throwing. */
  readonly damage: string | null;
  /** A range is read without reading all that lies ahead of it. */
  readonly seeks?: boolean;
  /** Streams the selected channels. It may be called again, and left early. */
  read(selection: Selection, options?: ReadOptions): AsyncIterable<TransitionBlock>;
  /** Every channel's edges in one pass, where there may be far more than a selection holds. */
  readonly countEdges?: (onProgress?: (done: number) => void) => Promise<number[]>;
  close(): Promise<void>;
}
