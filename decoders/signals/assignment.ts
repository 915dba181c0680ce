/** What each way of finding roles hands back. */
import type { Wiring } from '../buses/roles.ts';

/** Roles found one way or another, and whatever is uncertain about them, in whole sentences. */
export interface Assignment {
  readonly wiring: Wiring;
  readonly doubts: readonly string[];
}

export const NO_ROLES: Assignment = { wiring: {}, doubts: [] };

/** What a glance at the control bus showed. */
export interface Traffic {
  readonly protocol: 'dcs' | 'i2c' | null;
  /** The ticks of strobes that begin a word, where no edge of CS says so. */
  readonly wordStarts: readonly number[];
}

export const NO_TRAFFIC: Traffic = { protocol: null, wordStarts: [] };
