/** Recognises the commonest reason for many setup and hold failures at once: the wrong clock edge. */
import type { Segment } from '../../buses/pixel/segment.ts';
import { latchEdgeOf } from '../../buses/pixel/wire-format.ts';
import type { Role } from '../../buses/roles.ts';
import type { Expectation } from '../../panels/expectation.ts';
import { writesFor } from '../../panels/settings.ts';
import type { Finding } from '../finding.ts';
import { GROUPS, type Pin, pinsOf } from './pins.ts';

/** Changes within this share of a cycle from the latching edge are clear of the other edge. */
const NEAR_EDGE = 0.25;

/** The findings, with the first failure rewritten as their common cause where the edge is that. */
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
      : shareNearEdge(pin, nearTicks) > 0.9;
  if (!edge || failing.length <= lanes.length / 2 || !lanes.every(hugsEdge)) return findings;

  const other = edge === 'rising' ? 'falling' : 'rising';
  const writes = expectation && writesFor({ clockEdge: other }, expectation);
  const setting = expectation?.settings.clockEdge;
  const isAssumed = setting?.basis === 'fixed' && setting.assumption !== null;
  const ifAssumedWrongly = `The datasheet does not name the edge: if you know it to be the ${other} one, give --edge ${other}.`;
  const [root] = broken;
  const cause: Finding = {
    ...root,
    headline: 'Data changes on the latching edge',
    message: `${root.message} The panel latches on the ${edge} edge, and the data is stable on the ${other} one; --edge ${other} draws it from there.`,
    advice: [{ kind: 'clock-edge', writes }, ...(isAssumed ? [ifAssumedWrongly] : [])],
    blurs: ['h.', 'v.'],
    explains: GROUPS.flatMap((group) => [`${group}.setup`, `${group}.hold`, `${group}.edge`]),
  };
  return findings.map((finding) => (finding === root ? cause : finding));
}

function shareNearEdge({ setup, hold }: Pin, ticks: number): number {
  const near = [...setup.buckets(), ...hold.buckets()].filter(
    ({ value }) => value <= Math.ceil(ticks),
  );
  return near.reduce((sum, { count }) => sum + count, 0) / hold.count;
}
