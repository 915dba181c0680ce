/** Which status is the worse, and which stretch speaks for the video. */
import type { Status } from './report.ts';

/** Worst first. */
const STATUSES: readonly Status[] = ['fail', 'warn', 'inconclusive', 'pass', 'skipped'];

export function bySeverity(a: Status, b: Status): number {
  return STATUSES.indexOf(a) - STATUSES.indexOf(b);
}

/** The one with the most complete fields; of equals the last, as a host settles into its mode. */
export function mainOf<Stretch extends { readonly fields: number }>(
  stretches: readonly Stretch[],
): Stretch | undefined {
  return stretches.toSorted((a, b) => a.fields - b.fields).at(-1);
}
