/** Lets behaviour overrule a name that is left over from other probing, or is on the wrong probe. */
import type { Capture, Span } from '../../captures/capture.ts';
import { rolesOf, type Wiring } from '../buses/roles.ts';
import type { Assignment } from './assignment.ts';
import { findContradictions } from './behaviour/contradictions.ts';
import { formatMap, type SignalMap } from './map.ts';

export interface Review extends Assignment {
  /** The channels that behave as the syncs, where names or the map have them the other way round. */
  readonly crossedSyncs: Readonly<Record<'hsync' | 'vsync', number>> | null;
}

/** Returns only the roles that it changes, and never one that the map gives. */
export async function reviewNames(
  capture: Capture,
  map: SignalMap,
  wiring: Wiring,
  range: Span,
): Promise<Review> {
  const { channels } = capture;
  const { hsync, vsync } = wiring;
  const roles = rolesOf(wiring);
  const hasSyncs = hsync !== undefined && vsync !== undefined;
  if (!hasSyncs && roles.every((role) => role in map.wiring))
    return { wiring: {}, doubts: [], crossedSyncs: null };

  const taken = Object.values(wiring);
  const spare = [...channels.keys()].filter((channel) => !taken.includes(channel));
  const { areSyncsCrossed, suspects } = await findContradictions(capture, wiring, spare, range);
  const crossedSyncs = hasSyncs && areSyncsCrossed ? { hsync: vsync, vsync: hsync } : null;
  const mended = 'hsync' in map.wiring || 'vsync' in map.wiring ? null : crossedSyncs;
  const doubted = roles.filter(
    (role) => suspects.some((suspect) => suspect === role) && !(role in map.wiring),
  );
  if (crossedSyncs || doubted.length === 0)
    return { wiring: mended ?? {}, doubts: [], crossedSyncs };

  const { detectRoles } = await import('./behaviour/detect.ts');
  const { wiring: found } = await detectRoles(capture, {
    wiring: Object.fromEntries(
      roles.filter((role) => !doubted.includes(role)).map((role) => [role, wiring[role]]),
    ),
    omitted: map.omitted,
    free: [...spare, ...doubted.flatMap((role) => wiring[role] ?? [])],
    scope: 'controls',
    encoding: undefined,
    range,
  });
  const changes = doubted.flatMap((role) => {
    const [named, behaving] = [wiring[role], found[role]];
    return named === undefined || behaving === undefined || named === behaving
      ? []
      : { role, named, behaving };
  });
  return {
    wiring: Object.fromEntries(changes.map(({ role, behaving }) => [role, behaving])),
    doubts: changes.map(({ role, named, behaving }) => {
      const insist = formatMap({ wiring: { [role]: named }, omitted: new Set() }, channels);
      return `"${channels[named].name}" is named like ${role}, but "${channels[behaving].name}" behaves as it, and was taken. To keep to the name, give --map ${insist}.`;
    }),
    crossedSyncs,
  };
}
