/** Crossed lanes and a reversed bus, by the picture's smoothness or by its BT.656 codes. */
import type { Channel } from '../../../captures/capture.ts';
import { isLane, PIXEL_BUS } from '../../buses/pixel/layout.ts';
import { bitOf, type Role, rolesOf, type Wiring } from '../../buses/roles.ts';
import { upTo } from '../../measure/statistics.ts';
import type { VideoMeasurements } from '../../raster/video-measurements.ts';
import type { WordCensus } from '../../raster/word-census.ts';
import { mendedOrder, movedLanes } from '../../signals/behaviour/miswiring.ts';
import { Neighbours, type Order } from '../../signals/behaviour/neighbours.ts';
import { formatMap } from '../../signals/map.ts';
import type { Signals } from '../../signals/resolve.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { listed } from '../phrases.ts';

/** Flat colours can be made smooth in many orders: a bus must use this share of its levels. */
const TELLING_SHARE = 0.28;
const FEWEST_LANES = 5;

const BROKEN_CODES = {
  explains: ['bt656.', 'capture.signals', 'h.', 'v.'],
  effect: 'The panel misreads its timing codes, and may show no picture at all.',
};

interface LaneCase {
  readonly video: VideoMeasurements;
  readonly signals: Signals;
  readonly channels: readonly Channel[];
  /** The lanes in the order that makes BT.656 codes of them, where no video was found as named. */
  readonly codedLanes: Wiring | null;
}

interface Mending {
  readonly named: Order;
  readonly order: Order;
}

export function checkLaneOrder({ video, signals, channels, codedLanes }: LaneCase): Finding[] {
  const { wiring, omitted, detectedRoles } = signals;
  const lanes = new Map(
    rolesOf(wiring)
      .filter((role) => isLane(role) && !detectedRoles.includes(role))
      .map((role) => [bitOf(role, PIXEL_BUS), role]),
  );
  const mending = codedLanes ? byCodes(codedLanes, wiring, lanes) : byPicture(video.census, lanes);
  if (!mending) return [];

  const breaksCodes =
    codedLanes !== null ||
    video.stretches.some(
      ({ codeFaults }) => codeFaults.has('corrected') || codeFaults.has('unreadable'),
    );
  const { carriers, reversed } = carriersOf(mending, [...lanes.keys()]);
  const roleOf = (lane: number): Role => lanes.get(lane) ?? 'd0';
  const nameOf = (lane: number): string => roleOf(lane).toUpperCase();
  const mended: Wiring = { ...wiring };
  for (const [lane, carrier] of carriers) mended[roleOf(lane)] = wiring[roleOf(carrier)];
  const moved = [...carriers.keys()].sort((a, b) => a - b);
  const names = listed(reversed?.map((bus) => bus.map(nameOf).join(' to ')) ?? moved.map(nameOf));
  const cure = reversed
    ? 'read the other way round'
    : moved.length === 2
      ? 'exchanged'
      : `read from ${listed(moved.map((lane) => nameOf(carriers.get(lane) ?? lane)))}`;
  return [
    makeFinding({
      id: 'data.lanes',
      title: 'Data lanes',
      status: breaksCodes ? 'fail' : 'warn',
      signals: moved.map(roleOf),
      headline: `${names} look ${reversed ? 'reversed' : 'crossed'}`,
      message: `The ${codedLanes ? 'BT.656 codes are valid only' : 'picture is far smoother'} with ${names} ${cure}.`,
      advice: [
        `Check the order of ${names} on the board, in the host’s pin functions, and at the probes.`,
        `To see the mended picture, give --map ${formatMap({ wiring: mended, omitted }, channels)}`,
      ],
      ...(reversed && { effect: 'The picture is noise, in which only outlines show.' }),
      ...(breaksCodes && BROKEN_CODES),
    }),
  ];
}

function byCodes(coded: Wiring, wiring: Wiring, lanes: ReadonlyMap<number, Role>): Mending | null {
  const named = [...lanes.keys()];
  const channels = [...lanes.values()].map((role) => wiring[role]);
  const order = [...lanes.values()].map((role) => named[channels.indexOf(coded[role])]);
  return movedLanes([order], [named]).length > 0 ? { named: [named], order: [order] } : null;
}

function byPicture(census: WordCensus, lanes: ReadonlyMap<number, Role>): Mending | null {
  const { first, second } = census.pairs;
  const values = new Int32Array(first.concat(second));
  const levelsOf = (byte: number): number[] => {
    const seen = new Uint8Array(256);
    for (const word of values) seen[(word >> (8 * byte)) & 0xff] = 1;
    return upTo(256).filter((level) => seen[level]);
  };
  const named = upTo(Math.ceil(Math.max(0, ...lanes.keys()) / 8))
    .map((byte) => tellingLanes(levelsOf(byte)).map((bit) => 8 * byte + bit))
    .filter((bus) => bus.length > 0 && bus.every((lane) => lanes.has(lane)));
  if (named.length === 0) return null;
  const words = { values, width: Math.max(...named.flat()) + 1, perLine: null };
  const order = mendedOrder(new Neighbours(words, named.flat(), [first.length]), named);
  return order && { named, order };
}

/** The bits of a byte that change, if they are adjacent, unlike, and use enough levels to be ordered. */
function tellingLanes(values: readonly number[]): number[] {
  const differ = (a: number, b: number): boolean => values.some((v) => ((v >> a) ^ (v >> b)) & 1);
  const busy = upTo(8).filter((bit) => values.some((value) => ((value ^ values[0]) >> bit) & 1));
  const isTelling =
    busy.length >= FEWEST_LANES &&
    busy[busy.length - 1] - busy[0] < busy.length &&
    values.length >= TELLING_SHARE * 2 ** busy.length &&
    busy.every((a) => busy.every((b) => a === b || differ(a, b)));
  return isTelling ? busy : [];
}

/** For each misplaced lane, the one that carries its bit; and the ends of buses that are reversed. */
function carriersOf(
  { order, named }: Mending,
  probed: readonly number[],
): { carriers: Map<number, number>; reversed: number[][] | null } {
  const changed = named.filter((bus, index) => bus.join() !== order[index].join());
  const isReversal = changed.every(
    (bus) => bus.toReversed().join() === order[named.indexOf(bus)].join(),
  );
  if (!isReversal) {
    const [places, carriers] = [named.flat(), order.flat()];
    const moved = movedLanes(order, named);
    return {
      carriers: new Map(moved.map((lane) => [lane, carriers[places.indexOf(lane)]])),
      reversed: null,
    };
  }
  // Idle lanes are turned round with the rest.
  const buses = changed.map(([lane]) => probed.filter((other) => other >> 3 === lane >> 3));
  return {
    carriers: new Map(buses.flatMap((bus) => bus.map((lane, at) => [lane, bus.toReversed()[at]]))),
    reversed: buses.map((bus) => [bus[0], bus[bus.length - 1]]),
  };
}
