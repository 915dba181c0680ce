/** Reads and writes the text of `--map`. */
import type { Channel } from '../../captures/capture.ts';
import { InputError } from '../../captures/input-error.ts';
import { PARALLEL_BUS, PARALLEL_LANES } from '../buses/parallel/layout.ts';
import { isLane } from '../buses/pixel/layout.ts';
import { CONTROL_ROLES, isDataLane, type Role, rolesOf, type Wiring } from '../buses/roles.ts';
import type { Encoding } from '../model/video.ts';
import { ChannelLookup, NONE } from './channel-lookup.ts';
import {
  type BusBits,
  COLOURS,
  type DataBus,
  lanesOf,
  wireBus,
  wireData,
  wireParallel,
} from './data-buses.ts';
import { readPinName } from './pin-names.ts';

export interface SignalMap {
  readonly wiring: Wiring;
  /** Roles that must stay without a channel: set to `none`, or left over by a bus. */
  readonly omitted: ReadonlySet<Role>;
}

const COLOUR_LANES = COLOURS.flatMap(lanesOf);
const ALL_LANES = [...PARALLEL_LANES, ...COLOUR_LANES];
const EXAMPLE = 'dclk=D8,hsync=D9,vsync=D10,data=D0..D7';

/** A comma ends an entry only before the next `ROLE=`, since channel names may hold commas. */
const ENTRY_END = /,(?=[\s,]*(?:\w+\s*=|$))/;

/** Takes `ROLE=CHANNEL,…` at its word, and adds nothing by name or behaviour. */
export function parseMap(
  text: string,
  channels: readonly Channel[],
  encoding?: Encoding,
): SignalMap {
  const lookup = new ChannelLookup(channels);
  const wiring: Wiring = {};
  const mentioned = new Set<Role>();
  const entries = text
    .split(ENTRY_END)
    .filter((entry) => entry.trim() !== '')
    .map(splitEntry);
  const isParallel = isParallelMap(entries, channels);
  for (const { key, value } of entries) {
    const roles = rolesUnder(key);
    const bits = lookup.bits(value);
    const added =
      isParallel && roles === ALL_LANES
        ? wireParallel(bits)
        : wireEntry(key, roles, bits, encoding);
    const repeated = rolesOf(added).find((role) => role in wiring);
    if (repeated) throw new InputError(`--map gives ${repeated} twice.`, 'Keep one of the two.');
    Object.assign(wiring, added);
    for (const role of roles) mentioned.add(role);
  }
  refuseSharedChannels(wiring, channels);
  refuseMixedBuses(wiring, isParallel);
  for (const lane of lanesRuledOut(wiring)) mentioned.add(lane);
  return { wiring, omitted: new Set([...mentioned].filter((role) => !(role in wiring))) };
}

/** The text that `parseMap` reads back as the same wiring, with the same roles left out. */
export function formatMap({ wiring, omitted }: SignalMap, channels: readonly Channel[]): string {
  const lookup = new ChannelLookup(channels);
  const controls = CONTROL_ROLES.flatMap((role) => {
    const channel = wiring[role];
    if (channel !== undefined) return [`${role}=${lookup.spell(channel)}`];
    return omitted.has(role) ? [`${role}=${NONE}`] : [];
  });
  if ('wr' in wiring) {
    const bits = PARALLEL_LANES.map((lane) => wiring[lane]);
    const probed = bits.slice(0, bits.findLastIndex((channel) => channel !== undefined) + 1);
    return [...controls, ...(probed.length > 0 ? [`data=${lookup.spellBits(probed)}`] : [])].join(
      ',',
    );
  }
  const inColour = COLOUR_LANES.some((lane) => lane in wiring);
  const buses = (inColour ? COLOURS : (['d'] as const)).flatMap((bus) => {
    const key = bus === 'd' ? 'data' : bus;
    const bits = lanesOf(bus).map((lane) => wiring[lane]);
    const lowest = bits.findIndex((channel) => channel !== undefined);
    if (lowest >= 0) return [`${key}=${lookup.spellBits(bits.slice(lowest))}`];
    return lanesOf(bus).some((lane) => omitted.has(lane)) ? [`${key}=${NONE}`] : [];
  });
  return [...controls, ...buses].join(',');
}

function splitEntry(entry: string): { key: string; value: string } {
  const match = /^\s*(\w+)\s*=(.*\S.*)$/s.exec(entry);
  if (match) return { key: match[1].toLowerCase(), value: match[2].trim() };
  throw new InputError(
    `--map: expected ROLE=CHANNEL, found "${entry.trim()}".`,
    `Write it like --map ${EXAMPLE}`,
  );
}

/** It has a WR, by the map or by name, and nothing of a pixel bus. */
function isParallelMap(
  entries: readonly { key: string; value: string }[],
  channels: readonly Channel[],
): boolean {
  const wr = entries.find(({ key }) => key === 'wr');
  if (wr) return wr.value.toLowerCase() !== NONE;
  const meanings = [
    ...entries.map(({ key }) => key),
    ...channels.map(({ name }) => readPinName(name)?.meaning),
  ];
  const has = (meaning: string): boolean => meanings.includes(meaning);
  return has('wr') && has('dc') && !['dclk', 'hsync', 'vsync', 'de', 'scl'].some(has);
}

function refuseMixedBuses(wiring: Wiring, isParallel: boolean): void {
  const stray = rolesOf(wiring).find((role) =>
    isParallel ? !(role in PARALLEL_BUS) : role === 'rd' || (isDataLane(role) && !isLane(role)),
  );
  if (!stray) return;
  throw new InputError(
    `--map gives ${stray}, which ${isParallel ? 'an 8080 bus with wr does not have' : 'only an 8080 bus has'}.`,
    isParallel ? 'Map one bus at a time; for the other, give wr=none.' : 'Give wr too.',
  );
}

function rolesUnder(key: string): readonly Role[] {
  if (key === 'data' || key === 'd') return ALL_LANES;
  if (isColour(key)) return lanesOf(key);
  const role = isDataLane(key) ? (key as Role) : CONTROL_ROLES.find((control) => control === key);
  if (role) return [role];
  throw new InputError(
    `--map: "${key}" is not a role.`,
    `The roles are ${CONTROL_ROLES.join(', ')}; the buses data, r, g and b; and single lanes such as d7 or r0.`,
  );
}

function isColour(key: string): key is Exclude<DataBus, 'd'> {
  return COLOURS.some((colour) => colour === key);
}

function wireEntry(
  key: string,
  roles: readonly Role[],
  bits: BusBits,
  encoding: Encoding | undefined,
): Wiring {
  if (isColour(key)) return wireBus(key, bits);
  if (roles.length > 1) return wireData(bits, encoding);
  if (bits.length === 1) return bits[0] === undefined ? {} : { [key]: bits[0] };
  throw new InputError(
    `--map gives ${key} ${bits.length} channels, but it is one wire.`,
    'Give it one channel. Only data, r, g and b take a range, a list or a vector.',
  );
}

function refuseSharedChannels(wiring: Wiring, channels: readonly Channel[]): void {
  const owners = new Map<number, string>();
  for (const [role, channel] of Object.entries(wiring)) {
    const owner = owners.get(channel);
    if (owner) {
      throw new InputError(
        `--map gives channel "${channels[channel].name}" to both ${owner} and ${role}.`,
        'Give each role a channel of its own.',
      );
    }
    owners.set(channel, role);
  }
}

/** A bus is either one byte or three colours, so wiring one kind rules out the other. */
function lanesRuledOut(wiring: Wiring): readonly Role[] {
  const hasByte = lanesOf('d').some((lane) => lane in wiring);
  const hasColour = COLOUR_LANES.some((lane) => lane in wiring);
  if (hasByte && hasColour) {
    throw new InputError(
      '--map gives both an 8-bit bus and colour lanes.',
      'Use either data= (or d0…d7), or r=, g= and b=.',
    );
  }
  if (hasByte) return COLOUR_LANES;
  return hasColour ? lanesOf('d') : [];
}
