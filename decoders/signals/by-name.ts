/** Gives roles to channels by their names, each read in the light of the others. */
import type { Channel } from '../../captures/capture.ts';
import type { Encoding } from '../panels/panel.ts';
import { vectorsOf } from './buses.ts';
import type { SignalMap } from './map.ts';
import { type NamedChannel, namedLanes } from './named-lanes.ts';
import { fitsDisplay, isBusName, type Meaning, readPinName } from './pin-names.ts';
import { CONTROL_ROLES, type ControlRole, type Finding, rolesOf, type Wiring } from './roles.ts';

/** Completes a map with the roles that names give to the channels it left free. */
export function completeByName(
  map: SignalMap,
  channels: readonly Channel[],
  encoding: Encoding | undefined,
): Finding {
  const pins = rankedPins(channels);
  const wiring: Wiring = { ...map.wiring };
  const doubts: string[] = [];
  const isFree = (channel: number): boolean => !Object.values(wiring).includes(channel);
  const has = (...roles: ControlRole[]): boolean => roles.some((role) => role in wiring);
  const take = (role: ControlRole, meaning: Meaning): void => {
    if (has(role) || map.omitted.has(role)) return;
    const candidates = pins.filter((pin) => pin.meaning === meaning && isFree(pin.channel));
    const best = candidates.shift();
    if (!best) return;
    wiring[role] = best.channel;
    const rival = candidates.find((pin) => pin.scope === best.scope && pin.prefix === best.prefix);
    if (rival) doubts.push(rivalry(role, best, rival));
  };

  for (const role of CONTROL_ROLES) take(role, role);
  const framed = has('hsync', 'vsync', 'de');
  // A bare CLK belongs to the serial bus if that lacks a clock and no video is waiting for one.
  if (framed) take('dclk', 'clock');
  if (has('cs', 'sda')) take('scl', 'clock');
  take('dclk', 'clock');

  // A map says nothing about whether D0…D7 are the analyzer's own names; only a named pin does.
  const namesShowVideo = pins.some(
    ({ meaning, channel }) =>
      ['dclk', 'hsync', 'vsync', 'de'].includes(meaning) || isNamedClock(meaning, channel, wiring),
  );
  const lanePins = pins.filter((pin) => isBusName(pin) && (namesShowVideo || isDeliberate(pin)));
  const lanes = namedLanes(lanePins, framed, encoding);
  const before = rolesOf(wiring).length;
  for (const role of rolesOf(lanes.wiring)) {
    const channel = lanes.wiring[role];
    if (channel === undefined || role in wiring || map.omitted.has(role)) continue;
    if (isFree(channel)) wiring[role] = channel;
  }
  if (rolesOf(wiring).length > before) doubts.push(...lanes.doubts);

  // Every design has a reset: alone, it is no sign of a panel.
  if (rolesOf(wiring).join() === 'reset') return { wiring: map.wiring, doubts: [] };
  return { wiring, doubts };
}

function isNamedClock(meaning: Meaning, channel: number, wiring: Wiring): boolean {
  return meaning === 'clock' && wiring.dclk === channel;
}

/** No analyzer calls a probe `LCD_D3`, `DB3` or `R3` by itself. */
function isDeliberate({ prefix, stem }: NamedChannel): boolean {
  return prefix !== '' || ['db', 'r', 'g', 'b', 'dr', 'dg'].includes(stem);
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
  const depthOf = ({ scope }: NamedChannel): number => (scope ? scope.split(/[./|:]/).length : 0);
  pins.sort((a, b) => depthOf(a) - depthOf(b));
  const anchor = pins.find(({ meaning }) => ['hsync', 'vsync', 'dclk'].includes(meaning));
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
