import type { Check, Status } from '../report/report.ts';

/** Worst first. */
const STATUSES: readonly Status[] = ['fail', 'warn', 'inconclusive', 'pass', 'skipped'];

export function bySeverity(a: Status, b: Status): number {
  return STATUSES.indexOf(a) - STATUSES.indexOf(b);
}

type Essentials = Pick<Check, 'id' | 'title' | 'status' | 'message'>;

/** A check with nothing in the fields that are not given. */
export function makeCheck({
  id,
  title,
  status,
  message,
  ...rest
}: Essentials & Partial<Check>): Check {
  const tried = status === 'skipped' ? 0 : 1;
  return {
    id,
    title,
    status,
    message,
    signals: [],
    count: tried,
    trials: rest.count ?? tried,
    symbol: null,
    source: null,
    unit: null,
    limit: null,
    worst: null,
    margin: null,
    places: [],
    advice: [],
    ...rest,
  };
}
