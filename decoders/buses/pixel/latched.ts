/** What the latch hands to a framer: one word per clock, and the sync edges between them. */
import { MAYBE_EARLIER, MAYBE_LATER, UNSEEN } from './doubts.ts';
import { PIN } from './layout.ts';

/** Whether the word at `index` might have been latched as something else. */
export function isDoubtful(words: Int32Array, index: number): boolean {
  const next = index + 1 < words.length ? words[index + 1] : 0;
  return ((words[index] & (MAYBE_LATER | UNSEEN)) | (next & MAYBE_EARLIER)) !== 0;
}

export type SyncRole = 'hsync' | 'vsync' | 'de';

/** HSYNC comes first, so that edges at one instant fall into the line that it starts. */
export const SYNC_ROLES: readonly SyncRole[] = ['hsync', 'vsync', 'de'];

export interface SyncEdge {
  readonly role: SyncRole;
  readonly high: boolean;
  readonly tick: number;
  /** The first clock that sees the new level. */
  readonly clock: number;
  /** `MAYBE_EARLIER`, `MAYBE_LATER` or 0. */
  readonly doubt: number;
  /** How often the clock has paused so far. */
  readonly pauses: number;
  /** The clock had stopped, and did not start again right after it. */
  readonly isUnclocked: boolean;
}

/** Where one field's samples do not show all its words. */
export interface Folded {
  /** How many they were gathered from. */
  readonly fields: number;
  /** Every word of the field was seen. */
  readonly isWhole: boolean;
}

/** Valid until the next block. */
export interface LatchedBlock {
  readonly firstClock: number;
  readonly words: Int32Array;
  readonly ticks: Float64Array;
  readonly syncEdges: readonly SyncEdge[];
  readonly folded?: Folded;
}

/** One edge for each sync pin among `changed`. */
export function syncEdgesOf(
  changed: number,
  levels: number,
  when: Omit<SyncEdge, 'role' | 'high'>,
): SyncEdge[] {
  const { tick, clock, doubt, pauses, isUnclocked } = when;
  const edges: SyncEdge[] = [];
  for (const role of SYNC_ROLES) {
    const high = (levels & PIN[role]) !== 0;
    if (changed & PIN[role]) edges.push({ role, high, tick, clock, doubt, pauses, isUnclocked });
  }
  return edges;
}
