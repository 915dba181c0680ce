/** Reads a glance as an 8080 bus. The commands show the order of most lanes, and the picture the rest. */
import { PARALLEL_LANES } from '../../buses/parallel/layout.ts';
import type { Wiring } from '../../buses/roles.ts';
import type { Conduct, Glance } from './glance.ts';
import type { Guess, OpenRoles } from './guess.ts';
import { LaneReader, type Order } from './lane-reader.ts';
import { byLikeness, type CommandSet } from './likeness.ts';

/** D/C is among the channels that flip least. */
const DC_TRIED = 3;
export function guessParallel(glance: Glance, open: OpenRoles, standard: CommandSet): Guess | null {
  const rarest = (free: Conduct[]): Conduct[] =>
    free
      .filter(({ flips }) => flips > 0)
      .sort((a, b) => a.flips - b.flips)
      .slice(0, DC_TRIED);
  const cs = open.channelsFor('cs', (free) =>
    free
      .filter(({ highs, changes }) => highs === 0 && changes > 0)
      .sort((a, b) => b.changes - a.changes),
  )[0];
  const guesses = open.channelsFor('dc', rarest).flatMap((dc) => {
    if (!dc) return [];
    const reader = new LaneReader(glance, dc, standard);
    const found = lanesOf(
      reader,
      open,
      open.free.filter((pin) => pin !== dc && pin !== cs),
    );
    if (!found) return [];
    const lanes = found.order.flatMap((lane, bit) =>
      lane ? [[PARALLEL_LANES[bit], lane.channel]] : [],
    );
    const wiring = {
      ...(Object.fromEntries(lanes) as Wiring),
      dc: dc.channel,
      ...(cs && { cs: cs.channel }),
    };
    return { wiring, wordStarts: [], doubts: found.doubts, ...reader.likeness(found.order) };
  });
  return guesses.sort(byLikeness).at(0) ?? null;
}

function lanesOf(
  reader: LaneReader,
  open: OpenRoles,
  free: Conduct[],
): { order: Order; doubts: string[] } | null {
  if (PARALLEL_LANES.some((lane) => open.isWired(lane)))
    return { order: PARALLEL_LANES.map((lane) => open.channelsFor(lane, () => [])[0]), doubts: [] };
  const width = free.filter(({ flips }) => flips > 0).length > 12 ? 16 : 8;
  const busiest = free.toSorted((a, b) => b.flips - a.flips || a.highs - b.highs).slice(0, width);
  const probed = free.filter((lane) => busiest.includes(lane));
  if (probed.length < width) return null;

  const asProbed: Order[] = [probed, probed.toReversed()];
  const start = [...asProbed, ...reader.ordersFromWindow(probed)]
    .filter((order) => reader.likeness(order).isDcs || reader.hasWindow(order))
    .sort((a, b) => reader.likeness(b).score - reader.likeness(a).score)
    .at(0);
  if (!start) return null;
  const { order, ties } = reader.improve(start, asProbed.includes(start));
  // No command shows the high lanes, and the picture can mislead where they are not probed in order.
  const isInOrder = asProbed.some((usual) => usual.every((lane, bit) => lane === order[bit]));
  const isHighOpen = width > 8 && !isInOrder;
  const unsure = PARALLEL_LANES.filter(
    (_, bit) => ties.includes(bit) || (isHighOpen && bit >= 8),
  ).join(', ');
  const doubt = `The commands do not settle the order of ${unsure}, and the picture may not. If the colours are wrong, give the lanes in --map.`;
  return { order, doubts: unsure ? [doubt] : [] };
}
