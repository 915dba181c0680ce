/** The waveform's rows: each bus under what is decoded from it, and then every other channel. */
import { isDataLane, type Role } from '../../../decoders/buses/roles.ts';
import type { Slot } from '../../../decoders/explorer/channel-groups.ts';
import type { Explorer } from '../../../decoders/explorer/explorer.ts';
import type { DecodedRowId, Row } from '../protocol.ts';

const VIDEO_PINS: readonly Role[] = ['dclk', 'hsync', 'vsync', 'de'];
const CONTROL_PINS: readonly Role[] = ['cs', 'dc', 'scl', 'wr', 'rd', 'sda'];
const LANE_BUSES = { d: 'Data', r: 'Red', g: 'Green', b: 'Blue' };
const BITS_OF_A_LANE_BUS = 8;

export function rowsOf(explorer: Explorer): Row[] {
  const { slots, setup, raster, words, report, measured } = explorer;
  const { channels } = setup.capture;
  const channelRow = ({ role, channel, group, bit }: Slot, bus: string | null = null): Row => {
    const own = channels[channel].name;
    const name = role?.toUpperCase() ?? own;
    const alias = role === own.toLowerCase() || !role ? '' : own;
    return { kind: 'channel', id: role ?? `channel-${channel}`, name, alias, group, bit, bus };
  };
  /** The highest bit comes first, as it does in the value. */
  const busRows = (
    id: string,
    name: string,
    lanes: ReadonlyMap<number, Slot>,
    width: number,
  ): Row[] => {
    const members = [...lanes].sort(([a], [b]) => b - a).map(([, slot]) => slot);
    const isOneValue = members.every(({ group }) => group === members[0].group) && width <= 32;
    if (members.length < 2 || !isOneValue) return members.map((slot) => channelRow(slot));
    const bits = Array.from({ length: width }, (_, at) => lanes.get(at)?.bit ?? null);
    const bus: Row = { kind: 'bus', id, name, group: members[0].group, bits };
    return [bus, ...members.map((slot) => channelRow(slot, id))];
  };
  const pins = (roles: readonly Role[]): Row[] =>
    roles.flatMap((role) =>
      slots.filter((slot) => slot.role === role).map((slot) => channelRow(slot)),
    );
  const decoded = (isWanted: boolean, id: DecodedRowId, name: string): Row[] =>
    isWanted ? [{ kind: 'decoded', id, name }] : [];

  const lanes = Object.entries(LANE_BUSES).flatMap(([letter, name]) => {
    const own = slots.filter(({ role }) => role?.startsWith(letter) && isDataLane(role));
    const byBit = new Map(own.map((slot) => [Number(slot.role?.slice(1)), slot]));
    const width =
      Math.ceil((Math.max(...byBit.keys()) + 1) / BITS_OF_A_LANE_BUS) * BITS_OF_A_LANE_BUS;
    return busRows(`bus-${letter}`, name, byBit, width);
  });
  const hasLines = raster.store.fields.length > 0;
  const hasWords = words.pages.length > 0;
  const video = [
    ...decoded(hasLines, 'lines', 'Line'),
    ...decoded(
      report.frames.some(({ memory }) => !memory),
      'pixels',
      'Pixel',
    ),
    ...decoded(hasLines && lanes.length > 0, 'words', 'Latched'),
    ...pins(VIDEO_PINS),
  ];
  const control = [
    ...decoded(report.commands.length > 0 || hasWords, 'commands', 'Command'),
    ...decoded(
      report.frames.some(({ memory }) => memory),
      'written',
      'Pixel',
    ),
    ...decoded(hasWords, 'bytes', measured.serial.commands ? 'Word' : 'Bit'),
    ...pins(CONTROL_PINS),
  ];
  const buses = 'wr' in setup.signals.wiring ? [control, lanes] : [video, lanes, control];

  const vectors = new Map<string | number, Map<number, Slot>>();
  for (const slot of slots.filter(({ role }) => !role)) {
    const { bus } = channels[slot.channel];
    const isTaken = bus && vectors.get(bus.name)?.has(bus.significance);
    const key = bus && !isTaken ? bus.name : slot.channel;
    vectors.set(
      key,
      (vectors.get(key) ?? new Map<number, Slot>()).set(bus?.significance ?? 0, slot),
    );
  }
  const others = [...vectors].flatMap(([name, bits], at) => {
    const width = [...bits.keys()].reduce((most, bit) => Math.max(most, bit + 1), 0);
    return busRows(`vector-${at}`, String(name), bits, width);
  });
  return [...buses.flat(), ...pins(['reset', 'te']), ...others];
}
