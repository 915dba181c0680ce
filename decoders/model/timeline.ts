/** What a panel's registers hold at any tick: the one way by which control reaches video and checks. */
import type { Span } from '../../captures/capture.ts';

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

/** Some fields' new states, and perhaps the reset pin's new level. */
export type Patch = Partial<RegisterState>;

interface Change {
  readonly tick: number;
  /** With everything up to here in force. */
  readonly state: RegisterState;
  /** The part that does not wait for VSYNC. */
  readonly atOnce: Patch | null;
  readonly isReset: boolean;
}

/** Control is decoded ahead of video, so this is whole up to the end of the block in hand. */
export interface PanelTimeline {
  /** Before the capture: the defaults, and whatever was supplied. */
  readonly initial: RegisterState;
  readonly changes: readonly Change[];
}

/** With every write completed by then in force, as it is from the next VSYNC on. */
export function stateAt(timeline: PanelTimeline, tick: number): RegisterState {
  const count = countUpTo(timeline, tick);
  return count === 0 ? timeline.initial : timeline.changes[count - 1].state;
}

/** The state as a field starts, then one more for each change within it that acts at once. */
export function statesDuring(timeline: PanelTimeline, { tick, endTick }: Span): RegisterState[] {
  const states = [stateAt(timeline, tick)];
  for (const { atOnce } of changesIn(timeline, { tick: tick + 1, endTick })) {
    const before = states[states.length - 1];
    const after = atOnce ? patched(before, atOnce) : before;
    if (after !== before) states.push(after);
  }
  return states;
}

/** The ticks, rising, at which a field's value or its basis changed. */
export function changeTicks(timeline: PanelTimeline, span: Span): number[] {
  return changesIn(timeline, span)
    .filter(({ tick, state }) => state !== stateAt(timeline, tick - 1))
    .map(({ tick }) => tick);
}

function changesIn(timeline: PanelTimeline, { tick, endTick }: Span): Change[] {
  return timeline.changes.slice(countUpTo(timeline, tick - 1), countUpTo(timeline, endTick - 1));
}

function countUpTo({ changes }: PanelTimeline, tick: number): number {
  let [low, high] = [0, changes.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (changes[middle].tick <= tick) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The same object if the patch changes nothing. */
export function patched(
  state: RegisterState,
  { fields = {}, resetPinLow = state.resetPinLow }: Patch,
): RegisterState {
  const differs = Object.entries(fields).some(([name, { value, basis, doubtful }]) => {
    const old = state.fields[name];
    return value !== old.value || basis !== old.basis || doubtful !== old.doubtful;
  });
  if (!differs && resetPinLow === state.resetPinLow) return state;
  return { fields: { ...state.fields, ...fields }, resetPinLow };
}
