/** What a simulated host sends, what is wrong with it, and the analyzer that watches. */
import type { Pin } from './pins.ts';

/** Paints rows of red, green and blue bytes at whatever size the mode needs. */
export type Picture = (width: number, height: number) => Uint8Array;

type DotOrder = 'RGB' | 'RBG' | 'GRB' | 'GBR' | 'BRG' | 'BGR';
type Level = 'high' | 'low';

export interface Video {
  readonly encoding:
    | 'delta-rgb'
    | 'serial-rgb'
    | 'rgb-dummy'
    | 'yuv422'
    | 'rgb24'
    | 'rgb666'
    | 'rgb565'
    | 'rgb565-le'
    | 'grey'
    | 'mono'
    | 'mono-lsb';
  /** `sync`: HSYNC and VSYNC. `embedded`: BT.656 codes. */
  readonly framing: 'sync' | 'de' | 'sync+de' | 'embedded';
  readonly clockHz: number;
  readonly clocksPerLine: number;
  /** The clock of the first data. Clock 0 is the first to see HSYNC, or the first of EAV. */
  readonly hStart: number;
  readonly activeClocks: number;
  /** A half line makes it interlaced, with field 0 odd. */
  readonly linesPerField: number;
  /** The first active line. Line 0 is the first to start at or after VSYNC, or the change of F. */
  readonly vStart: number;
  readonly activeLines: number;
  /** Default: 1. */
  readonly hSyncClocks?: number;
  /** Default: one line. */
  readonly vSyncClocks?: number;

  /** Default: `testCard`. */
  readonly picture?: Picture;
  /** For delta-rgb, of the first active line and the second. Default: RGB, GBR. */
  readonly dotOrder?: readonly [DotOrder, DotOrder];
  /** For yuv422. Default: CbYCrY. */
  readonly byteOrder?: 'CbYCrY' | 'CrYCbY' | 'YCbYCr' | 'YCrYCb';
  /** For rgb-dummy, which of the four clocks carries the dummy. Default: 3. */
  readonly dummyPhase?: number;
  /** The high lanes used by grey and mono; 16 sends rgb565 in one clock. Default: 8. */
  readonly busBits?: number;

  /** Defaults: rising, low, low, high. */
  readonly edge?: 'rising' | 'falling';
  readonly hsyncActive?: Level;
  readonly vsyncActive?: Level;
  readonly deActive?: Level;
  /** The share of the period that the clock is high. Default: 0.5. */
  readonly duty?: number;
  /** The clock runs only during the active clocks of each line. */
  readonly gated?: boolean;

  /** Complete fields, numbered from 0. Default: 1. */
  readonly fields?: number;
  /** Lines sent of the fields before and after. Default: enough to show both boundaries. */
  readonly leadLines?: number;
  readonly tailLines?: number;
  /** Default: after the opening serial words; without any, the capture opens in mid-line. */
  readonly startNs?: number;
  /** What differs in a field. The lead-in is field -1. */
  readonly perField?: (field: number) => Partial<Video> | undefined;
}

/** Data is taken on SCL's rising edge. Every default suits all the built-in panels. */
export interface SerialTiming {
  readonly sclHighNs: number;
  readonly sclLowNs: number;
  /** SDA changes this long before SCL rises. */
  readonly sdaSetupNs: number;
  /** From CS falling to SCL's first rise, and from its last rise to CS rising. */
  readonly csSetupNs: number;
  readonly csHoldNs: number;
  /** The pause after the transfer. */
  readonly csHighNs: number;
}

export interface Transfer extends Partial<SerialTiming> {
  readonly word: number | bigint;
  /** Default: 16. */
  readonly bits?: number;
  /** When CS falls: nanoseconds, or the start of a line. Default: after the transfer before. */
  readonly at?: number | { readonly field: number; readonly line: number };
}

/** A fault strikes every field and every line, unless it says which. */
export type Fault = { readonly field?: number; readonly lines?: readonly number[] } &
  /** The pins change this long before the latching edge, instead of half a period. */
  (
    | {
        readonly kind: 'setup';
        readonly pins: readonly Pin[] | 'data' | 'all';
        readonly ns: number;
      }
    /** The pins change this long after the latching edge. */
    | { readonly kind: 'hold'; readonly pins: readonly Pin[] | 'data' | 'all'; readonly ns: number }
    | { readonly kind: 'line-length'; readonly clocks: number }
    | { readonly kind: 'stuck'; readonly pin: Pin; readonly level: 0 | 1 }
    | { readonly kind: 'duplicate'; readonly pin: Pin; readonly of: Pin }
    /** An extra pulse on DCLK, midway between that clock's latching edge and the next edge. */
    | { readonly kind: 'glitch'; readonly clock: number; readonly ns: number }
    /** Noise on the data lanes in blanking. */
    | { readonly kind: 'junk' }
    /** Flips these bits of a BT.656 code's last byte. */
    | { readonly kind: 'flipped-code'; readonly code: 'sav' | 'eav'; readonly bits: number }
    | { readonly kind: 'lost-code'; readonly code: 'sav' | 'eav' }
    /** The clock and all video stop here for good, while the capture runs on. */
    | { readonly kind: 'stop' }
  );

export interface Board {
  readonly video?: Video;
  /** A bare number is a 16-bit word. */
  readonly serial?: readonly (number | Transfer)[];
  readonly serialTiming?: Partial<SerialTiming>;
  /** A low pulse. Default time: before everything else. */
  readonly reset?: { readonly ns: number; readonly atNs?: number };
  readonly faults?: readonly Fault[];
}

export interface Analyzer {
  /** `exact` is a simulator's trace, in picoseconds. Default: 250 MS/s. */
  readonly sampleRateHz?: number | 'exact';
  /** When sample 0 is taken, in samples. Default: 0.37. */
  readonly phase?: number;
  /** How much faster the analyzer runs than it states. */
  readonly driftPpm?: number;
  /** Each edge moves by up to this much either way. */
  readonly jitterNs?: number;
  readonly seed?: number;
  /** The pin on each channel; null for an idle one. Default: every pin that the board drives. */
  readonly probes?: readonly (Pin | null)[];
  /** `numbered` is D0, D1 and so on. Default: the pins' names in capitals. */
  readonly names?: readonly string[] | 'numbered';
  /** The most transitions in a block of the in-memory capture. */
  readonly blockSize?: number;
}
