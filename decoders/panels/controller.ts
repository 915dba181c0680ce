/** A controller that takes MIPI DCS commands: its buses, its memory and its commands. */
import type { CommandBus, PixelDepth } from '../model/command-bus.ts';
import type { ValueRange } from './condition.ts';
import type { BitField } from './serial-port.ts';

/** What a command does, beyond setting fields. */
export const ACTIONS = ['reset', 'columns', 'rows', 'write', 'continue', 'read'] as const;

/** Stands for the reset pin's rising edge, where a wait names what it follows. */
export const RESET_PIN = 'RESX';

export interface Controller {
  /** The buses that it has, each with the depths that it takes pixels in. */
  readonly buses: Partial<Record<CommandBus, { readonly depths: readonly PixelDepth[] }>>;
  /** With no rotation. Null where it has none, or the size is unknown. */
  readonly memory: { readonly width: number; readonly height: number } | null;
  /** For each bank, the values of the fields that select it. */
  readonly banks: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** Those of a bank first, then in order of opcode. */
  readonly commands: readonly ControllerCommand[];
  readonly source: string;
}

export interface ControllerCommand {
  readonly name: string;
  readonly about: string;
  readonly opcode: number;
  /** Null where it works in every bank. */
  readonly bank: string | null;
  readonly does: (typeof ACTIONS)[number] | null;
  /** The numbers of parameters that it takes, in rising order; null for any. */
  readonly parameters: readonly ValueRange[] | null;
  /** Its parameters after a reset, where they are known. */
  readonly default: readonly number[] | null;
  readonly fields: readonly ParameterField[];
  /** The fields that it sets merely by being sent. */
  readonly sets: Readonly<Record<string, number>> | null;
  /** The reset command leaves its fields as they are. */
  readonly survivesReset: boolean;
  readonly source: string;
  readonly assumption: string | null;
}

/** Its bits count within these parameters, from 0, read as one number with the first on top. */
export interface ParameterField extends BitField {
  readonly firstByte: number;
  readonly lastByte: number;
}
