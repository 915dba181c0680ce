/** Finds where pins have stopped bouncing, in a capture that begins before the supply rises. */
import type { Capture, Span } from '../../captures/capture.ts';
import { isLane } from './pixel/layout.ts';
import { type Role, rolesOf, type Wiring } from './roles.ts';

/** A supply takes no longer than this to rise through the thresholds of an analyzer's inputs. */
const LONGEST_LULL_NS = 2e6;
/** More transitions than this are traffic, however irregular. */
const MOST_BOUNCES = 1 << 14;
/** Bounces keep no rhythm for so many edges, and the shortest serial word does. */
const EDGES_IN_RHYTHM = 12;

/** How alike a pin's periods are once it is driven, and by how much of one other pins lead it. */
const CLOCK = { share: 0.4, lead: 1 };
const LINES = { share: 0.02, lead: 0.02 };
const RHYTHMS = { dclk: CLOCK, scl: CLOCK, wr: CLOCK, hsync: LINES, de: LINES };

type Edges = ReadonlyMap<Role, readonly number[]>;

/** From the first bounce to just past the last; null unless every pin starts low and some bounce. */
export async function findPowerUp(capture: Capture, wiring: Wiring): Promise<Span | null> {
  const { kind, tickNs } = capture.timeBase;
  if (kind !== 'sampled') return null;
  const edges = await openingEdges(capture, wiring, LONGEST_LULL_NS / tickNs);
  const traffic = trafficStart(edges);
  const early = [...edges.values()].map((ticks) => ticks.filter((tick) => tick < traffic));
  const bounces = early.filter(({ length }) => length > 1).flat();
  if (bounces.length === 0 || bounces.length >= MOST_BOUNCES / 2) return null;
  return { tick: Math.min(...bounces), endTick: Math.max(...bounces) + 1 };
}

/** Each pin's edges up to the first lull. None if some pin is high from the start. */
async function openingEdges(capture: Capture, wiring: Wiring, lullTicks: number): Promise<Edges> {
  const roles = rolesOf(wiring).sort((a, b) => Number(isLane(a)) - Number(isLane(b)));
  const watched = roles.slice(0, 32);
  const edges = new Map(watched.map((role) => [role, [] as number[]]));
  if (roles.length === 0) return edges;
  let [previous, lastTick, seen] = [0, Infinity, 0];
  for await (const block of capture.read(watched.map((role) => wiring[role] ?? null))) {
    if (block.before !== previous || block.afterGap) break;
    for (let i = 0; i < block.count; i++) {
      const [tick, changed] = [block.ticks[i], block.levels[i] ^ previous];
      if (tick - lastTick > lullTicks || ++seen > MOST_BOUNCES) return edges;
      watched.forEach((role, bit) => changed & (1 << bit) && edges.get(role)?.push(tick));
      [previous, lastTick] = [block.levels[i], tick];
    }
    if (block.endTick - lastTick > lullTicks) break;
  }
  return edges;
}

/** The first tick of anything that a host does on purpose. */
function trafficStart(edges: Edges): number {
  const starts = Object.entries(RHYTHMS).map(([role, { share, lead }]) => {
    const ticks = edges.get(role as Role) ?? [];
    const periods = ticks.slice(2).map((tick, at) => tick - ticks[at]);
    const first = periods.findIndex((period, at) => {
      const run = periods.slice(at, at + EDGES_IN_RHYTHM - 2);
      const isAlike = (other: number): boolean => Math.abs(other - period) <= share * period + 1;
      return run.length === EDGES_IN_RHYTHM - 2 && run.every(isAlike);
    });
    if (first < 0) return Infinity;
    const start = ticks[first] - lead * periods[first];
    const select = role === 'scl' || role === 'wr' ? edges.get('cs') : undefined;
    return select ? (select.findLast((tick) => tick <= ticks[first]) ?? 0) : start;
  });
  return Math.min(...starts);
}
