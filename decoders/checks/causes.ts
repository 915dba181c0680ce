/** Groups findings under the one that explains them, the likeliest reason for a bad screen first. */
import { isDeepStrictEqual } from 'node:util';
import { bySeverity } from '../report/ranking.ts';
import type { Cause } from '../report/report.ts';
import { KINDS } from './cause-kinds.ts';
import type { Consequences, Finding } from './finding.ts';
import { sentencesOf } from './fix-wording.ts';
import { subjectOf } from './phrases.ts';

interface Problem {
  readonly finding: Finding;
  readonly status: Cause['status'];
  /** Into the findings, and into `KINDS`. */
  readonly index: number;
  readonly kind: number;
}

/** A finding that names its own consequences goes ahead of every kind from this one on. */
const FIRST_CONSEQUENCE = KINDS.findIndex(({ ids }) => ids.includes('h.back_porch'));

export function causesOf(findings: readonly Finding[]): Cause[] {
  let open = findings.flatMap((finding, index): Problem[] => {
    const { id, status } = finding;
    const kind = KINDS.findIndex(({ ids }) => startsWithAny(id, ids));
    return status === 'pass' || status === 'skipped' ? [] : [{ finding, status, index, kind }];
  });
  open.sort(
    (a, b) =>
      bySeverity(a.status, b.status) || turnOf(a) - turnOf(b) || vaguenessOf(a) - vaguenessOf(b),
  );

  const causes: Cause[] = [];
  while (open.length > 0) {
    const [root, ...rest] = open;
    const consequences = rest.filter((other) => follows(other, root));
    causes.push(causeOf(root, consequences));
    open = rest.filter((other) => !consequences.includes(other));
  }
  return causes;
}

function turnOf({ finding, kind }: Problem): number {
  return finding.explains ? Math.min(kind, FIRST_CONSEQUENCE) : kind;
}

/** Within a kind, a finding that names its consequences says the most, and then one with a headline. */
function vaguenessOf({ finding: { explains, headline } }: Problem): number {
  return explains ? 0 : headline ? 1 : 2;
}

function follows({ finding: other }: Problem, { finding: root, kind }: Problem): boolean {
  const isDoubt = other.status === 'inconclusive';
  // A doubt holds the verdict back and a warning does not, so one must not hide under the other.
  if (isDoubt && root.status === 'warn') return false;
  const reaches = ({ explains, blurs }: Consequences): boolean =>
    startsWithAny(other.id, explains) || (isDoubt && startsWithAny(other.id, blurs));
  if (reaches(root) || reaches(KINDS[kind])) return true;

  const areBothPins = root.side !== undefined && other.side !== undefined;
  // One sample rate leaves every pin unsettled, but a pin's fault explains nothing on another pin.
  if (root.status !== 'inconclusive')
    return areBothPins && other.signals.every((pin) => root.signals.includes(pin));
  const [need] = root.advice;
  return areBothPins || (typeof need === 'object' && isDeepStrictEqual(need, other.advice.at(0)));
}

function causeOf(root: Problem, consequences: readonly Problem[]): Cause {
  const { finding, status, kind } = root;
  const isDoubt = status === 'inconclusive';
  // What fails in the same way needs its own fix too; a mere consequence goes with the root's.
  const alike = consequences.filter((other) => other.kind === kind && other.status === status);
  const fixed = finding.explains || isDoubt ? [root] : [root, ...alike];
  return {
    id: finding.id,
    status,
    title: finding.headline ?? titleOf(finding),
    message: finding.message,
    effect: isDoubt ? null : (finding.effect ?? KINDS[kind].effect ?? null),
    fixes: [...new Set(fixed.flatMap((problem) => problem.finding.advice).flatMap(sentencesOf))],
    checks: [root, ...consequences].map(({ index }) => index),
  };
}

function startsWithAny(id: string, starts: readonly string[] = []): boolean {
  return starts.some((start) => id.startsWith(start));
}

function titleOf(finding: Finding): string {
  const { title, status, limit, worst } = finding;
  if (status === 'inconclusive' && finding.side)
    return 'The capture does not settle setup and hold';
  if (status === 'inconclusive') return `${title} is not settled`;
  if (!limit || !worst) return title;
  const subject = finding.id === 'spi.length' ? 'A serial transfer' : subjectOf(finding);
  if (limit.min === null && limit.max === null) return `${title} is not the typical value`;
  const isLow = limit.min !== null && worst.value < limit.min;
  const isRate = finding.unit === 'MHz' || finding.unit === '%';
  return `${subject} is too ${isRate ? (isLow ? 'low' : 'high') : isLow ? 'short' : 'long'}`;
}
