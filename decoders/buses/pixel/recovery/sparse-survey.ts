/** Works out the wire format where the samples are too few to show every clock, or every sync pulse. */
import { countBefore } from '../../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../../captures/capture.ts';
import { type Chain, chainOf, LONGEST_GAP } from '../../../measure/pulse-chain.ts';
import { edgesOf, leadingEdges, pulsesOf, widthsOf } from '../../../measure/pulses.ts';
import { median, sum } from '../../../measure/statistics.ts';
import type { ClockEdge, Framing, Level } from '../../../model/video.ts';
import { DATA_PINS, PIN } from '../layout.ts';
import { activeLevelOfVsync, type LinePulses, surveyDe } from '../survey/syncs.ts';
import { FEWEST_EDGES } from '../timing/numbered-edges.ts';
import {
  LEAST_SAMPLES_PER_CLOCK,
  MOST_CLOCKS_PER_SAMPLE,
  type WireClock,
  type WireFormat,
} from '../wire-format.ts';
import { findTrueClock, type TrueClock } from './true-clock.ts';

/** BT.656 rests at 80 and 10 for at least this share of its time, and has FF for no more than this. */
const CODED = { blanking: 0.08, preambles: 0.02 };
/** Syncs that keep to the clock's cycle have a mean direction in it of at least this length. */
const IN_STEP = 0.6;
/** Where more pulses than this share are seen, the rest were never sent. */
const ALL_SEEN = 0.98;

/** The marks that lines are told by, and what they say of the format. */
export interface SparseLines extends Chain {
  readonly framing: Framing;
  readonly active: WireFormat['active'];
}

/** The syncs of a bus that runs on this clock all come at much the same point of its cycle. */
export function keepsStep(
  block: TransitionBlock,
  { starts }: LinePulses,
  periodTicks: number,
): boolean {
  const { ticks, levels } = block;
  const angles = starts.map((start) => {
    let rise = countBefore(block, start);
    while (
      rise > 0 &&
      start - ticks[rise] < 2 * periodTicks &&
      !(levels[rise] & ~levels[rise - 1] & PIN.dclk)
    )
      rise--;
    return (2 * Math.PI * (start - ticks[rise])) / periodTicks;
  });
  return (
    Math.hypot(sum(angles.map(Math.cos)), sum(angles.map(Math.sin))) >= IN_STEP * angles.length
  );
}

export function surveySparseLines(
  block: TransitionBlock,
  pins: number,
  preferSyncPins: boolean,
): SparseLines | null {
  const hsync = pins & PIN.hsync ? hsyncOf(block) : null;
  const de = pins & PIN.de ? surveyDe(block, hsync && { ...hsync, starts: hsync.ticks }) : null;
  const codes = hsync && preferSyncPins ? null : preamblesOf(block, pins & DATA_PINS);
  const none = { hsync: null, vsync: null, de: null };
  if (codes) return { ...codes, framing: 'embedded', active: none };
  if (hsync && (pins & PIN.vsync || !de)) {
    const from = countBefore(block, hsync.ticks[0]);
    const vsync = pins & PIN.vsync ? activeLevelOfVsync(block, from) : null;
    return {
      ...hsync,
      framing: 'sync',
      active: { hsync: hsync.active, vsync, de: de?.active ?? null },
    };
  }
  const chain = de && chainOf(de.starts);
  return chain && { ...chain, framing: 'de', active: { ...none, de: de.active } };
}

function hsyncOf(block: TransitionBlock): (Chain & { active: Level }) | null {
  const edges = edgesOf(block, PIN.hsync);
  const [low, high] = [0, 1].map((level) => median(widthsOf(pulsesOf(edges, level))));
  const chain = chainOf(leadingEdges(edges, Number(high < low)));
  return chain && { ...chain, active: high < low ? 'high' : 'low' };
}

/** The samples that catch the FF of one of a line's two codes. */
function preamblesOf({ count, ticks, levels }: TransitionBlock, lanes: number): Chain | null {
  if ((lanes & 0xf0) !== 0xf0 || lanes > 0xff || count === 0) return null;
  const marks: number[] = [];
  let [blanking, preambles] = [0, 0];
  for (let i = 1; i + 1 < count; i++) {
    const [word, length] = [levels[i] & lanes, ticks[i + 1] - ticks[i]];
    // Each has one bit set, in whatever order the lanes are.
    if (word !== 0 && (word & (word - 1)) === 0) blanking += length;
    if (word === lanes) preambles += length;
    if (word === lanes && (levels[i - 1] & lanes) !== lanes) marks.push(ticks[i]);
  }
  const span = ticks[count - 1] - ticks[0];
  const isCoded = blanking >= CODED.blanking * span && preambles <= CODED.preambles * span;
  return isCoded ? chainOf(marks) : null;
}

/** Or else the periods of the clocks that fit alike. */
export function recoverClock(
  block: TransitionBlock,
  lines: SparseLines,
  given: {
    readonly pins: number;
    readonly namedTicks: readonly number[];
    readonly edgeFor: (clearance: TrueClock['clearance']) => ClockEdge;
  },
): WireFormat | number[] {
  const found = findTrueClock(block, lines, given.pins, given.namedTicks);
  if (Array.isArray(found)) return found;
  const edge = given.edgeFor(found.clearance);
  const clock = { kind: 'steady', periodTicks: found.periodTicks, edge } as const;
  return { ...formatOf(lines, clock), recovery: found.recoveryFor(edge) };
}

/**
 * With no DCLK, HSYNC gives the phase: a line is a whole number of clocks, and the syncs are taken
 * to change in mid-cycle. Null where the samples show every pulse and every pixel as they are.
 */
export function recoverFromHsync(
  block: TransitionBlock,
  lines: SparseLines,
  clock: WireClock,
): WireFormat | null {
  const { ticks, turns, periodTicks: lineTicks, active } = lines;
  if (!active.hsync || ticks.length < FEWEST_EDGES) return null;
  const level = active.hsync === 'high' ? 1 : 0;
  const isNarrow = median(widthsOf(pulsesOf(edgesOf(block, PIN.hsync), level))) <= 1;
  const seen = ticks.length / (turns[turns.length - 1] + 1);
  const isMissed = isNarrow && seen < ALL_SEEN;
  const isStated = clock.kind === 'stated';
  if (!isMissed && !(isStated && clock.periodTicks < LEAST_SAMPLES_PER_CLOCK)) return null;
  // The share of the pulses that is seen is their width, which stands in for a clock that is not known.
  const lineClocks = Math.round(lineTicks / (isStated ? clock.periodTicks : seen));
  const periodTicks = lineTicks / lineClocks;
  if (periodTicks * MOST_CLOCKS_PER_SAMPLE < 1) return null;
  const width = periodTicks * Math.max(1, Math.round(seen / periodTicks));
  const guide = {
    pin: PIN.hsync,
    level,
    cyclesPerTick: 1 / lineTicks,
    turns: 0,
    scale: lineClocks,
    offset: 0.5,
    windowTicks: isMissed ? Math.min(1, width) : 1,
    patienceTicks: LONGEST_GAP * lineTicks,
  } as const;
  const recovery = { fromTick: ticks[0], lineClocks, guide, hasRivals: false };
  return { ...formatOf(lines, { ...clock, periodTicks }), recovery };
}

function formatOf({ framing, active, periodTicks }: SparseLines, clock: WireClock): WireFormat {
  const lineTicks = framing === 'embedded' ? null : periodTicks;
  return { clock, framing, active, lineTicks, syncsLatched: false };
}
