/** Finds the data bus among channels whose names look like lanes. */
import { PARALLEL_LANES } from '../buses/parallel/layout.ts';
import type { Encoding } from '../model/video.ts';
import { type Assignment, NO_ROLES } from './assignment.ts';
import {
  type BusBits,
  carriesColours,
  isColourWidth,
  LANES_PER_BUS,
  wireBus,
  wireColours,
  wireData,
  wireParallel,
} from './data-buses.ts';
import type { Meaning, PinName } from './pin-names.ts';

export interface NamedChannel extends PinName {
  readonly channel: number;
  readonly name: string;
  /** Its significance, where it is a bit of a vector. */
  readonly bit: number | null;
}

/** Channels that differ only in their number. */
type Family = readonly NamedChannel[];

/** Wider than any pixel bus: a higher number is no lane's. */
const MOST_BITS = 48;

/**
 * @param pins the best candidates first
 * @param framed a sync or DE is named too, so that even single wires may be pixels
 */
export function namedLanes(
  pins: readonly NamedChannel[],
  framed: boolean,
  encoding: Encoding | undefined,
): Assignment {
  const family = (...meanings: Meaning[]): Family => bestFamily(pins, meanings);
  const [red, green] = [family('r'), family('g')];
  const blue = red.length > 0 && green.length > 0 ? family('b', 'db') : family('b');
  const colours = [red, green, blue].map(bitsOf);
  if (isColourBus(colours, framed)) return { wiring: wireColours(colours), doubts: [] };
  const data = family('d', 'db');
  const bits = bitsOf(data);
  const bytes = isNumberedByColour(data)
    ? [0, 10, 20].map((tens) => bits.slice(tens, tens + LANES_PER_BUS))
    : paddedBytesOf(bits);
  if (bytes) return { wiring: wireColours(bytes), doubts: [] };
  if (data.length === 0 || (data.length === 1 && !framed)) return NO_ROLES;
  return isPlain(data[0]) ? plainLanes(bits, encoding) : wholeBus(bits, encoding);
}

/** D8 and up count only if all of them are there: an analyzer's further probes may have those names. */
export function parallelLanes(pins: readonly NamedChannel[]): Assignment {
  const bits = bitsOf(bestFamily(pins, ['d', 'db']));
  const isWide =
    bits.length >= PARALLEL_LANES.length &&
    !bits.slice(0, PARALLEL_LANES.length).includes(undefined);
  const lanes = bits.slice(0, isWide ? PARALLEL_LANES.length : LANES_PER_BUS);
  return lanes.length < LANES_PER_BUS || lanes.includes(undefined)
    ? NO_ROLES
    : { wiring: wireParallel(lanes), doubts: [] };
}

function bestFamily(pins: readonly NamedChannel[], meanings: readonly Meaning[]): Family {
  const fitting = pins.filter((pin) => meanings.includes(pin.meaning));
  const best = fitting.find((pin) => pin.bit !== null || pin.digits !== null) ?? fitting.at(0);
  return fitting.filter(
    ({ scope, prefix, stem }) =>
      scope === best?.scope && prefix === best.prefix && stem === best.stem,
  );
}

function bitsOf(family: Family): BusBits {
  const bits: (number | undefined)[] = [];
  for (const { bit, digits, channel } of family) {
    const significance = bit ?? Number(digits);
    if (significance < MOST_BITS) bits[significance] ??= channel;
  }
  return Array.from(bits);
}

/** R1, G1 and B1 are also an LED matrix's pins, and B0…B7 an analyzer's second bank. */
function isColourBus(colours: readonly BusBits[], framed: boolean): boolean {
  const [red, green] = colours;
  const present = colours.filter((bits) => bits.length > 0);
  const reachesTop = red.length === LANES_PER_BUS || green.length === LANES_PER_BUS;
  return reachesTop || (present.length > 1 && (framed || red.length >= 5));
}

/** D00…D07 red, D10…D17 green and D20…D27 blue. */
function isNumberedByColour(family: Family): boolean {
  const numbers = family.map(({ digits }) => digits ?? '');
  return (
    numbers.every((digits) => /^[0-2][0-7]$/.test(digits)) &&
    ['07', '17', '27'].every((top) => numbers.includes(top))
  );
}

/** Red, green and blue, where each has the low five or six pins of its own byte: DB0…5, DB8…13, DB16…21. */
function paddedBytesOf(bits: BusBits): BusBits[] | null {
  const bytes = [2, 1, 0].map((byte) =>
    bits.slice(8 * byte, 8 * byte + 8).filter((channel) => channel !== undefined),
  );
  const isPadded = bytes.every(
    (pins, index) =>
      [5, 6].includes(pins.length) && bits[8 * (2 - index) + pins.length - 1] === pins.at(-1),
  );
  return isPadded && bits.length < 24 ? bytes : null;
}

/** `D3` may be what the analyzer calls its fourth probe. */
export function isPlain({ stem, prefix, bit, digits }: NamedChannel): boolean {
  return stem === 'd' && prefix === '' && bit === null && digits !== null;
}

/** Believes D0…D7, or an unbroken run that ends at D7; anything else is left to behaviour. */
function plainLanes(bits: BusBits, encoding: Encoding | undefined): Assignment {
  const isWhole = (run: BusBits): boolean => !run.includes(undefined);
  if (isWhole(bits) && carriesColours(bits.length, encoding)) return wholeBus(bits, encoding);
  const byte = bits.slice(0, LANES_PER_BUS);
  const probed = byte.slice(byte.findIndex((channel) => channel !== undefined));
  const believed =
    bits.length === LANES_PER_BUS ? isWhole(probed) : bits.length > LANES_PER_BUS && isWhole(byte);
  return believed ? { wiring: wireBus('d', byte), doubts: [] } : NO_ROLES;
}

function wholeBus(bits: BusBits, encoding: Encoding | undefined): Assignment {
  const width = bits.length;
  const doubts =
    isColourWidth(width) && !carriesColours(width, encoding) && !encoding
      ? [
          `Only the high eight bits of the ${width}-bit data bus are used. If it carries red, green and blue, give --encoding ${width === 16 ? 'rgb565' : 'rgb666'}.`,
        ]
      : [];
  return { wiring: wireData(bits, encoding), doubts };
}
