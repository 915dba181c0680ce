/** A panel profile once it is loaded, merged with what it extends, and validated. */
import type { Unit } from '../measure/quantities.ts';
import type { CommandBus, PixelDepth } from '../model/command-bus.ts';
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
import type { Condition, ValueRange } from './condition.ts';
import type { Controller } from './controller.ts';
import type { Parameter } from './parameters.ts';
import type { SerialPort } from './serial-port.ts';

export interface Mode {
  /** `ups051`, `ccir656` and so on. */
  readonly id: string;
  readonly encoding: Encoding;
  readonly framing: readonly Framing[];
  readonly activeClocks: number;
  /** HSYNC and VSYNC must run, though DE marks the picture. */
  readonly needsSyncs?: boolean;
  /** Empty where the mode makes no difference between NTSC and PAL. */
  readonly standards: readonly Standard[];
}

/** What the video is, as far as rules and limits depend on it. */
export interface VideoContext {
  readonly mode: string | null;
  readonly standard: Standard | null;
  /** Given only where the command bus is judged. */
  readonly bus?: CommandBus;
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
  /** How far working boards are known to go beyond it. Breaking it then only warns. */
  readonly exceeded?: string;
  /** What none of them is known to go below. Less fails after all. */
  readonly floor?: number;
}

/** The least time from one command to the next, as a limit of `dcs.wait`. */
export interface Wait extends Limit {
  readonly name: string;
  readonly after: readonly string[];
  /** Null for any command. */
  readonly before: readonly string[] | null;
  /** On the fields as they were ahead of the first command. */
  readonly when: Condition;
  /** Why drivers wait this long, though the datasheet does not ask it. Less is only noted. */
  readonly habit: string | null;
}

/** How a controller takes pixels into its memory, and shows them from there. */
interface MemorySettings {
  pixelBits: PixelDepth;
  /** A 16-bit pixel comes low byte first. */
  littleEndian: boolean;
  /** Columns and rows are exchanged first; the flips then act on the memory's own axes. */
  swapAxes: boolean;
  flipColumns: boolean;
  flipRows: boolean;
  /** Past the window's end the pointer returns to its start. */
  wraps: boolean;
  bgr: boolean;
  eightColours: boolean;
  refreshUpwards: boolean;
  /** The rows that are fixed at the top and at the bottom, and the one shown first between them. */
  scrollTop: number;
  scrollBottom: number;
  scrollStart: number;
}

/** What a controller's RGB port has beyond a panel's. */
interface RgbPortSettings {
  /** The data pins that it reads red, green and blue from. */
  colourPins: readonly [ValueRange, ValueRange, ValueRange];
  /** The porches, in lines, and the shortest line that it scans with. Working hosts differ from them. */
  scanBackPorch: number;
  scanFrontPorch: number;
  scanLineClocks: number;
}

/** Everything that the panel expects of the wire. Registers may change any of it. */
export interface SettingValues extends MemorySettings, RgbPortSettings {
  /** The modes that the panel accepts now: several where it detects the mode by itself, none while its port is off. */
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
   * The weakest basis among the register fields it rests on. `fixed`: on none. `seen`: written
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
  /** The command buses that it holds for; left out for all. */
  readonly buses?: readonly CommandBus[];
  readonly when: Condition;
}

/** One way in which a setting comes by its value. The first rule that holds decides. */
export interface Rule<Name extends SettingName = SettingName> {
  readonly name: string;
  readonly when: Condition;
  readonly value: SettingValues[Name];
  /** Added to a number: the field's amount times a factor, or a table's entry. It flips a boolean. */
  readonly plus: readonly { readonly field: string; readonly by: number | readonly number[] }[];
  readonly source: string;
  readonly assumption: string | null;
}

/** One write of the recommended init. */
export interface RecommendedWrite {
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
  /** At most one of these two. */
  readonly serial: SerialPort | null;
  readonly controller: Controller | null;
  readonly waits: readonly Wait[];
  readonly init: readonly RecommendedWrite[];
  /** It has an active-low pin that restores the registers' defaults. */
  readonly resetPin: boolean;
  /** What the datasheet demands that a capture cannot be held against. */
  readonly notChecked: readonly string[];
}
