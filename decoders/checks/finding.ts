import type { Check } from '../report/report.ts';

/** A check, with what its cause should say if it turns out to be the root of one. */
export interface Finding extends Check {
  readonly headline?: string;
  readonly effect?: string;
  /** The ids, or starts of ids, that it explains beyond those that its own id always does. */
  readonly explains?: readonly string[];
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
