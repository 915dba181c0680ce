/** A panel profile once it is loaded, merged with what it extends, and validated. */
import type { Unit } from '../measure/quantities.ts';
import type {
  ByteOrder,
  ClockEdge,
  DotOrder,
  Encoding,
  Framing,
  Level,
  Parity,
  Standard,
  YuvFormula,
} from '../model/video.ts';
import type { Condition } from './condition.ts';
import type { Parameter } from './parameters.ts';
import type { SerialPort } from './serial-port.ts';

export interface Mode {
  /** `ups051`, `ccir656` and so on. */
  readonly id: string;
  readonly encoding: Encoding;
  readonly framing: readonly Framing[];
  readonly activeClocks: number;
  /** Empty where the mode makes no difference between NTSC and PAL. */
  readonly standards: readonly Standard[];
}

/** What the video is, as far as rules and limits depend on it. */
export interface VideoContext {
  readonly mode: string | null;
  readonly standard: Standard | null;
}

/** One row of a datasheet table. */
export interface Limit {
  readonly parameter: Parameter;
  readonly unit: Unit;
  readonly min: number | null;
  /** Usually one value or none; a table may allow two, such as 262 and 262.5. */
  readonly typ: readonly number[];
  readonly max: number | null;
  /** The row holds for this field only. */
  readonly parity: Parity | null;
  readonly symbol: string | null;
  /** Part number and section: `A027DN02 §B.4`. */
  readonly source: string;
  /** Why the row is believed, where the datasheet does not print it. Breaking it only warns. */
  readonly assumption: string | null;
}

/** Everything that the panel expects of the wire. Registers may change any of it. */
export interface SettingValues {
  /** The modes that the panel accepts now: several where it detects the mode by itself. */
  modes: readonly string[];
  standard: Standard | 'auto';
  power: 'on' | 'standby' | 'reset';
  /** What the glass shows while the panel is awake. */
  screen: 'picture' | 'dark' | 'white';
  /** It shows the negative of what is sent. */
  inverted: boolean;
  /** Takes the place of the minimum of `power.off`. */
  fieldsAfterStandby: number;
  clockEdge: ClockEdge;
  hsyncActive: Level;
  vsyncActive: Level;
  deActive: Level;
  byteOrder: ByteOrder;
  /** Of the first active line, then of the second. */
  dotOrder: readonly [DotOrder, DotOrder];
  /** The clock of a line on which the panel takes its first data. */
  hStart: number;
  /** The line of a field on which it does, counted in whole lines from line 0. */
  vStartOdd: number;
  vStartEven: number;
  activeLines: number;
  mirrorX: boolean;
  mirrorY: boolean;
  yuvFormula: YuvFormula;
}
export type SettingName = keyof SettingValues;

export interface Setting<Name extends SettingName> {
  readonly value: SettingValues[Name];
  /**
   * The weakest among the register fields it rests on. `fixed`: on none. `seen`: written
   * or reset in the capture. `supplied`: by --init. `default`: merely the power-on value.
   */
  readonly basis: 'fixed' | 'seen' | 'supplied' | 'default';
  /** The fields that decide it, for messages: `HBLK = 70`. Empty when fixed. */
  readonly because: string;
  readonly source: string;
  /** Set where the datasheet does not print the rule. Contradicting it only warns. */
  readonly assumption: string | null;
}

export interface LimitRow extends Limit {
  /** The table's name in the profile. */
  readonly table: string;
  readonly when: Condition;
}

/** One way in which a setting comes by its value. The first rule that holds decides. */
export interface Rule<Name extends SettingName = SettingName> {
  readonly name: string;
  readonly when: Condition;
  readonly value: SettingValues[Name];
  /** Added to a number: the field's amount times a factor, or a table's entry for its value. */
  readonly plus: readonly { readonly field: string; readonly by: number | readonly number[] }[];
  readonly source: string;
  readonly assumption: string | null;
}

/** One write of the recommended init. */
export interface InitStep {
  readonly name: string;
  readonly when: Condition;
  /** The fields that it is for, all of one register. */
  readonly set: Readonly<Record<string, number>>;
  readonly source: string;
  readonly assumption: string | null;
}

/** Plain data throughout, so that the built-in panels can ship as JSON. */
export interface Panel {
  /** The profile's file name without its ending. */
  readonly id: string;
  /** Maker and part number. */
  readonly name: string;
  readonly modes: readonly Mode[];
  readonly limits: readonly LimitRow[];
  readonly settings: { readonly [Name in SettingName]?: readonly Rule<Name>[] };
  readonly serial: SerialPort | null;
  readonly init: readonly InitStep[];
  /** It has an active-low pin that restores the registers' defaults. */
  readonly resetPin: boolean;
  /** What the datasheet demands that a capture cannot be held against. */
  readonly notChecked: readonly string[];
}
