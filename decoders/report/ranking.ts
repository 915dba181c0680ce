/** Which status is the worse, and which stretch speaks for the video. */
import type { Status } from './report.ts';

/** Worst first. */
const STATUSES: readonly Status[] = ['fail', 'warn', 'inconclusive', 'pass', 'skipped'];

export function bySeverity(a: Status, b: Status): number {
  return STATUSES.indexOf(a) - STATUSES.indexOf(b);
}

/** Lines are known while judging, and tell apart stretches that have no complete field. */
interface Counted {
  readonly fields: number;
  readonly lineTicks?: { readonly count: number };
}

/** The longest; of equals the last, as a host settles into its mode. */
export function mainOf<Stretch extends Counted>(
  stretches: readonly Stretch[],
): Stretch | undefined {
  const linesOf = ({ lineTicks }: Stretch): number => lineTicks?.count ?? 0;
  return stretches.toSorted((a, b) => a.fields - b.fields || linesOf(a) - linesOf(b)).at(-1);
}
