/** What a panel's registers hold at one moment, and how that is known. */
import type { Panel } from './panel.ts';
import type { BitField } from './serial-port.ts';

/** Weakest first: merely the power-on value, given by --init, or shown by the capture. */
export const BASES = ['default', 'supplied', 'seen'] as const;
export type Basis = (typeof BASES)[number];

export interface FieldState {
  /** Null where the default is unknown and nothing was written. */
  readonly value: number | null;
  readonly basis: Basis;
  /** A transfer that could not be read for sure may have left another value. */
  readonly doubtful: boolean;
}

/** Never changed once made, so its identity can key a cache. */
export interface RegisterState {
  readonly fields: Readonly<Record<string, FieldState>>;
  readonly resetPinLow: boolean;
}

export function fieldsOf(panel: Panel | null): BitField[] {
  return panel?.serial?.registers.flatMap((register) => register.fields) ?? [];
}

/** The state at power-on or, with a firmer basis, after a reset. */
export function defaultState(panel: Panel | null, basis: Basis = 'default'): RegisterState {
  const entries = fieldsOf(panel).map((field): [string, FieldState] => [
    field.name,
    { value: field.default, basis, doubtful: false },
  ]);
  return { fields: Object.fromEntries(entries), resetPinLow: false };
}
