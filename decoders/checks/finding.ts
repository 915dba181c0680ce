import type { Check } from '../report/report.ts';

/** Which other findings follow from a fault, by their ids or the starts of them. */
export interface Consequences {
  readonly explains?: readonly string[];
  /** Those that it can leave inconclusive, but not make fail. */
  readonly blurs?: readonly string[];
}

/** A check, with what its cause should say beyond what its kind always does. */
export interface Finding extends Check, Consequences {
  readonly headline?: string;
  readonly effect?: string;
}

export const GIVE_INIT =
  'If that was written before the capture began, give the words with --init.';

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A fix from both ends: at the host, and in the panel's registers where they can make it. */
export function eitherEnd(atHost: string, write: string | null): string {
  return `${capitalized(atHost)}${write === null ? '' : `, or ${write}`}.`;
}
