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
/** No host resets a panel for less. */
const SHORTEST_RESET_NS = 1000;
/** One read's worth. */
const MOST_WATCHED = 32;

/** How alike a pin's periods are once it is driven, and by how much of one other pins lead it. */
interface Rhythm {
  readonly share: number;
  readonly lead: number;
}

const CLOCK: Rhythm = { share: 0.4, lead: 1 };
const LINES: Rhythm = { share: 0.02, lead: 0.02 };
/** Stricter, since the bounces of every channel get a chance to pass for one. */
const ANY_CLOCK: Rhythm = { share: 0.2, lead: 1 };
const RHYTHMS = { dclk: CLOCK, scl: CLOCK, wr: CLOCK, hsync: LINES, de: LINES };

type Ticks = readonly number[];

/** From the first bounce to just past the last; null unless every pin starts low and some bounce. */
export async function findPowerUp(capture: Capture, wiring: Wiring): Promise<Span | null> {
  const roles = rolesOf(wiring).sort((a, b) => Number(isLane(a)) - Number(isLane(b)));
  const channels = roles.map((role) => wiring[role] ?? 0);
  const edges = await openingEdges(capture, channels, { maySomeRestHigh: false });
  const edgesOf = (role: Role): Ticks => edges[roles.indexOf(role)] ?? [];
  const traffic = trafficStart(edgesOf);
  const early = (role: Role): Ticks => edgesOf(role).filter((tick) => tick < traffic);
  const bounces = bouncesAmong(roles.filter((role) => role !== 'reset').map(early));
  // A gated clock may send one pulse ahead of its first burst.
  if (bounces.length === 2 && early('dclk').length === 2) return null;
  const shortestReset = SHORTEST_RESET_NS / (capture.timeBase.tickNs ?? 1);
  return spanOf([...bounces, ...bouncesAmong([lessReset(early('reset'), bounces, shortestReset)])]);
}

/** The same where roles are yet to be found, so that any channel may be a clock, or unconnected. */
export async function findPowerUpOfUnnamed(capture: Capture): Promise<Span | null> {
  const channels = [...capture.channels.keys()];
  const edges = await openingEdges(capture, channels, { maySomeRestHigh: true });
  // A slow rhythm may take in the last bounces, so the one that is first borne out counts.
  const rhythms = edges.flatMap((ticks) => rhythmIn(ticks, ANY_CLOCK) ?? []);
  const traffic = rhythms.sort((a, b) => a.endTick - b.endTick).at(0)?.leadTick ?? Infinity;
  const early = edges.map((ticks) => ticks.filter((tick) => tick < traffic));
  return spanOf(bouncesAmong(early));
}

function bouncesAmong(pins: readonly Ticks[]): number[] {
  return pins.filter(({ length }) => length > 1).flat();
}

function spanOf(bounces: Ticks): Span | null {
  if (bounces.length === 0 || bounces.length >= MOST_BOUNCES / 2) return null;
  return { tick: Math.min(...bounces), endTick: Math.max(...bounces) + 1 };
}

/** A last low pulse is meant if it ends after the other pins' bounces, and outlasts them. */
function lessReset(reset: Ticks, bounces: Ticks, shortestTicks: number): Ticks {
  if (reset.length < 3 || reset.length % 2 === 0) return reset;
  const [fall, rise] = reset.slice(-2);
  const { tick, endTick } = spanOf([...bounces, ...reset.slice(0, -2)]) ?? { tick: 0, endTick: 0 };
  if (rise - Math.max(fall, endTick) < Math.max(shortestTicks, endTick - tick)) return reset;
  return reset.slice(0, fall < endTick ? -1 : -2);
}

/** Each channel's edges up to the first lull. None if one is high from the start. */
async function openingEdges(
  capture: Capture,
  channels: readonly number[],
  { maySomeRestHigh }: { readonly maySomeRestHigh: boolean },
): Promise<Ticks[]> {
  const { kind, tickNs } = capture.timeBase;
  if (kind !== 'sampled' || channels.length === 0) return [];
  const lullTicks = LONGEST_LULL_NS / tickNs;
  const watched = channels.slice(0, MOST_WATCHED);
  const edges = watched.map((): number[] => []);
  let resting: number | undefined;
  let [previous, lastTick, seen] = [0, Infinity, 0];
  for await (const block of capture.read(watched)) {
    resting ??= previous = maySomeRestHigh ? block.before : 0;
    if (block.before !== previous || block.afterGap) break;
    for (let i = 0; i < block.count; i++) {
      const [tick, changed] = [block.ticks[i], block.levels[i] ^ previous];
      if (tick - lastTick > lullTicks || ++seen > MOST_BOUNCES) return edges;
      if (changed & resting) return [];
      edges.forEach((ticks, bit) => changed & (1 << bit) && ticks.push(tick));
      [previous, lastTick] = [block.levels[i], tick];
    }
    if (block.endTick - lastTick > lullTicks) break;
  }
  return edges;
}

/** The first tick of anything that a host does on purpose. */
function trafficStart(edgesOf: (role: Role) => Ticks): number {
  const starts = Object.entries(RHYTHMS).map(([role, rhythm]) => {
    const run = rhythmIn(edgesOf(role as Role), rhythm);
    if (!run) return Infinity;
    const select = role === 'scl' || role === 'wr' ? edgesOf('cs') : [];
    return select.length > 0 ? (select.findLast((tick) => tick <= run.tick) ?? 0) : run.leadTick;
  });
  return Math.min(...starts);
}

/** The first edges that keep it, and the earliest that a pin which leads them may change. */
function rhythmIn(ticks: Ticks, { share, lead }: Rhythm): (Span & { leadTick: number }) | null {
  const periods = ticks.slice(2).map((tick, at) => tick - ticks[at]);
  const first = periods.findIndex((period, at) => {
    const run = periods.slice(at, at + EDGES_IN_RHYTHM - 2);
    const isAlike = (other: number): boolean => Math.abs(other - period) <= share * period + 1;
    return run.length === EDGES_IN_RHYTHM - 2 && run.every(isAlike);
  });
  if (first < 0) return null;
  const [tick, endTick] = [ticks[first], ticks[first + EDGES_IN_RHYTHM - 1]];
  return { tick, endTick, leadTick: tick - lead * periods[first] };
}
