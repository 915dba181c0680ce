/** Decides which channel plays which role: by the map, by names that behaviour bears out, then by behaviour. */
import type { Capture, Span } from '../../captures/capture.ts';
import { isLane } from '../buses/pixel/layout.ts';
import { findPowerUpOfUnnamed } from '../buses/power-up.ts';
import { isFramed, type Role, rolesOf, type Wiring } from '../buses/roles.ts';
import type { Encoding } from '../model/video.ts';
import { type Assignment, NO_ROLES, NO_TRAFFIC, type Traffic } from './assignment.ts';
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
  readonly spiMode?: number;
  /** The serial bus is known to carry words, so no commands are looked for. */
  readonly wordsOnly?: boolean;
  /** A named data bus of 16 or 18 lanes is known to carry red, green and blue side by side. */
  readonly hasColourPort?: boolean;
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
  traffic: Traffic;
}

export async function resolveSignals(capture: Capture, options: SignalOptions): Promise<Signals> {
  const { channels } = capture;
  const given = parseMap(options.map ?? '', channels, options.encoding);
  // Where each row is one clock, no channel can show that clock.
  const map: SignalMap =
    capture.timeBase.kind === 'per-clock'
      ? { ...given, omitted: new Set(given.omitted).add('dclk') }
      : given;
  const namedEncoding = options.encoding ?? (options.hasColourPort ? 'rgb24' : undefined);
  const byName = completeByName(map, channels, namedEncoding);
  const named = await withTenBitBus(capture, byName, map.wiring, options);
  const isAllNamed = rolesOf(named.wiring).length === channels.length;
  const powerUp = isAllNamed ? null : await findPowerUpOfUnnamed(capture);
  const tick = Math.max(options.fromTick ?? 0, powerUp?.endTick ?? 0);
  const range = { tick, endTick: Math.max(tick, options.toTick ?? Infinity) };
  const review = await reviewNames(capture, map, named.wiring, range);
  const believed = { ...named.wiring, ...review.wiring };
  const added = await watch(capture, map, believed, range, options);
  const wiring = { ...believed, ...added.wiring };
  const detectedRoles = rolesOf({ ...review.wiring, ...added.wiring });
  return {
    wiring,
    omitted: given.omitted,
    mapText: formatMap({ ...given, wiring }, channels),
    detected: detectedRoles.length > 0,
    detectedRoles,
    crossedSyncs: review.crossedSyncs,
    doubts: [...named.doubts, ...review.doubts, ...added.doubts],
    traffic: added.traffic,
  };
}

/** Commands are looked for first, since a busy command bus can pass for video. */
async function watch(
  capture: Capture,
  map: SignalMap,
  named: Wiring,
  range: Span,
  options: SignalOptions,
): Promise<Assignment & { traffic: Traffic }> {
  const isVideo =
    isFramed(named) ||
    ('dclk' in named && !('scl' in named)) ||
    (!('wr' in named) && rolesOf(named).some(isLane));
  const first = isVideo ? null : await completeByCommands(capture, map, named, range, options);
  if (first && (first.traffic.protocol !== null || 'wr' in named)) return first;
  const found = await completeByBehaviour(
    capture,
    map,
    { ...named, ...first?.wiring },
    range,
    options,
  );
  const wiring = { ...first?.wiring, ...found.wiring };
  const isNewBus = 'scl' in { ...named, ...wiring } && (!first || 'scl' in found.wiring);
  const last = isNewBus
    ? await completeByCommands(capture, map, { ...named, ...wiring }, range, options)
    : first;
  return {
    wiring: { ...wiring, ...last?.wiring },
    doubts: found.doubts,
    traffic: last?.traffic ?? NO_TRAFFIC,
  };
}

async function completeByCommands(
  capture: Capture,
  { omitted }: SignalMap,
  wiring: Wiring,
  range: Span,
  { wordsOnly, spiMode }: SignalOptions,
): Promise<Assignment & { traffic: Traffic }> {
  if (wordsOnly || capture.timeBase.kind === 'per-clock')
    return { ...NO_ROLES, traffic: NO_TRAFFIC };
  const { findCommandBus } = await import('./commands/find-command-bus.ts');
  const hasStrobe = 'scl' in wiring || 'wr' in wiring;
  const isUsable = hasStrobe && ('sda' in wiring || 'd0' in wiring) && 'dc' in wiring;
  const free = isFramed(wiring) ? [] : freeChannels(capture, wiring, isUsable);

  const search = { wiring, omitted, free, range, spiMode };
  const { protocol, wordStarts, ...found } = await findCommandBus(capture, search);
  return { wiring: found.wiring, doubts: found.doubts, traffic: { protocol, wordStarts } };
}

/** Beside a usable set, a channel that someone named otherwise is something else. */
function freeChannels({ channels }: Capture, wiring: Wiring, isUsable: boolean): number[] {
  const taken = Object.values(wiring);
  return channels.flatMap(({ name }, channel) =>
    taken.includes(channel) || (isUsable && !isDefaultName(name)) ? [] : [channel],
  );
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

  const isUsable =
    framingSettled || lanes.length > 0 || ('cs' in wiring && 'scl' in wiring && 'sda' in wiring);
  const free = freeChannels(capture, wiring, isUsable);
  const openSerial = (['cs', 'scl', 'sda'] as const).filter((role) => !isSettled(role)).length;
  const serialPossible = openSerial > 0 && openSerial <= free.length;
  if (free.length === 0 || (videoSettled && !serialPossible)) return NO_ROLES;

  const { detectRoles } = await import('./behaviour/detect.ts');
  const scope = videoSettled ? 'serial' : lanesSettled ? 'controls' : 'everything';
  return detectRoles(capture, { wiring, omitted, free, scope, encoding, range });
}
