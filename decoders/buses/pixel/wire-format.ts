/** How to read the wire: what must be known before the first word is latched. */
import { isSampled, type TimeBase } from '../../../captures/capture.ts';
import type { ClockEdge, Framing, Level } from '../../model/video.ts';
import type { SyncRole } from './latched.ts';
import { PIN } from './layout.ts';

export type WireClock =
  /** `gated`: it pauses in every line or field. */
  | { readonly kind: 'steady' | 'gated'; readonly periodTicks: number; readonly edge: ClockEdge }
  /** What the channel shows is a beat between the real clock and the sample rate. */
  | { readonly kind: 'aliased'; readonly periodTicks: number }
  /** No clock channel toggles. `stated`: the user gave its rate. `implicit`: each tick is a clock. */
  | { readonly kind: 'absent' | 'stated' | 'implicit'; readonly periodTicks: number };

export interface WireFormat {
  readonly clock: WireClock;
  /** What lines are counted by; null where nothing on the wire looks like video. */
  readonly framing: Framing | null;
  /** Null for a pin that is not probed or tells nothing. */
  readonly active: Readonly<Record<SyncRole, Level | null>>;
  readonly lineTicks: number | null;
  /** HSYNC pulses span a latching edge, so one that does not is noise. */
  readonly syncsLatched: boolean;
}

/** Fewer samples than this in a clock, and a 40 % pulse can fall between two of them. */
export const LEAST_SAMPLES_PER_CLOCK = 2.5;

export function isUndersampled({ clock }: WireFormat, timeBase: TimeBase): boolean {
  if (!isSampled(timeBase)) return false;
  return (
    clock.kind === 'aliased' || ('edge' in clock && clock.periodTicks < LEAST_SAMPLES_PER_CLOCK)
  );
}

/** DCLK's bit in the levels just after such an edge. */
export function clockLevelAfter(edge: ClockEdge): number {
  return edge === 'rising' ? PIN.dclk : 0;
}

export function latchEdgeOf({ clock }: WireFormat): ClockEdge | null {
  return 'edge' in clock ? clock.edge : null;
}

/** Whether a decoder set up for one format reads the other as well. */
export function readsAlike(a: WireFormat, b: WireFormat): boolean {
  const agrees = (role: SyncRole): boolean =>
    b.active[role] === null || a.active[role] === b.active[role];
  return (
    a.framing === b.framing &&
    latchEdgeOf(a) === latchEdgeOf(b) &&
    Math.abs(Math.log(a.clock.periodTicks / b.clock.periodTicks)) < 0.05 &&
    agrees('hsync') &&
    agrees('vsync') &&
    agrees('de')
  );
}
