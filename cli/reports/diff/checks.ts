/** Compares what two reports found, and the worst values behind it. */
import type { Check, Report, Status } from '../../../decoders/report/report.ts';
import { describeRoles, meanOf, measuredOf, worstFirst } from '../wording/checks.ts';
import type { Outcome } from './comparison.ts';
import { CLOCK_TOLERANCE, overlap } from './video.ts';

/** Counts of clocks and lines are compared as geometry, and these gaps are the software's whim. */
const NOT_A_MEASUREMENT = /^(h|v|power)\.|^clock\.frequency$|^spi\.cs_(high|to_vsync)$/;

/** Beyond their error bounds, means move this much with probe placement and temperature. */
const MEAN_TOLERANCE_NS = 0.5;
const DUTY_TOLERANCE_PERCENT = 1;

export function compareFindings(a: Report, b: Report): Outcome[] {
  if (a.panel?.id !== b.panel?.id) {
    const [inA, inB] = [a, b].map(({ panel }) => panel?.id ?? 'no panel');
    return [`Findings: one side was checked against ${inA}, the other against ${inB}.`];
  }
  const ids = new Set([...a.checks, ...b.checks].map(({ id }) => id));
  return [...ids].flatMap((id): Outcome[] => {
    const sides = [a, b].map(({ checks }) => worstFirst(checks.filter((check) => check.id === id)));
    const [first, second] = sides.map((side) => side.at(0));
    const [inA, inB] = sides.map(describeSide);
    const title = `${(first ?? second)?.title ?? ''} [${id}]`;
    if (!isBroken(first?.status) && !isBroken(second?.status)) return [];
    if (first?.status === second?.status && !lanesDisagree(sides[0], sides[1])) return [];

    const statuses = [first?.status, second?.status];
    const unsure = statuses.includes('inconclusive') && first && second && !differ(first, second);
    if (unsure || statuses.includes('skipped')) return [`${title}: ${inA} against ${inB}.`];
    return [{ what: title, a: inA, b: inB }];
  });
}

export function compareMeasurements(a: Report, b: Report): Outcome[] {
  const [first, second] = [a, b].map(worstByTitle);
  return [...first].flatMap(([title, check]) => {
    const other = second.get(title);
    if (!other || NOT_A_MEASUREMENT.test(check.id) || !differ(check, other)) return [];
    const [inA, inB] = [check, other].map((side) =>
      [measuredOf(side), meanOf(side)].filter(Boolean).join(', mean '),
    );
    return { what: `${title}, at its worst`, a: inA, b: inB };
  });
}

function worstByTitle({ checks }: Report): Map<string, Check> {
  const measured = worstFirst(checks.filter(({ worst }) => worst !== null));
  return new Map(measured.reverse().map((check) => [check.title, check]));
}

function isBroken(status: Status | undefined): boolean {
  return status === 'fail' || status === 'warn';
}

/** Whether a pin that is broken on one side passes on the other. */
function lanesDisagree(first: readonly Check[], second: readonly Check[]): boolean {
  const brokenIn = (side: readonly Check[]): string[] =>
    side.flatMap(({ status, signals }) => (isBroken(status) ? signals : []));
  const onlyIn = (side: readonly Check[], other: readonly Check[]): boolean =>
    brokenIn(side).some(
      (role) =>
        !brokenIn(other).includes(role) &&
        other.some(({ status, signals }) => status === 'pass' && signals.includes(role)),
    );
  return onlyIn(first, second) || onlyIn(second, first);
}

/** Whether the true values cannot be the same. */
function differ(a: Check, b: Check): boolean {
  if (!a.worst || !b.worst || a.unit !== b.unit) return false;
  const slack = a.unit === '%' ? DUTY_TOLERANCE_PERCENT : Math.abs(a.worst.value) * CLOCK_TOLERANCE;
  if (!overlap(a.worst, b.worst, slack)) return true;
  if (a.estimateNs === undefined || b.estimateNs === undefined) return false;
  const doubt = (a.estimateErrorNs ?? 0) + (b.estimateErrorNs ?? 0) + MEAN_TOLERANCE_NS;
  return Math.abs(a.estimateNs - b.estimateNs) > doubt;
}

function describeSide(side: readonly Check[]): string {
  const worst = side.at(0);
  if (!worst) return 'nothing found';
  const lanes = worst.id.startsWith('data.') && isBroken(worst.status) && worst.signals.length > 0;
  return lanes ? `${worst.status} on ${describeRoles(worst.signals)}` : worst.status;
}
