/** The buses, the roles that they declare, and which channel plays each. */
import type { Selection } from '../../captures/capture.ts';
import { PARALLEL_BUS } from './parallel/layout.ts';
import { isLane, type Lane, PIXEL_BUS, SYNC_PINS } from './pixel/layout.ts';
import { SERIAL_BUS } from './serial/layout.ts';

export type Role = keyof typeof PIXEL_BUS | keyof typeof SERIAL_BUS | keyof typeof PARALLEL_BUS;
export type ControlRole = Exclude<Role, Lane | `d${number}`>;

/** A bus's roles, each with the mask of its bit. */
export type Layout = Readonly<Partial<Record<Role, number>>>;

export const BUSES: readonly Layout[] = [PIXEL_BUS, SERIAL_BUS, PARALLEL_BUS];

/** Role to channel index. It has either `d` lanes or colour lanes, never both. */
export type Wiring = Partial<Record<Role, number>>;

const ROLES = [...new Set(BUSES.flatMap((layout) => Object.keys(layout) as Role[]))];

/** As people list them: the pixel clock first. */
export const CONTROL_ROLES = [
  ...new Set(['dclk', ...ROLES.filter((role) => !isDataLane(role))]),
] as readonly ControlRole[];

/** Of the pixel bus or of the 8080 bus. */
export function isDataLane(role: string): boolean {
  return isLane(role) || /^d(8|9|1[0-5])$/.test(role);
}

/** WR makes the `d` lanes an 8080 bus. A bus may depend on those after it, as video does on the registers. */
function busesOf(wiring: Wiring): readonly Layout[] {
  return 'wr' in wiring ? [PARALLEL_BUS] : [PIXEL_BUS, SERIAL_BUS];
}

export function controlBusOf(wiring: Wiring): Layout {
  return 'wr' in wiring ? PARALLEL_BUS : SERIAL_BUS;
}

export function bitOf(role: Role, layout: Layout): number {
  return 31 - Math.clz32(layout[role] ?? 0);
}

/** The wired roles, bus by bus. */
export function rolesOf(wiring: Wiring, layout?: Layout): Role[] {
  if (layout && !busesOf(wiring).includes(layout)) return [];
  return ROLES.filter((role) => role in wiring && (!layout || role in layout));
}

/** The bits of a bus that have a channel behind them. */
export function wiredPins(wiring: Wiring, layout: Layout): number {
  return rolesOf(wiring, layout).reduce((pins, role) => pins | (layout[role] ?? 0), 0);
}

/** What to read of a capture, to get blocks in a bus's layout. */
export function selectionOf(wiring: Wiring, layout: Layout): Selection {
  const selection = new Array<number | null>(32).fill(null);
  for (const role of rolesOf(wiring, layout)) selection[bitOf(role, layout)] = wiring[role] ?? null;
  return selection;
}

/** Some pin marks lines or fields. */
export function isFramed(wiring: Wiring): boolean {
  return (wiredPins(wiring, PIXEL_BUS) & SYNC_PINS) !== 0;
}
