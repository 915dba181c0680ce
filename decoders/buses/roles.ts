/** The panel's pins, and the bit that each one takes in a block's levels. */
import type { Selection } from '../../captures/capture.ts';

type Bit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;
export type Lane = `${'d' | 'r' | 'g' | 'b'}${Bit}`;
export type ControlRole = keyof typeof PIN;
export type Role = Lane | ControlRole;

/** Role to channel index. It has either `d` lanes or colour lanes, never both. */
export type Wiring = Partial<Record<Role, number>>;

/** Roles found one way or another, and whatever is uncertain about them, in whole sentences. */
export interface Assignment {
  readonly wiring: Wiring;
  readonly doubts: readonly string[];
}

export const NO_ROLES: Assignment = { wiring: {}, doubts: [] };

export const PIN = {
  hsync: 1 << 24,
  vsync: 1 << 25,
  de: 1 << 26,
  dclk: 1 << 27,
  cs: 1 << 28,
  scl: 1 << 29,
  sda: 1 << 30,
  reset: 1 << 31,
} as const;

/** In the order that people list them. */
export const CONTROL_ROLES: readonly ControlRole[] = [
  'dclk',
  'hsync',
  'vsync',
  'de',
  'cs',
  'scl',
  'sda',
  'reset',
];

/** An 8-bit bus takes the low byte; a colour bus takes red, green and blue from there up. */
export const DATA_PINS = 0xffffff;
export const SYNC_PINS = PIN.hsync | PIN.vsync | PIN.de;

const BUS_OFFSET: Record<string, number> = { d: 0, r: 0, g: 8, b: 16 };

export function isLane(role: string): role is Lane {
  return /^[drgb][0-7]$/.test(role);
}

export function bitOf(role: Role): number {
  return isLane(role) ? BUS_OFFSET[role[0]] + Number(role[1]) : 31 - Math.clz32(PIN[role]);
}

/** The wired roles, in the order of their bits. */
export function rolesOf(wiring: Wiring): Role[] {
  return (Object.keys(wiring) as Role[]).sort((a, b) => bitOf(a) - bitOf(b));
}

/** The bits that have a channel behind them. */
export function wiredPins(wiring: Wiring): number {
  return rolesOf(wiring).reduce((pins, role) => pins | (1 << bitOf(role)), 0);
}

/** Some pin marks lines or fields. */
export function isFramed(wiring: Wiring): boolean {
  return (wiredPins(wiring) & SYNC_PINS) !== 0;
}

export function selectionOf(wiring: Wiring): Selection {
  const selection = new Array<number | null>(32).fill(null);
  for (const role of rolesOf(wiring)) selection[bitOf(role)] = wiring[role] ?? null;
  return selection;
}
