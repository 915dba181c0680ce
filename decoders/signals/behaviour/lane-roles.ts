/** Turns an order of lanes into roles, around any that the map gave, and says what is uncertain. */
import type { Channel } from '../../../captures/capture.ts';
import type { Wiring } from '../../buses/roles.ts';
import { sum } from '../../measure/statistics.ts';
import type { Assignment } from '../assignment.ts';
import { COLOURS, type DataBus, LANES_PER_BUS, lanesOf } from '../data-buses.ts';
import type { Ordering } from './bit-order.ts';
import type { Known } from './control-pins.ts';

/** @param ordering of channels, not of the bits of a word */
export function laneRoles(
  { order, unsure }: Ordering,
  known: Known,
  channels: readonly Channel[],
): Assignment {
  const wiring: Wiring = {};
  const buses =
    order.length === 1 ? new Map([['d' as const, order[0]]]) : guessColours(order, known.wiring);
  for (const [bus, members] of buses) {
    const unplaced = members.filter((channel) => known.free.includes(channel));
    for (const lane of lanesOf(bus).reverse()) {
      if (lane in known.wiring || known.omitted.has(lane)) continue;
      const channel = unplaced.pop();
      if (channel !== undefined) wiring[lane] = channel;
    }
  }

  const placed = Object.values(wiring);
  if (placed.length === 0) return { wiring, doubts: [] };
  const names = unsure
    .filter((channel) => placed.includes(channel))
    .map((channel) => channels[channel].name);
  const flag = order.length === 1 ? '--map data=…' : '--map r=…,g=…,b=…';
  const width = order[0].length;
  const doubts = [
    order.length > 1 &&
      `Which lanes are red, green and blue is a guess: the wire does not show it. If the colours are wrong, exchange them in ${flag}.`,
    names.length > 1 &&
      `The picture does not settle the order of ${names.join(', ')}: another is about as likely. Capture a picture with smooth gradients, or give ${flag}, lowest bit first.`,
    order.length === 1 &&
      width > LANES_PER_BUS / 2 &&
      width < LANES_PER_BUS &&
      `Only ${width} data lanes change, and they were taken as the highest. If they are not, list all eight in ${flag}, lowest first, with "none" for each that is not probed.${width % 3 === 0 ? ' For the top bits of three colours, give --map r=…,g=…,b=….' : ''}`,
  ];
  return { wiring, doubts: doubts.filter((doubt) => doubt !== false) };
}

/** Follows the map where it names a colour, and otherwise the order of the probes. */
function guessColours(order: Ordering['order'], given: Wiring): Map<DataBus, readonly number[]> {
  const left = order.toSorted((a, b) => sum(a) / a.length - sum(b) / b.length);
  const colours = new Map<DataBus, readonly number[]>();
  const claim = (colour: DataBus, fits: (members: readonly number[]) => boolean): void => {
    const at = left.findIndex(fits);
    if (at >= 0 && !colours.has(colour)) colours.set(colour, left.splice(at, 1)[0]);
  };
  for (const colour of COLOURS) {
    claim(colour, (members) => lanesOf(colour).some((lane) => members.includes(given[lane] ?? -1)));
  }
  // In RGB565, green is the wide one.
  claim('g', (members) =>
    order.every((other) => other === members || other.length < members.length),
  );
  for (const colour of COLOURS) claim(colour, () => true);
  return colours;
}
