/** Checks and causes in the words that every report uses. */
import {
  formatCount,
  formatNumber,
  formatQuantity,
  formatReading,
  formatTime,
} from '../../../decoders/measure/quantities.ts';
import { bySeverity } from '../../../decoders/report/ranking.ts';
import type { Cause, Check, Place, Report, Status } from '../../../decoders/report/report.ts';

/** A cause with its checks looked up. */
export interface ExplainedCause extends Cause {
  readonly root: Check | undefined;
  readonly consequences: readonly Check[];
}

export function explainedCauses({
  causes,
  checks,
}: Pick<Report, 'causes' | 'checks'>): ExplainedCause[] {
  return causes.map((cause) => {
    const own = cause.checks.map((index) => checks[index]);
    return { ...cause, root: own.at(0), consequences: own.slice(1) };
  });
}

/** What is said under a finding's message, as labels and sentences. */
export function detailsOf({
  effect,
  fixes,
  root,
  consequences,
}: ExplainedCause): [string, string][] {
  const place = root?.places.at(0);
  const source = root && citationOf(root);
  const details: [string, string | null | undefined][] = [
    ['Screen', effect],
    ...fixes.map((fix, i): [string, string] => [i === 0 ? 'Fix' : 'Or', fix]),
    ['Where', place && describePlace(place)],
    ['Source', source],
    ...consequences.map(({ message }, i): [string, string] => [i === 0 ? 'Also' : '', message]),
  ];
  return details.filter((detail): detail is [string, string] => Boolean(detail[1]));
}

/** Each waiver with what it hides, if anything. */
export function waiversOf({ checks }: Report): string[] {
  const waivers = checks.flatMap(({ id, waived, message }) =>
    waived ? { id, waived, message } : [],
  );
  const hiding = waivers.filter(({ waived }) => isProblem(waived));
  const idle = waivers.filter(({ id }) => !hiding.some((waiver) => waiver.id === id));
  return [
    ...hiding.map(({ id, waived, message }) => `${id} (was ${waived}): ${message}`),
    ...new Set(idle.map(({ id }) => `${id}: it found nothing to waive.`)),
  ];
}

export function worstFirst(checks: readonly Check[]): Check[] {
  return checks.toSorted((a, b) => bySeverity(a.status, b.status));
}

export function isProblem(status: Status): boolean {
  return status !== 'pass' && status !== 'skipped';
}

/** The status, telling apart the three ways of being skipped. */
export function statusWord({ status, waived, worst }: Check): string {
  if (waived) return 'waived';
  return status === 'skipped' && worst ? 'unjudged' : status;
}

/** `Tds, A027DN02 §B.4` */
export function citationOf({ symbol, source }: Check): string {
  return [symbol, source].filter(Boolean).join(', ');
}

export function describePlace({ timeNs, tick, field, line, clock, signal }: Place): string {
  const position = Object.entries({ field, line, clock }).filter(([, value]) => value !== null);
  const time = timeNs === null ? `sample ${formatCount(tick)}` : formatTime(timeNs, 9);
  const parts = [signal ? `${signal.toUpperCase()} at ${time}` : time];
  return [...parts, ...position.map((entry) => entry.join(' '))].join(', ');
}

/** The worst value with its doubt: `5 ± 5 ns`, `70 to 74 clocks`. Empty if nothing was measured. */
export function measuredOf({ worst, unit }: Check): string {
  return worst && unit ? formatReading(worst, unit, 1e-4) : '';
}

/** `9.8 ± 0.1 ns`, where averaging applies. */
export function meanOf({ estimateNs, estimateErrorNs }: Check): string {
  return estimateNs === undefined ? '' : `${estimateNs.toFixed(2)}${boundOf(estimateErrorNs)} ns`;
}

/** ` ± 0.05`, rounded up so that it still holds. */
export function boundOf(error?: number | null): string {
  return typeof error === 'number' ? ` ± ${formatNumber(Math.ceil(error * 100 - 1e-9) / 100)}` : '';
}

/** Minimum, typical and maximum, each empty where the datasheet has none. */
export function limitsOf({ limit }: Check): string[] {
  return [limit?.min, limit?.typ, limit?.max].map((value) =>
    typeof value === 'number' ? formatNumber(value, 5) : '',
  );
}

export function marginOf({ margin, unit }: Check): string {
  if (margin === null || !unit) return '';
  return (margin > 0 ? '+' : '') + formatQuantity(Number(margin.toPrecision(3)), unit);
}

/** `12 of 3,400`, for a check that did not pass. */
export function shareOf({ status, count, trials }: Check): string {
  return isProblem(status) && trials > 1 ? `${formatCount(count)} of ${formatCount(trials)}` : '';
}

/** Roles in capitals, with runs of lanes joined: `D0–D2, D4`. */
export function describeRoles(roles: readonly string[]): string {
  const runs: string[][] = [];
  for (const role of roles) {
    const run = runs.at(-1);
    if (run?.at(-1) === role[0] + String(Number(role.slice(1)) - 1)) run.push(role);
    else runs.push([role]);
  }
  const names = runs.flatMap((run) => (run.length > 2 ? `${run[0]}–${run[run.length - 1]}` : run));
  return names.join(', ').toUpperCase();
}

/** The title, with the lanes where the title alone does not tell two checks apart. */
export function nameOf({ id, title, signals }: Check): string {
  return id.startsWith('data.') && signals.length > 0
    ? `${title} (${describeRoles(signals)})`
    : title;
}

const TALLY_WORDS = {
  fail: 'failed',
  warn: 'warned',
  inconclusive: 'inconclusive',
  pass: 'passed',
  waived: 'waived',
  unjudged: 'measured with no limit',
  skipped: 'skipped',
};

/** `1 failed, 30 passed` */
export function tallyOf(checks: readonly Check[]): string {
  const counts = Object.entries(TALLY_WORDS).flatMap(([status, word]) => {
    const count = checks.filter((check) => statusWord(check) === status).length;
    return count > 0 ? `${formatCount(count)} ${word}` : [];
  });
  return counts.join(', ') || 'none';
}
