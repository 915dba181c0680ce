/**
 * How a host's names and numbers stand for a timing, as a table. Reading, writing and fixes are all
 * made from that one table, so they cannot disagree.
 */
import type { Evaluation, SourceLine } from '../source.ts';
import {
  amountOf,
  type AxisName,
  type Bounds,
  type FlagName,
  type Flags,
  type Part,
  type Quantity,
  type Timing,
} from './timing.ts';

/** One value as a file has it. */
export type Setting = Evaluation &
  SourceLine & {
    /** What to change on that line: the property, the member, or the macro that holds it. */
    readonly name: string;
    readonly text: string;
    /** Of a min/typ/max triple. */
    readonly bounds?: Bounds;
    /** Only `--define` gives it, so the file has no such line. */
    readonly isOutsideFile?: boolean;
  };

/** The host's number is `sum / scale + offset`. */
export interface CountField {
  readonly name: string;
  /** The last is the one that this field adds to those before it. */
  readonly sum: readonly Quantity[];
  readonly offset?: number;
  /** Hertz in the host's unit. */
  readonly scale?: number;
  /** Given where the host takes fractions, and written after the number. */
  readonly unit?: string;
  /** The host's own, where the file is silent. Null: the quantity may go unstated. */
  readonly default?: number | null;
}

export interface FlagState {
  readonly means: NonNullable<Flags[FlagName]>;
  readonly bits: number;
  /** As it is written, then other spellings. None: it is said by leaving the other word out. */
  readonly words: readonly string[];
  /** Why the wire may show the opposite: a clause. */
  readonly doubt?: string;
}

export interface FlagField {
  readonly name: string;
  readonly flag: FlagName;
  readonly states: readonly FlagState[];
  /** Its bits in a value that it shares. Without one, any value but 0 counts as 1. */
  readonly mask?: number;
  readonly default?: number;
  /** Where it belongs, if not with the rest of the timing. */
  readonly home?: string;
  /** A bit elsewhere that turns the meaning round. */
  readonly invertedBy?: { readonly name: string; readonly mask: number };
  /** A sentence for those who find the wire otherwise than the name suggests. */
  readonly remark?: string;
}

export interface Dialect {
  readonly counts: readonly CountField[];
  /** Where several fields state a flag, the last decides. */
  readonly flags: readonly FlagField[];
  /** What the host gives no say in. */
  readonly fixed?: Partial<Flags>;
  /** On a serial bus, only the active width counts pixels; the rest count bus clocks. */
  readonly countsBusClocks?: boolean;
}

/** Four fields that each hold one part. */
export function plainAxis(axis: AxisName, names: Record<Part, string>): CountField[] {
  return Object.entries(names).map(([part, name]) => ({ name, sum: [`${axis}.${part as Part}`] }));
}

/** Four fields that each hold the sum so far, in the order given. */
export function summedAxis(axis: AxisName, names: Record<Part, string>, offset = 0): CountField[] {
  return plainAxis(axis, names).map(({ name }, i, all) => ({
    name,
    sum: all.slice(0, i + 1).flatMap(({ sum }) => sum),
    offset,
  }));
}

/** A field that is 0 or 1. */
export function binaryFlag<Name extends FlagName>(
  name: string,
  flag: Name,
  meanings: readonly [NonNullable<Flags[Name]>, NonNullable<Flags[Name]>],
  more: Partial<FlagField> & { words?: readonly [string, string]; doubt?: string } = {},
): FlagField {
  const { words = ['0', '1'], doubt, ...rest } = more;
  const states = meanings.map((means, bit) => ({
    means,
    bits: bit * (rest.mask ?? 1),
    words: words[bit] ? [words[bit]] : [],
    doubt,
  }));
  return { name, flag, states, ...rest };
}

export function withDefaults(fields: CountField[], defaults: Record<string, number>): CountField[] {
  return fields.map((field) => ({ ...field, default: defaults[field.name] }));
}

export function clockFieldOf({ counts }: Dialect): CountField | undefined {
  return counts.find(({ sum }) => sum.includes('clockHz'));
}

/** By which `--define` gives the clock. */
export function clockNameOf(dialect: Dialect): string {
  return clockFieldOf(dialect)?.name ?? 'clock';
}

/** The host's number for a field. Null if the timing leaves it open. */
export function numberFor(field: CountField, timing: Timing): number | null {
  const amounts = field.sum.map((quantity) => amountOf(timing, quantity));
  if (!amounts.every((amount) => amount !== null)) return null;
  const number = amounts.reduce((a, b) => a + b) / (field.scale ?? 1) + (field.offset ?? 0);
  return field.unit === undefined ? Math.round(number) : Number(number.toFixed(6));
}

/** The text of each field that the timing gives a value, by name, in the dialect's order. */
export function spellFields(dialect: Dialect, timing: Timing): Map<string, string> {
  const texts = new Map<string, string>();
  for (const field of dialect.counts) {
    const number = numberFor(field, timing);
    if (number !== null) texts.set(field.name, `${number}${field.unit ?? ''}`);
  }
  for (const { name, flag, states } of dialect.flags) {
    const word = states.find(({ means }) => means === timing[flag])?.words.at(0);
    if (word) texts.set(name, texts.has(name) ? `${texts.get(name) ?? ''} | ${word}` : word);
  }
  return texts;
}

export interface FlagReading {
  readonly field: FlagField;
  readonly state: FlagState;
  /** Not the state's own meaning, if another bit inverts it. */
  readonly means: FlagState['means'];
}

/** The field that decides a flag, and what it says. */
export function readFlag(
  dialect: Dialect,
  settings: ReadonlyMap<string, Setting>,
  flag: FlagName,
): FlagReading | null {
  for (const field of dialect.flags.toReversed()) {
    const setting = settings.get(field.name);
    const value = setting ? setting.value : field.default;
    if (field.flag !== flag || value == null) continue;
    const bits = field.mask === undefined ? Number(value !== 0) : value & field.mask;
    const state = field.states.find((each) => each.bits === bits);
    if (!state) continue;
    const { invertedBy } = field;
    const isInverted = invertedBy && (settings.get(invertedBy.name)?.value ?? 0) & invertedBy.mask;
    return { field, state, means: (isInverted ? otherState(field, state) : state).means };
  }
  return null;
}

export function otherState(field: FlagField, state: FlagState): FlagState {
  return field.states.find((other) => other !== state) ?? state;
}
