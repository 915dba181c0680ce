/** Gives roles to channels by their names, each read in the light of the others. */
import type { Channel } from '../../captures/capture.ts';
import { PARALLEL_BUS } from '../buses/parallel/layout.ts';
import {
  CONTROL_ROLES,
  type ControlRole,
  isFramed,
  type Layout,
  type Role,
  rolesOf,
  type Wiring,
} from '../buses/roles.ts';
import type { Encoding } from '../model/video.ts';
import type { Assignment } from './assignment.ts';
import { LANES_PER_BUS, vectorsOf } from './data-buses.ts';
import type { SignalMap } from './map.ts';
import { isPlain, type NamedChannel, namedLanes, parallelLanes } from './named-lanes.ts';
import { fitsDisplay, isBusName, type Meaning, readPinName, SCOPE_SEPARATOR } from './pin-names.ts';

/** They count only beside the strobe of their bus. */
const COMMAND_ROLES: readonly ControlRole[] = ['dc', 'rd', 'te', 'wr'];

const VIDEO_MEANINGS: readonly Meaning[] = ['dclk', 'hsync', 'vsync', 'de'];

/** Completes a map with the roles that names give to the channels it left free. */
export function completeByName(
  map: SignalMap,
  channels: readonly Channel[],
  encoding: Encoding | undefined,
): Assignment {
  const pins = rankedPins(channels);
  const controls = completeControls(map, pins);
  const { wiring } = controls;

  // A map says nothing about whether D0…D7 are the analyzer's own names; only a named pin does.
  const namesShowVideo =
    ('wr' in wiring && !('wr' in map.wiring)) ||
    pins.some(
      ({ meaning, channel }) =>
        VIDEO_MEANINGS.includes(meaning) || (meaning === 'clock' && channel === wiring.dclk),
    );
  const lanePins = pins.filter((pin) => isBusName(pin) && (namesShowVideo || !isPlain(pin)));
  const lanes =
    'wr' in wiring ? parallelLanes(lanePins) : namedLanes(lanePins, isFramed(wiring), encoding);
  const added = Object.entries(lanes.wiring).filter(
    ([role, channel]) =>
      !(role in wiring) && !map.omitted.has(role as Role) && isFree(channel, wiring),
  );

  // Every design has a reset: alone, it is no sign of a panel.
  if (added.length === 0 && rolesOf(wiring).join() === 'reset')
    return { wiring: map.wiring, doubts: [] };
  return {
    wiring: { ...wiring, ...Object.fromEntries(added) },
    doubts: [...controls.doubts, ...(added.length > 0 ? lanes.doubts : [])],
  };
}

function completeControls(map: SignalMap, pins: readonly NamedChannel[]): Assignment {
  const wiring: Wiring = { ...map.wiring };
  const doubts: string[] = [];
  const take = (role: ControlRole, meaning: Meaning, among = pins): void => {
    if (role in wiring || map.omitted.has(role)) return;
    const candidates = among.filter(
      (pin) => pin.meaning === meaning && isFree(pin.channel, wiring),
    );
    const best = candidates.shift();
    if (!best) return;
    wiring[role] = best.channel;
    const rival = candidates.find((pin) => pin.scope === best.scope && pin.prefix === best.prefix);
    if (rival) doubts.push(rivalry(role, best, rival));
  };

  for (const role of CONTROL_ROLES) if (!COMMAND_ROLES.includes(role)) take(role, role);
  if (namesParallelBus(pins, wiring)) take('wr', 'wr');
  if ('wr' in wiring) {
    for (const role of COMMAND_ROLES) take(role, role);
    return { wiring: onlyOf(PARALLEL_BUS, wiring, map), doubts };
  }
  if (!isFramed(wiring) && !('dclk' in wiring)) take('sda', 'd', serialData(pins));
  // A bare CLK belongs to the serial bus if that lacks a clock and no video is waiting for one.
  if (isFramed(wiring)) take('dclk', 'clock');
  if ('cs' in wiring || 'sda' in wiring) take('scl', 'clock');
  take('dclk', 'clock');
  if ('scl' in wiring) for (const role of ['dc', 'te'] as const) take(role, role);
  return { wiring, doubts };
}

/** Any processor has a WR; with a D/C, and no video, it is a display's. */
function namesParallelBus(pins: readonly NamedChannel[], wiring: Wiring): boolean {
  const hasDc = 'dc' in wiring || pins.some(({ meaning }) => meaning === 'dc');
  return (
    hasDc &&
    !isFramed(wiring) &&
    !('dclk' in wiring) &&
    pins.filter(isBusName).length >= LANES_PER_BUS
  );
}

function onlyOf(layout: Layout, wiring: Wiring, map: SignalMap): Wiring {
  return Object.fromEntries(
    Object.entries(wiring).filter(([role]) => role in layout || role in map.wiring),
  );
}

/** One wire called DATA, beside a clock or CS and no pixel bus, is serial data. */
function serialData(pins: readonly NamedChannel[]): NamedChannel[] {
  const data = pins.filter((pin) => isBusName(pin) && !isPlain(pin));
  const isSerial =
    data.every(({ bit, digits }) => bit === null && digits === null) &&
    pins.some(({ meaning }) => ['cs', 'scl', 'clock'].includes(meaning));
  return isSerial ? data.filter(({ stem }) => ['data', 'dat', 'din'].includes(stem)) : [];
}

function isFree(channel: number, wiring: Wiring): boolean {
  return !Object.values(wiring).includes(channel);
}

/** The channels with a telling name: those beside the video pins first, then the outermost. */
function rankedPins(channels: readonly Channel[]): NamedChannel[] {
  const vectors = vectorsOf(channels);
  const pins = channels.flatMap(({ name, bus }, channel): NamedChannel[] => {
    const pin = readPinName(bus?.name ?? name);
    if (!pin) return [];
    if (bus && vectors.get(bus.name)?.length !== 1 && !isBusName(pin)) return [];
    return [{ ...pin, channel, name, bit: bus?.significance ?? null }];
  });
  const depthOf = ({ scope }: NamedChannel): number =>
    scope ? scope.split(SCOPE_SEPARATOR).length : 0;
  pins.sort((a, b) => depthOf(a) - depthOf(b));
  const anchor = pins.find(({ meaning }) => VIDEO_MEANINGS.includes(meaning) && meaning !== 'de');
  const rankOf = (pin: NamedChannel): number =>
    (pin.scope === anchor?.scope ? 4 : 0) +
    (pin.prefix === anchor?.prefix ? 2 : 0) +
    (pin.prefix !== '' && fitsDisplay(pin.prefix) ? 1 : 0);
  return pins
    .filter((pin) => !pin.generic || fitsDisplay(pin.prefix) || pin.prefix === anchor?.prefix)
    .sort((a, b) => rankOf(b) - rankOf(a));
}

function rivalry(role: ControlRole, chosen: NamedChannel, rival: NamedChannel): string {
  return `Both "${chosen.name}" and "${rival.name}" are named like ${role}; the first was taken. For the other, give --map ${role}=@${rival.channel}.`;
}
