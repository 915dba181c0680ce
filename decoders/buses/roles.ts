/** The buses, the roles that they declare, and which channel plays each. */
import { isLane, type Lane, PIXEL_BUS, SYNC_PINS } from './pixel/layout.ts';
import { SERIAL_BUS } from './serial/layout.ts';

export type Role = keyof typeof PIXEL_BUS | keyof typeof SERIAL_BUS;
export type ControlRole = Exclude<Role, Lane>;

/** A bus's roles, each with the mask of its bit. */
export type Layout = Readonly<Partial<Record<Role, number>>>;

/** A bus may depend on those after it, as video does on the registers. */
export const BUSES: readonly Layout[] = [PIXEL_BUS, SERIAL_BUS];

/** Role to channel index. It has either `d` lanes or colour lanes, never both. */
export type Wiring = Partial<Record<Role, number>>;

const ROLES = BUSES.flatMap((layout) => Object.keys(layout) as Role[]);

/** As people list them: the pixel clock first. */
export const CONTROL_ROLES = [
  ...new Set(['dclk', ...ROLES.filter((role) => !isLane(role))]),
] as readonly ControlRole[];

export function bitOf(role: Role, layout: Layout): number {
  return 31 - Math.clz32(layout[role] ?? 0);
}

/** The wired roles, bus by bus. */
export function rolesOf(wiring: Wiring, layout?: Layout): Role[] {
  return ROLES.filter((role) => role in wiring && (!layout || role in layout));
}

/** The bits of a bus that have a channel behind them. */
export function wiredPins(wiring: Wiring, layout: Layout): number {
  return rolesOf(wiring).reduce((pins, role) => pins | (layout[role] ?? 0), 0);
}

/** Some pin marks lines or fields. */
export function isFramed(wiring: Wiring): boolean {
  return (wiredPins(wiring, PIXEL_BUS) & SYNC_PINS) !== 0;
}
