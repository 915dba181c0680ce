/**
 * A field as the wire carries it, before anyone asks what its words mean.
 *
 *              clock 0          window.start              window.end    clocks
 *     HSYNC  ‾‾\____/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\___
 *     data   -------------------<========== active ==========>-------------
 *              |sync|
 *              |-- back porch --|                            |front porch|
 */
import type { Parity } from '../../model/video.ts';
import type { Folded, LatchedBlock } from './latched.ts';
import type { WireFormat } from './wire-format.ts';

/** No line for this many line periods is more than any blanking: the video has stopped. */
export const SILENT_LINES = 200;

/** Clocks or lines from `start` up to, but not including, `end`. */
export interface Extent {
  start: number;
  end: number;
}

/** A number of clocks that doubtful latching may have put off by `slack`. */
interface Count {
  readonly clocks: number;
  readonly slack: number;
}

export interface Line {
  /** Its clock 0, counted from the start of decoding. */
  readonly clock: number;
  readonly tick: number;
  /** How the edge that began it was in doubt; see `SyncEdge`. */
  readonly doubt: number;
  /** How many words it has. */
  clocks: number;
  /** Null where its end was not seen. */
  period: (Count & { readonly ticks: number; readonly paused: boolean }) | null;
  sync: Count | null;
  /** Where DE or SAV marks the picture. `slack` is null until the mark is seen to end. */
  window: (Extent & { slack: number | null }) | null;
}

export type CodeFaultKind = 'corrected' | 'unreadable' | 'lost' | 'order' | 'reserved' | 'blanking';

/** Something amiss in a BT.656 stream. */
export interface CodeFault {
  readonly kind: CodeFaultKind;
  readonly tick: number;
}

export interface FieldFacts {
  /** Its line 0 is in the capture, so that its line numbers are true. */
  readonly numbered: boolean;
  readonly complete: boolean;
  readonly parity: Parity;
  /** From its start to the next field's, where both were seen. */
  readonly period: {
    readonly lines: number | null;
    readonly clocks: number;
    readonly ticks: number;
  } | null;
  /** VSYNC's leading edge, which can be up to a line off line 0. */
  readonly vsyncTick: number | null;
  readonly sync: (Count & { readonly ticks: number }) | null;
  readonly codeFaults: readonly CodeFault[];
}

export interface Field extends FieldFacts {
  /** The same object for every field of a segment. */
  readonly format: WireFormat;
  readonly startTick: number;
  readonly endTick: number;
  readonly lines: readonly Line[];
  /** Valid until the next field is asked for. `words[0]` was latched on `firstClock`. */
  readonly words: Int32Array;
  readonly firstClock: number;

  readonly folded?: Folded;
}

/** Finds lines and fields among latched words. */
export interface Framer {
  push(block: LatchedBlock): Iterable<Field>;
  /** `atBoundary`: a new field starts exactly at `endTick`. */
  finish(endTick: number, atBoundary: boolean): Iterable<Field>;
}

export const CUT_OFF: FieldFacts = {
  numbered: false,
  complete: false,
  parity: 'odd',
  period: null,
  vsyncTick: null,
  sync: null,
  codeFaults: [],
};
