/** Recognises BT.656 on lanes in unknown order, where FF 00 00 still reads the same. */
import { median, permutationsOf, shareOf, stepsBetween, upTo } from '../../measure/statistics.ts';
import type { Order } from './neighbours.ts';

export interface EmbeddedCodes {
  /** The lanes that take part in the codes. */
  readonly lanes: readonly number[];
  readonly clocksPerLine: number;
  /** The orders, lowest bit first, in which the codes make sense. Tried for eight lanes only. */
  readonly orders: readonly Order[];
}

interface Code {
  readonly word: number;
  /** Less than half a line follows it, so it ends the active video. */
  readonly isEav: boolean;
}

const FEWEST_CODES = 12;
const LANES = { fewest: 4, most: 10 };

/** More channels than this are colours, not BT.656 beside a few strays. */
const MOST_CHANNELS = 15;

/** ITU-R BT.656: 1 F V H and the four protection bits. */
const SAV_CODES = [0x80, 0xab, 0xc7, 0xec];
const H_AND_PROTECTION = 0x1d;
const [F, V] = [0x40, 0x20];

export function findEmbeddedCodes(values: Int32Array, laneCount: number): EmbeddedCodes | null {
  if (laneCount > MOST_CHANNELS) return null;
  const mask = preambleMask(values);
  const lanes = upTo(laneCount).filter((lane) => mask & (1 << lane));
  const places: number[] = [];
  for (let at = 3; at < values.length; at++) {
    const isPreamble =
      (values[at - 3] & mask) === mask && !((values[at - 2] | values[at - 1]) & mask);
    if (isPreamble && values[at] & mask) places.push(at);
  }
  if (lanes.length < LANES.fewest || lanes.length > LANES.most || places.length < FEWEST_CODES)
    return null;

  const lines = places.slice(2).map((at, index) => at - places[index]);
  const clocksPerLine = median(lines);
  const gaps = stepsBetween(places);
  const isLineOfTwoParts = shareOf(gaps, (gap) => 2 * gap === clocksPerLine) < 0.5;
  if (!isLineOfTwoParts || shareOf(lines, (line) => line === clocksPerLine) < 0.9) return null;

  const codes = gaps.map((gap, index) => ({
    word: values[places[index]] & mask,
    isEav: 2 * gap < clocksPerLine,
  }));
  // The two low bits of ten are 0 in every code.
  const used = lanes.filter((lane) => codes.some(({ word }) => word & (1 << lane)));
  const byte = used.length === 8 ? used : lanes;
  return {
    lanes: byte,
    clocksPerLine,
    orders: byte.length === 8 ? sensibleOrders(codes, byte).map((order) => [order]) : [],
  };
}

/** The most lanes that repeatedly fall together and stay low for two clocks. */
function preambleMask(values: Int32Array): number {
  const counts = new Map<number, number>();
  for (let at = 2; at < values.length; at++) {
    const fallen = values[at - 2] & ~(values[at - 1] | values[at]);
    if (fallen) counts.set(fallen, (counts.get(fallen) ?? 0) + 1);
  }
  const widthOf = (mask: number): number => mask.toString(2).replaceAll('0', '').length;
  return [...counts]
    .filter(([, count]) => count >= FEWEST_CODES)
    .reduce((widest, [mask]) => (widthOf(mask) > widthOf(widest) ? mask : widest), 0);
}

/** A line's two codes differ in H alone, F and V never change together, and most lines are active. */
function sensibleOrders(codes: readonly Code[], lanes: readonly number[]): number[][] {
  const lines = codes.flatMap(({ word, isEav }, at) =>
    isEav && at + 1 < codes.length ? [{ eav: word, sav: codes[at + 1].word, count: 1 }] : [],
  );
  const allRuns: typeof lines = [];
  for (const line of lines) {
    const run = allRuns.at(-1);
    if (run?.eav === line.eav && run.sav === line.sav) run.count++;
    else allRuns.push(line);
  }
  // A damaged code does not repeat on the next line.
  const runs = allRuns.filter(({ count }) => count > 1);
  const longest = runs.toSorted((a, b) => b.count - a.count).at(0);
  if (!longest) return [];

  return permutationsOf(lanes).filter((order) => {
    const read = (word: number): number =>
      order.reduce((byte, lane, bit) => byte | (((word >> lane) & 1) << bit), 0);
    const isSensible = ({ eav, sav }: (typeof runs)[number], at: number): boolean =>
      SAV_CODES.includes(read(sav)) &&
      read(eav ^ sav) === H_AND_PROTECTION &&
      (at === 0 || (read(sav ^ runs[at - 1].sav) & (F | V)) !== (F | V));
    return runs.every(isSensible) && !(read(longest.sav) & V);
  });
}
