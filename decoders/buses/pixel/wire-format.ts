/** How to read the wire: what must be known before the first word is latched. */
import { isSampled, type TimeBase } from '../../../captures/capture.ts';
import type { ClockEdge, Framing, Level } from '../../model/video.ts';
import type { SpikePins } from '../spikes.ts';
import { SYNC_ROLES, type SyncRole } from './latched.ts';
import { DATA_PINS, PIN, SYNC_PINS } from './layout.ts';

export type WireClock =
  /** `gated`: it pauses in every line or field. */
  | { readonly kind: 'steady' | 'gated'; readonly periodTicks: number; readonly edge: ClockEdge }
  /**
   * What the channel shows is a beat between the real clock and the sample rate. Where lines were
   * seen too, `rivals` has the periods of the real clocks that would fit them alike.
   */
  | { readonly kind: 'aliased'; readonly periodTicks: number; readonly rivals?: readonly number[] }
  /** No clock channel toggles. `stated`: the user or the panel gave its rate. `implicit`: each tick is a clock. */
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
  /** Set where the samples are too few to show every clock, and its phase has to stand in for it. */
  readonly recovery?: Recovery;
}

export interface Recovery {
  /** Where the first line starts. */
  readonly fromTick: number;
  readonly lineClocks: number;
  readonly guide: Guide;
  /** Other rates fit the samples too, and this is the one that the user or the panel names. */
  readonly hasRivals: boolean;
}

/**
 * The edges from which the phase follows: those of DCLK's alias, or failing that of HSYNC. The
 * pixel clock's phase is `turns * tick + scale * theirs + offset`.
 */
export interface Guide {
  readonly pin: number;
  /** That they lead to. */
  readonly level: 0 | 1;
  readonly cyclesPerTick: number;
  /** An edge came at most this long ahead of its sample: less than a tick if the pulse is so short. */
  readonly windowTicks: number;
  /** After so long without an edge, it has stopped. */
  readonly patienceTicks: number;
  readonly turns: number;
  readonly scale: number;
  readonly offset: number;
}

/** Fewer samples than this in a clock, and a 40 % pulse can fall between two of them. */
export const LEAST_SAMPLES_PER_CLOCK = 2.5;

/** Beyond this, a picture takes too many fields to fill in. */
export const MOST_CLOCKS_PER_SAMPLE = 3;

/** So much that the clock is lost. */
export function isUndersampled({ clock, recovery }: WireFormat, timeBase: TimeBase): boolean {
  if (!isSampled(timeBase) || recovery) return false;
  return (
    clock.kind === 'aliased' || ('edge' in clock && clock.periodTicks < LEAST_SAMPLES_PER_CLOCK)
  );
}

/** Null where a sample is so much of a clock that a pulse of one may be meant. */
export function spikePinsOf(format: WireFormat, timeBase: TimeBase): SpikePins | null {
  if (
    !isSampled(timeBase) ||
    !latchEdgeOf(format) ||
    format.recovery ||
    isUndersampled(format, timeBase)
  )
    return null;
  // A host that gates its clock may pulse a sync where no edge sees it.
  const areSyncsClocked = format.clock.kind === 'steady';
  return { pins: DATA_PINS | (areSyncsClocked ? SYNC_PINS : 0), clock: PIN.dclk };
}

/** Sampling and jitter keep a cycle this near to the usual one. */
const REGULAR = { ticks: 1.2, share: 0.1 };

/** How far a regular cycle may be from the usual one, in ticks. */
export function leewayOf(periodTicks: number): number {
  return REGULAR.ticks + REGULAR.share * periodTicks;
}

/** DCLK's bit in the levels just after such an edge. */
export function clockLevelAfter(edge: ClockEdge): number {
  return edge === 'rising' ? PIN.dclk : 0;
}

export function latchEdgeOf({ clock }: WireFormat): ClockEdge | null {
  return 'edge' in clock ? clock.edge : null;
}

/**
 * The share by which a clock's rate, or the length of a line, must differ to be another. A gated
 * clock is often made by software, and keeps no rate.
 */
export const SAME_WITHIN = { steady: 0.002, gated: 0.25, line: 0.25 };

/** Where no clock counts a line, or its length is what tells blanking, the decoder relies on it. */
export function reliesOnLineLength({ clock, framing }: WireFormat): boolean {
  return framing === 'de' || clock.kind === 'absent';
}

export function differs(a: number, b: number, share: number): boolean {
  return Math.abs(Math.log(a / b)) > share;
}

export function hasSameRate({ clock: a }: WireFormat, { clock: b }: WireFormat): boolean {
  const isSteady = a.kind === 'steady' && b.kind === 'steady';
  return !differs(a.periodTicks, b.periodTicks, SAME_WITHIN[isSteady ? 'steady' : 'gated']);
}

/** Whether a decoder set up for one format reads the other as well. */
export function readsAlike(a: WireFormat, b: WireFormat): boolean {
  const agrees = (role: SyncRole): boolean =>
    b.active[role] === null || a.active[role] === b.active[role];
  return (
    a.framing === b.framing &&
    latchEdgeOf(a) === latchEdgeOf(b) &&
    (a.clock.kind === 'absent' || hasSameRate(a, b)) &&
    !(reliesOnLineLength(a) && differs(a.lineTicks ?? 1, b.lineTicks ?? 1, SAME_WITHIN.line)) &&
    SYNC_ROLES.every(agrees)
  );
}
