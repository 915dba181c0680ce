/** How a bus of any width lands on the eight lanes of `d`, or of `r`, `g` and `b`. */
import type { Channel } from '../../captures/capture.ts';
import { PARALLEL_LANES } from '../buses/parallel/layout.ts';
import type { Lane } from '../buses/pixel/layout.ts';
import type { Wiring } from '../buses/roles.ts';
import type { Encoding } from '../model/video.ts';

export const COLOURS = ['r', 'g', 'b'] as const;
export type DataBus = 'd' | (typeof COLOURS)[number];

/** Channel indexes, lowest bit first; `undefined` for a bit that is not probed. */
export type BusBits = readonly (number | undefined)[];

export const LANES_PER_BUS = 8;

/** The widths of blue and of green, by the width of the whole word. Red takes the rest. */
const COLOUR_WIDTHS = new Map([
  [16, { blue: 5, green: 6 }],
  [18, { blue: 6, green: 6 }],
  [24, { blue: 8, green: 8 }],
]);
/** The widths that a whole pixel bus comes in. */
export const BUS_WIDTHS = [LANES_PER_BUS, ...COLOUR_WIDTHS.keys()];

const COLOUR_ENCODINGS: readonly Encoding[] = ['rgb565', 'rgb666', 'rgb24'];

/** Lowest first. */
export function lanesOf(bus: DataBus): Lane[] {
  return Array.from({ length: LANES_PER_BUS }, (_, bit) => `${bus}${bit}` as Lane);
}

/** The highest bit takes lane 7, so a narrow bus gives the high lanes and a wide one loses its low bits. */
export function wireBus(bus: DataBus, bits: BusBits): Wiring {
  const wiring: Wiring = {};
  lanesOf(bus).forEach((lane, bit) => {
    const channel = bits[bits.length - LANES_PER_BUS + bit];
    if (channel !== undefined) wiring[lane] = channel;
  });
  return wiring;
}

export function wireColours([red, green, blue]: readonly BusBits[]): Wiring {
  return { ...wireBus('r', red), ...wireBus('g', green), ...wireBus('b', blue) };
}

/** An 8080 bus counts from its lowest lane, which carries the commands. */
export function wireParallel(bits: BusBits): Wiring {
  const lanes = PARALLEL_LANES.map((lane, bit) => [lane, bits.at(bit)] as const);
  return Object.fromEntries(lanes.filter(([, channel]) => channel !== undefined));
}

export function isColourWidth(width: number): boolean {
  return COLOUR_WIDTHS.has(width);
}

/** Whether a data bus this wide carries red, green and blue side by side. */
export function carriesColours(width: number, encoding: Encoding | undefined): boolean {
  return encoding ? isColourWidth(width) && COLOUR_ENCODINGS.includes(encoding) : width === 24;
}

/** Wires a whole data bus: as three colours, red highest, where it carries them. */
export function wireData(bits: BusBits, encoding: Encoding | undefined): Wiring {
  const widths = COLOUR_WIDTHS.get(bits.length);
  if (!widths || !carriesColours(bits.length, encoding)) return wireBus('d', bits);
  const { blue, green } = widths;
  return wireColours([
    bits.slice(blue + green),
    bits.slice(blue, blue + green),
    bits.slice(0, blue),
  ]);
}

/** The capture's vectors by name, each as its channels, lowest bit first. */
export function vectorsOf(channels: readonly Channel[]): Map<string, BusBits> {
  const vectors = new Map<string, (number | undefined)[]>();
  channels.forEach(({ bus }, channel) => {
    if (!bus) return;
    const bits = vectors.get(bus.name) ?? [];
    bits[bus.significance] ??= channel;
    vectors.set(bus.name, bits);
  });
  return vectors;
}
