/** A panel's serial port: its word, and the registers behind it. */
import type { Condition } from './condition.ts';

/** Positions count from the last bit clocked, which is 0. */
export interface WordLayout {
  /** As in the profile: `A6 R A5-A0 D7-D0`. */
  readonly text: string;
  readonly length: number;
  /** The position of each address bit and each data bit, least significant first. */
  readonly address: readonly number[];
  readonly data: readonly number[];
  readonly direction: { readonly position: number; readonly read: 0 | 1 } | null;
  readonly fixed: readonly { readonly position: number; readonly level: 0 | 1 }[];
}

export interface SerialPort {
  readonly word: WordLayout;
  /** Which bits of a transfer longer than the word the panel keeps. */
  readonly keeps: 'first' | 'last' | 'none';
  /** Whether a write waits for VSYNC, unless its field says otherwise. */
  readonly waitsForVsync: boolean;
  /** The datasheet forbids reads, though the word has a bit for them. */
  readonly writeOnly: boolean;
  /** The write that restores every default. A latched one stays as written until it is undone. */
  readonly reset: {
    readonly field: string;
    readonly value: number;
    readonly latched: boolean;
  } | null;
  /** In order of address. */
  readonly registers: readonly Register[];
  readonly source: string;
  readonly assumptions: {
    readonly word?: string;
    readonly keeps?: string;
    readonly takesEffect?: string;
  };
}

export interface Register {
  readonly name: string;
  readonly address: number;
  /** Highest bits first. */
  readonly fields: readonly BitField[];
  /** The bits in no field that must be written as 0. */
  readonly reservedMask: number;
  readonly source: string;
}

export interface BitField {
  /** Unique within the panel. */
  readonly name: string;
  readonly about: string;
  readonly lowBit: number;
  readonly width: number;
  /** Null where it is unknown until written. */
  readonly default: number | null;
  /** What advice writes in place of a default that is unknown or unfit. */
  readonly advised: number | null;
  /** It takes effect without waiting for VSYNC: always, or when given one of these values. */
  readonly atOnce: boolean | readonly number[];
  /** The first that holds applies. The last always holds. */
  readonly meanings: readonly Meaning[];
  readonly assumption: string | null;
}

/** A field's amount is its value times `scale`, plus `offset`. */
export interface Meaning {
  readonly when: Condition;
  /** `{}` stands for the value's name or else its amount, and `{+}` for the amount with a sign. */
  readonly text: string;
  /** A name for each value. One that has none is reserved. */
  readonly values: Readonly<Partial<Record<number, string>>> | null;
  readonly scale: number;
  readonly offset: number;
  readonly decimals: number;
  /** The legal values. */
  readonly min: number;
  readonly max: number;
  /** Why that range is believed, where the datasheet does not print it. */
  readonly assumption: string | null;
}
