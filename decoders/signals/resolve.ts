/** Decides which channel plays which role: by the map, by names that behaviour bears out, then by behaviour. */
import type { Capture, Span } from '../../captures/capture.ts';
import { isLane } from '../buses/pixel/layout.ts';
import { type Role, rolesOf, type Wiring } from '../buses/roles.ts';
import type { Encoding } from '../model/video.ts';
import { type Assignment, NO_ROLES } from './assignment.ts';
import { withTenBitBus } from './behaviour/ten-bit-bus.ts';
import { completeByName } from './by-name.ts';
import { COLOURS, lanesOf } from './data-buses.ts';
import { formatMap, parseMap, type SignalMap } from './map.ts';
import { isDefaultName } from './pin-names.ts';
import { type Review, reviewNames } from './stale-names.ts';

export interface SignalOptions {
  /** `ROLE=CHANNEL,…` */
  readonly map?: string;
  readonly encoding?: Encoding;
  /** Behaviour is watched only within these ticks. */
  readonly fromTick?: number;
  readonly toTick?: number;
}

export interface Signals extends SignalMap, Pick<Review, 'crossedSyncs'> {
  /** The `--map` value that gives the same wiring. */
  mapText: string;
  /** Behaviour, rather than the map or names, decided some role. */
  detected: boolean;
  detectedRoles: Role[];
  doubts: string[];
}

export async function resolveSignals(capture: Capture, options: SignalOptions): Promise<Signals> {
  const { channels } = capture;
  const map = parseMap(options.map ?? '', channels, options.encoding);
  const omitted = new Set(map.omitted);
  // Where each row is one clock, no channel can show that clock.
  if (capture.timeBase.kind === 'per-clock') omitted.add('dclk');
  const byName = completeByName({ ...map, omitted }, channels, options.encoding);
  const named = await withTenBitBus(capture, byName, map.wiring, options);
  const range = { tick: options.fromTick ?? 0, endTick: options.toTick ?? Infinity };
  const review = await reviewNames(capture, { ...map, omitted }, named.wiring, range);
  const believed = { ...named.wiring, ...review.wiring };
  const added = await completeByBehaviour(capture, { ...map, omitted }, believed, range, options);
  const wiring = { ...believed, ...added.wiring };
  const detectedRoles = rolesOf({ ...review.wiring, ...added.wiring });
  return {
    wiring,
    omitted: map.omitted,
    mapText: formatMap({ ...map, wiring }, channels),
    detected: detectedRoles.length > 0,
    detectedRoles,
    crossedSyncs: review.crossedSyncs,
    doubts: [...named.doubts, ...review.doubts, ...added.doubts],
  };
}

/** Reads the capture only if a role is open and some channel could fill it. */
async function completeByBehaviour(
  capture: Capture,
  map: SignalMap,
  wiring: Wiring,
  range: Span,
  { encoding }: SignalOptions,
): Promise<Assignment> {
  const { omitted } = map;
  const isSettled = (role: Role): boolean => role in wiring || omitted.has(role);
  const lanes = rolesOf(wiring).filter(isLane);
  const lanesSettled =
    lanes.some((lane) => !(lane in map.wiring)) ||
    (['d', ...COLOURS] as const).flatMap(lanesOf).every(isSettled);
  const framingSettled = 'de' in wiring || (isSettled('hsync') && isSettled('vsync'));
  const videoSettled = lanesSettled && framingSettled && isSettled('dclk');

  // Beside a usable set, a channel that someone named otherwise is something else.
  const isUsable =
    framingSettled || lanes.length > 0 || ('cs' in wiring && 'scl' in wiring && 'sda' in wiring);
  const taken = Object.values(wiring);
  const free = capture.channels.flatMap(({ name }, channel) =>
    taken.includes(channel) || (isUsable && !isDefaultName(name)) ? [] : [channel],
  );
  const openSerial = (['cs', 'scl', 'sda'] as const).filter((role) => !isSettled(role)).length;
  const serialPossible = openSerial > 0 && openSerial <= free.length;
  if (free.length === 0 || (videoSettled && !serialPossible)) return NO_ROLES;

  const { detectRoles } = await import('./behaviour/detect.ts');
  const scope = videoSettled ? 'serial' : lanesSettled ? 'controls' : 'everything';
  return detectRoles(capture, {
    wiring,
    omitted,
    free,
    scope,
    encoding,
    range,
  });
}
