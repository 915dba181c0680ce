/** Lets behaviour overrule a name that is left over from other probing, or is on the wrong probe. */
import type { Capture, Span } from '../../captures/capture.ts';
import { PIXEL_BUS } from '../buses/pixel/layout.ts';
import { type Role, rolesOf, type Wiring } from '../buses/roles.ts';
import type { Assignment } from './assignment.ts';
import { findContradictions } from './behaviour/contradictions.ts';
import type { Known } from './behaviour/control-pins.ts';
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
  const seen = await findContradictions(capture, wiring, spare, range);
  const crossedSyncs = hasSyncs && seen.areSyncsCrossed ? { hsync: vsync, vsync: hsync } : null;
  const mended = 'hsync' in map.wiring || 'vsync' in map.wiring ? null : crossedSyncs;
  const doubted = seen.suspects.filter((role) => role in wiring && !(role in map.wiring));
  const found =
    crossedSyncs || doubted.length === 0
      ? {}
      : await detectAgain(capture, doubted, { wiring, omitted: map.omitted, free: spare }, range);

  const changes = doubted.flatMap((role) => {
    const [named, behaving] = [wiring[role], found[role]];
    return named === undefined || behaving === undefined || named === behaving
      ? []
      : { role, named, behaving };
  });
  const nameOf = (channel = 0): string => `"${channels[channel].name}"`;
  const doubts = changes.map(({ role, named, behaving }) => {
    const insist = formatMap({ wiring: { [role]: named }, omitted: new Set() }, channels);
    return `${nameOf(named)} is named like ${role}, but ${nameOf(behaving)} behaves as it, and was taken. To keep to the name, give --map ${insist}.`;
  });
  if (seen.lacksData && changes.length === 0) {
    doubts.push(
      `${nameOf(wiring.sda)} stands still as ${nameOf(wiring.scl)} clocks the first words. Check its probe, or give the data pin with --map sda=….`,
    );
  }
  const overruled = Object.fromEntries(changes.map(({ role, behaving }) => [role, behaving]));
  return { wiring: { ...mended, ...overruled }, doubts, crossedSyncs };
}

/** As if the doubted roles had no names. */
async function detectAgain(
  capture: Capture,
  doubted: readonly Role[],
  { wiring, omitted, free }: Known,
  range: Span,
): Promise<Wiring> {
  const { detectRoles } = await import('./behaviour/detect.ts');
  const kept = rolesOf(wiring).filter((role) => !doubted.includes(role));
  const found = await detectRoles(capture, {
    wiring: Object.fromEntries(kept.map((role) => [role, wiring[role]])),
    omitted,
    free: [...free, ...doubted.flatMap((role) => wiring[role] ?? [])],
    scope: doubted.some((role) => role in PIXEL_BUS) ? 'controls' : 'serial',
    encoding: undefined,
    range,
  });
  return found.wiring;
}
