import type { Wiring } from '../buses/roles.ts';

/** Roles found one way or another, and whatever is uncertain about them, in whole sentences. */
export interface Assignment {
  readonly wiring: Wiring;
  readonly doubts: readonly string[];
}

export const NO_ROLES: Assignment = { wiring: {}, doubts: [] };
