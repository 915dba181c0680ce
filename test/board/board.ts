/** What a simulated host sends, what is wrong with it, and the analyzer that watches. */
import type { Pin } from './pins.ts';

/** Paints rows of red, green and blue bytes at whatever size the mode needs. */
export type Picture = (width: number, height: number) => Uint8Array;

type DotOrder = 'RGB' | 'RBG' | 'GRB' | 'GBR' | 'BRG' | 'BGR';
type Level = 'high' | 'low';
export type Direction = 'rising' | 'falling';

export interface LineNumber {
  readonly field: number;
  readonly line: number;
}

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
  /** The word at which the bus rests in blanking, if it does. Default: black. */
  readonly restWord?: number;

  /** Defaults: rising, low, low, high. */
  readonly edge?: Direction;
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
  readonly at?: number | LineNumber;
}

/** A fault strikes every field and every line, unless it says which. */
interface Extent {
  readonly field?: number;
  readonly lines?: readonly number[];
  /** From this line to the capture's end. */
  readonly from?: LineNumber;
}

/** The pins change this long before or after the latching edge, whatever their own delays. */
export interface TimingFault {
  readonly kind: 'setup' | 'hold';
  readonly pins: readonly Pin[] | 'data' | 'all';
  readonly ns: number;
  /** Default: both. */
  readonly direction?: Direction;
}

export type Fault = Extent &
  (
    | TimingFault
    | { readonly kind: 'line-length'; readonly clocks: number }
    | { readonly kind: 'clock'; readonly hz: number }
    /** Each pin carries what the other should. */
    | { readonly kind: 'crossed'; readonly pins: readonly [Pin, Pin] }
    | { readonly kind: 'stuck'; readonly pin: Pin; readonly level: 0 | 1 }
    | { readonly kind: 'duplicate'; readonly pin: Pin; readonly of: Pin }
    /** An extra pulse on DCLK, midway between that clock's latching edge and the next edge. */
    | { readonly kind: 'glitch'; readonly clock: number; readonly ns: number }
    /** Noise on the data lanes in blanking. */
    | { readonly kind: 'junk' }
    /** Flips these bits of a BT.656 code's last byte. */
    | { readonly kind: 'flipped-code'; readonly code: 'sav' | 'eav'; readonly bits: number }
    /** No fault: these words follow EAV, as an ancillary packet does. */
    | { readonly kind: 'ancillary'; readonly words: readonly number[] }
    | { readonly kind: 'lost-code'; readonly code: 'sav' | 'eav' }
    /** The clock and all video stop here for good, while the capture runs on. */
    | { readonly kind: 'stop' }
  );

/** The clock's frequency sweeps up and down by this much either way, so many times a second. */
export interface Sweep {
  readonly ppm: number;
  readonly hz: number;
}

/** In blanking the bus rests at a level, keeps its last word, or shows its next word early. */
export type Blanking = 'rest' | 'last-word' | 'next-word';

/** How a healthy board differs from an ideal one. */
export interface Untidiness {
  /** Each pin has a delay of its own, up to this. Video pins are timed from DCLK. */
  readonly delayNs: number;
  /** Each pin's rise and fall differ by up to this. */
  readonly riseFallNs: number;
  /** Each edge moves by up to this much either way. */
  readonly jitterNs: number;
  /**
   * Slow sweeps are a crystal's wander, and a fast one is spread spectrum. With none, an analyzer
   * that runs at a multiple of the clock is locked to it.
   */
  readonly sweeps: readonly Sweep[];
  /** BT.656 always rests, as it must. */
  readonly blanking: Blanking;
}

export interface Board {
  /** Draws the pins' delays and all else that is left to chance. Default: 1. */
  readonly seed?: number;
  /** What differs from a usual board. `TIDY` makes an ideal one. */
  readonly untidiness?: Partial<Untidiness>;
  /** The supply is steady only after this long. Pins start low, and bounce as it rises. */
  readonly powerUpNs?: number;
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
  /** Added to the board's own. */
  readonly jitterNs?: number;
  /** Draws the jitter. Default: the board's. */
  readonly seed?: number;
  /** A probe picks up a pulse of one sample. */
  readonly spikes?: readonly { readonly pin: Pin; readonly atNs: number }[];
  /** The pin on each channel; null for an idle one. Default: every pin that the board drives. */
  readonly probes?: readonly (Pin | null)[];
  /** `numbered` is D0, D1 and so on. Default: the pins' names in capitals. */
  readonly names?: readonly string[] | 'numbered';
  /** The most transitions in a block of the in-memory capture. */
  readonly blockSize?: number;
}
