/** Picks HSYNC, VSYNC and DE from a survey. Much else pulses regularly, so each needs a witness. */
import { leadingEdges, pulsesOf, widthsOf } from '../../measure/pulses.ts';
import { median, shareOf, stepsBetween } from '../../measure/statistics.ts';
import { BUS_WIDTHS } from '../data-buses.ts';
import type { Clock } from './clock.ts';
import type { Trace } from './survey.ts';
import { shareWithin, type Train, trainsOf } from './trains.ts';

export interface Syncs {
  readonly hsync?: Train;
  readonly vsync?: Trace;
  readonly de?: Enable;
}

interface Enable extends Train {
  /** The channels that pulse just as it does. */
  readonly rivals: readonly Trace[];
}

/** For each role, the channels that may take it. */
export type SyncCandidates = Record<keyof Syncs, readonly Trace[]>;

export interface Surroundings {
  readonly clock: Pick<Clock, 'period' | 'freeRunning' | 'isOutpaced'> | undefined;
  readonly tickNs: number | null;
  /** Every channel that changes, but for the clock. */
  readonly others: readonly Trace[];
  /** The map or a name vouches that there are syncs. */
  readonly vouched: boolean;
}

const FEWEST_LINES = 8;
const FEWEST_CLOCKS_PER_LINE = 32;
const WIDEST_SYNC = 0.2;
const NARROWEST_DE = 0.3;
/** DE rests for at least this share of a field; HSYNC runs on. */
const SHORTEST_BLANKING = 0.02;
/** Under this share of the lanes may have over this share of their edges outside DE's pulses. */
const OUTSIDE_DE = { lanes: 0.2, edges: 0.02 };
const LONGEST_VSYNC_LINES = 16;

/** Serial words and LED rows also come in groups, so a bus without a steady clock must show more. */
const FEWEST_LINES_PER_FIELD = { freeRunning: 17, otherwise: 60 };

/** Without a field in sight, lines must be this long and carry this many lanes to count as video. */
const LONE_LINE = { clocks: 200, lanes: 4 };

/** Without lines, fields must be this long and come at a display's rate. */
const LONE_FIELD = { clocks: 5000, minHz: 20, maxHz: 250 };

export function findSyncs(candidates: SyncCandidates, around: Surroundings): Syncs {
  const shortestLine =
    FEWEST_CLOCKS_PER_LINE * (around.clock?.isOutpaced ? 1 : (around.clock?.period ?? 1));
  const lineTrains = (traces: readonly Trace[]): Train[] =>
    trainsOf(traces).filter(
      ({ pulses, period }) => pulses.length >= FEWEST_LINES && period >= shortestLine,
    );
  const widest = around.vouched ? 0.5 : WIDEST_SYNC;
  const hsyncs = lineTrains(candidates.hsync)
    .filter(
      ({ width, period, pauseShare }) => width < widest * period && pauseShare < SHORTEST_BLANKING,
    )
    .sort((a, b) => b.trace.edges - a.trace.edges || a.width - b.width);
  const enables = lineTrains(candidates.de);

  const guesses = [...hsyncs, undefined].map((hsync): Syncs => {
    const de = findDe(enables, hsync, around);
    const line = hsync ?? de;
    const vsync = line && candidates.vsync.find((trace) => marksFields(trace, line, around));
    return { hsync, de, vsync };
  });
  return (
    guesses.find(({ vsync }) => vsync) ??
    guesses.find((guess) => standsWithoutVsync(guess, around)) ?? {
      vsync: vsyncAlone(candidates.vsync, around),
    }
  );
}

function lanesBeside(
  { others }: Surroundings,
  line: Train,
  ...syncs: (Train | undefined)[]
): Trace[] {
  const taken = [line, ...syncs].map((train) => train?.trace);
  return others.filter(
    (trace) =>
      !taken.includes(trace) &&
      trace.edges >= line.trace.edges / 4 &&
      trace.lastTick > line.trace.firstTick,
  );
}

/** A lane that is lit across the whole picture looks just like DE; then only the count of lanes shows that there is one. */
function findDe(
  trains: readonly Train[],
  hsync: Train | undefined,
  around: Surroundings,
): Enable | undefined {
  // Words framed by a chip select would pass for lines framed by DE.
  if (!hsync && !around.clock?.freeRunning && !around.vouched) return undefined;
  const widestFirst = trains
    .filter(
      ({ trace, period }) =>
        !hsync || (trace !== hsync.trace && Math.abs(period / hsync.period - 1) < 0.02),
    )
    .filter(({ period, width }) => width > NARROWEST_DE * period)
    .filter(({ pulses, width }) => widthsOf(pulses).every((own) => own <= 2 * width))
    .sort((a, b) => b.width * b.pulses.length - a.width * a.pulses.length);
  if (widestFirst.length === 0) return undefined;
  const slack = around.clock?.period ?? widestFirst[0].period / 100;
  const de = amongLookAlikes(widestFirst, slack, lanesBeside(around, widestFirst[0], hsync));
  const lanes = lanesBeside(around, de, hsync);
  if (BUS_WIDTHS.includes(lanes.length)) return de;
  if (hsync && BUS_WIDTHS.includes(lanes.length + 1)) return undefined;

  const outside = shareOf(
    lanes,
    (lane) => shareWithin(lane, de.pulses, slack) < 1 - OUTSIDE_DE.edges,
  );
  return outside < OUTSIDE_DE.lanes ? de : undefined;
}

/** Of those that pulse as the first does, the one with the fewest lanes next to it: probes are clipped on in order. */
function amongLookAlikes(
  trains: readonly Train[],
  clockTicks: number,
  lanes: readonly Trace[],
): Enable {
  const [first] = trains;
  const alike = trains.filter(
    ({ pulses, width }) =>
      pulses.length === first.pulses.length &&
      Math.abs(width - first.width) <= Math.max(1, clockTicks / 2),
  );
  const lanesNextTo = ({ trace }: Train): number =>
    [first.trace, ...lanes].filter(({ channel }) => Math.abs(channel - trace.channel) === 1).length;
  const [de, ...rivals] = alike.toSorted((a, b) => lanesNextTo(a) - lanesNextTo(b));
  return { ...de, rivals: rivals.map(({ trace }) => trace).filter((trace) => trace !== de.trace) };
}

/** VSYNC is a short pulse that recurs after many lines, at one place in the line or half a line on. */
function marksFields(trace: Trace, line: Train, { clock }: Surroundings): boolean {
  const fewestLines = FEWEST_LINES_PER_FIELD[clock?.freeRunning ? 'freeRunning' : 'otherwise'];
  if (line.pulses.length < fewestLines || trace.edges * fewestLines > 4 * line.trace.edges)
    return false;
  return [0, 1].some((level) => {
    const widths = widthsOf(pulsesOf(trace, level)).map((ticks) => ticks / line.period);
    const starts = leadingEdges(trace, level);
    const offsets = starts.flatMap((start) => offsetInHalfLine(start, line) ?? []);
    if (widths.length === 0 || offsets.length === 0) return false;
    const isAt = (place: number) => (offset: number) =>
      Math.abs(offset - place - Math.round(offset - place)) < 0.04;
    // A capture shorter than two fields may hold one pulse: that must start with a line.
    if (starts.length === 1) return widths[0] <= LONGEST_VSYNC_LINES && isAt(0)(offsets[0]);
    const fields = stepsBetween(starts).map((ticks) => ticks / line.period);
    const alike = (field: number): number =>
      shareOf(fields, (other) => Math.abs(other - field) < 1.5);
    const lines = fields.reduce((usual, field) => (alike(field) > alike(usual) ? field : usual));
    return (
      lines >= fewestLines &&
      median(widths) <= WIDEST_SYNC * lines &&
      alike(lines) > 0.25 &&
      shareOf(offsets, isAt(median(offsets))) > 0.6
    );
  });
}

/** In half lines from the nearest line before; null outside the lines that were kept. */
function offsetInHalfLine(tick: number, { pulses, period }: Train): number | null {
  const line = pulses.findLast((pulse) => pulse.tick <= tick) ?? pulses[0];
  const lines = (tick - line.tick) / period;
  return Math.abs(lines) > 4 * LONGEST_VSYNC_LINES ? null : (((2 * lines) % 1) + 1) % 1;
}

function standsWithoutVsync({ hsync, de }: Syncs, around: Surroundings): boolean {
  const { clock, vouched } = around;
  const line = hsync ?? de;
  if (!line) return false;
  if (vouched) return true;
  if (!clock?.freeRunning || lanesBeside(around, line, de).length < LONE_LINE.lanes) return false;
  const restsBetweenFields = (de?.pauseShare ?? 0) > 0;
  return restsBetweenFields || line.period >= LONE_LINE.clocks * clock.period;
}

function vsyncAlone(traces: readonly Trace[], { clock, tickNs }: Surroundings): Trace | undefined {
  if (!clock || tickNs === null) return undefined;
  return trainsOf(traces).find(({ pulses, period, width }) => {
    const hz = 1e9 / (period * tickNs);
    return (
      pulses.length > 2 &&
      width <= WIDEST_SYNC * period &&
      period >= LONE_FIELD.clocks * clock.period &&
      hz >= LONE_FIELD.minHz &&
      hz <= LONE_FIELD.maxHz
    );
  })?.trace;
}
