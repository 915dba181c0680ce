/** Recognises the commonest reason for many setup and hold failures at once: the wrong clock edge. */
import type { Segment } from '../../buses/pixel/segment.ts';
import { latchEdgeOf } from '../../buses/pixel/wire-format.ts';
import type { Role } from '../../buses/roles.ts';
import type { Expectation } from '../../panels/expectation.ts';
import { writesFor } from '../../panels/settings.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { total } from '../readings.ts';
import { GROUPS, type Pin, pinsOf } from './pins.ts';

/** Changes within this share of a cycle from the latching edge are clear of the other edge. */
const NEAR_EDGE = 0.25;
/** With no recovered clock, this share of a lane's changes must be that near. */
const HUGGING_SHARE = 0.9;

/**
 * The findings, with the first failure rewritten as their common cause where the edge is that.
 * Where the profile has no limits, a warning stands in for the failure.
 */
export function blameEdge(
  findings: Finding[],
  segment: Segment,
  roles: readonly Role[],
  expectation: Expectation | null,
): Finding[] {
  const edge = latchEdgeOf(segment.format);
  const lanes = pinsOf('data', roles, segment);
  const broken = findings.filter(({ id, status }) => id.startsWith('data.') && status === 'fail');
  const failing = lanes.filter(({ role }) => broken.some(({ signals }) => signals.includes(role)));
  const nearTicks = NEAR_EDGE * segment.format.clock.periodTicks;
  const hugsEdge = (pin: Pin): boolean =>
    pin.mean
      ? Math.min(pin.mean.setup, pin.mean.hold) < nearTicks
      : shareNearEdge(pin, nearTicks) > HUGGING_SHARE;
  // With no limit to break, only a recovered clock places the changes well enough to warn.
  const unjudged = findings.find(({ id, limit }) => id === 'data.setup' && !limit);
  const isSuspect = expectation && unjudged && lanes.length > 0 && lanes.every(({ mean }) => mean);
  const isBroken = failing.length > lanes.length / 2;
  if (!edge || !(isBroken || isSuspect) || !lanes.every(hugsEdge)) return findings;

  const other = edge === 'rising' ? 'falling' : 'rising';
  const writes = expectation && writesFor({ clockEdge: other }, expectation);
  const setting = expectation?.settings.clockEdge;
  const isAssumed = setting?.basis === 'fixed' && setting.assumption !== null;
  const ifAssumedWrongly = `The datasheet does not name the edge: if you know it to be the ${other} one, give --edge ${other}.`;
  const root = isBroken ? broken[0] : nearEdgeWarning(lanes);
  const cause: Finding = {
    ...root,
    headline: 'Data changes on the latching edge',
    message: `${root.message} The panel latches on the ${edge} edge, and the data is stable on the ${other} one; --edge ${other} draws it from there.`,
    advice: [{ kind: 'clock-edge', writes }, ...(isAssumed ? [ifAssumedWrongly] : [])],
    blurs: ['h.', 'v.'],
    explains: GROUPS.flatMap((group) => [`${group}.setup`, `${group}.hold`, `${group}.edge`]),
  };
  return isBroken ? findings.with(findings.indexOf(root), cause) : [...findings, cause];
}

function nearEdgeWarning(lanes: readonly Pin[]): Finding {
  return makeFinding({
    id: 'data.edge',
    title: 'Data on the latching edge',
    status: 'warn',
    message:
      'Every lane changes within a quarter cycle of the edge; the profile gives no setup or hold to judge that by.',
    signals: lanes.map(({ role }) => role),
    side: 'edge',
  });
}

function shareNearEdge({ setup, hold }: Pin, ticks: number): number {
  const near = [...setup.buckets(), ...hold.buckets()].filter(
    ({ value }) => value <= Math.ceil(ticks),
  );
  return total(near) / hold.count;
}
