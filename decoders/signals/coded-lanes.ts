/** Looks for BT.656 on a bus that shows none in the order of its names. */
import type { Capture, Span } from '../../captures/capture.ts';
import { CONTROL_ROLES, isFramed, rolesOf, type Wiring } from '../buses/roles.ts';
import { lanesOf } from './data-buses.ts';
import type { Signals } from './resolve.ts';

/** All eight lanes as behaviour orders them; null unless they are named and carry codes. */
export async function lanesByCodes(
  capture: Capture,
  { wiring, detectedRoles }: Signals,
  range: Span,
): Promise<Wiring | null> {
  const lanes = lanesOf('d');
  const free = lanes.flatMap((lane) => (detectedRoles.includes(lane) ? [] : (wiring[lane] ?? [])));
  if (free.length < lanes.length || isFramed(wiring)) return null;
  const { detectRoles } = await import('./behaviour/detect.ts');
  const { wiring: found } = await detectRoles(capture, {
    wiring: wiring.dclk === undefined ? {} : { dclk: wiring.dclk },
    // With no sync to be found, only codes make lanes of these channels.
    omitted: new Set(CONTROL_ROLES),
    free,
    scope: 'everything',
    encoding: undefined,
    range,
  });
  return rolesOf(found).length === lanes.length ? found : null;
}
