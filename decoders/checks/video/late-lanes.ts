/**
 * A lane that misses its latching edge changes just after it, as one does that is early for the next.
 * The fixes are opposite. Only the late one is latched a clock behind, and so trails the picture.
 */
import { isLane, PIXEL_BUS } from '../../buses/pixel/layout.ts';
import { bitOf, type Role } from '../../buses/roles.ts';
import { formatTime } from '../../measure/quantities.ts';
import { leastNs } from '../../panels/limits.ts';
import type { Stretch } from '../../raster/stretch.ts';
import type { Finding } from '../finding.ts';
import { pinsNamed } from '../phrases.ts';

/** The findings on the pins, with a failed hold rewritten where the lanes are late. */
export function blameLateLanes(
  findings: Finding[],
  { trailingLanes, columns, expectation }: Stretch,
  roles: readonly Role[],
): Finding[] {
  const late = roles.filter(
    (role) => isLane(role) && (trailingLanes >> bitOf(role, PIXEL_BUS)) & 1,
  );
  const hold = findings.find(({ id, status }) => id === 'data.hold' && status === 'fail');
  const hasCause = findings.some(({ explains }) => explains);
  if (!hold || hasCause || late.length === 0 || !late.every((role) => hold.signals.includes(role)))
    return findings;

  const names = pinsNamed(late);
  const setup = findings.find(({ id }) => id === 'data.setup')?.row;
  const lead = setup ? `at least ${formatTime(leastNs(setup))} ` : '';
  const startsRight = columns.starts.min === expectation?.settings.hStart?.value;
  return findings.with(findings.indexOf(hold), {
    ...hold,
    headline: `Data on ${names} misses its latching edge`,
    message: `${hold.message} The data is late, not early: ${names} alone ${late.length > 1 ? 'trail' : 'trails'} the picture by a clock.`,
    effect: 'The panel takes a late bit from the word before, so pixels have wrong colours.',
    advice: [
      `Make ${names} change earlier (more drive strength, less load or a shorter trace): ${lead}ahead of the edge that now comes first.`,
    ],
    explains: ['h.active', ...(startsRight ? ['h.back_porch'] : [])],
  });
}
