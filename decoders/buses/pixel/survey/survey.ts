/** Works out the wire format from a block of transitions. */
import { countBefore, sliceOf } from '../../../../captures/blocks/time-window.ts';
import { isSampled, type TimeBase, type TransitionBlock } from '../../../../captures/capture.ts';
import { edgesOf } from '../../../measure/pulses.ts';
import { type ClockEdge, type Framing, NEAR_TYPICAL } from '../../../model/video.ts';
import { carriesCodes } from '../framing/bt656-codes.ts';
import { DATA_PINS, PIN } from '../layout.ts';
import {
  keepsStep,
  recoverClock,
  recoverFromHsync,
  surveySparseLines,
} from '../recovery/sparse-survey.ts';
import {
  clockLevelAfter,
  isUndersampled,
  LEAST_SAMPLES_PER_CLOCK,
  type WireClock,
  type WireFormat,
} from '../wire-format.ts';
import { type ClockSurvey, surveyClock } from './clock.ts';
import { activeLevelOfVsync, type LinePulses, surveyDe, surveySync } from './syncs.ts';

/** With no pixel clock, a line is cut into at most this many pixels. */
const MOST_PIXELS_PER_LINE = 2048;

/** Even 60 lines at 20 Hz go by faster than this. */
const LONGEST_LINE_NS = 1e6;

/** More than a field of BT.656, where each row is a clock. */
const MOST_ROWS = 1 << 19;

/** Without lines to count them against, a clock is gated if it pauses more often than a restart would. */
const STRAY_PAUSES = { atAll: 8, perCycle: 1 / 5000 };

/** Most hosts are this near to a typical clock, which tells apart modes whose lines are nearly as long. */
const CRYSTAL_TOLERANCE = 150e-6;

/** How much further the data must keep from the other edge: than from a panel's default, or a guess. */
const EDGE_PREFERENCE = { overDefault: 3, overGuess: 1.2 };

/** The clock's rate is compared over so many transitions, and has stepped if it differs by this share. */
const STEP = { transitions: 1 << 12, share: 0.03 };

/** What the user and the panel's registers say of the wire. */
export interface WireHints {
  /** `firm`: latch on it even where the data is stable on the other edge. */
  readonly edge: { readonly value: ClockEdge; readonly firm: boolean } | null;
  /** Data that keeps this far from the expected edge gives no reason to try the other. */
  readonly clearanceNs: number | null;
  /** Decides where the wire has both sync pulses and BT.656 codes. */
  readonly preferSyncPins: boolean;
  /** The clocks that the panel's modes run at, for recognising an alias of one. */
  readonly likelyClocksHz: readonly number[];
  /** Those modes' typical lines, for placing the pixels where DCLK is not probed. */
  readonly likelyLines: readonly { readonly hz: number; readonly clocks: number }[];
  readonly pixelClockHz: number | null;
}

export interface Probes {
  readonly timeBase: TimeBase;
  /** The bits that have a channel. */
  readonly pins: number;
}

export interface Survey {
  readonly format: WireFormat;
  /** The index of the transition that starts the first line; 0 where that is not known. */
  readonly videoFrom: number;
}

export function surveyWire(
  whole: TransitionBlock,
  probes: Probes,
  hintsAt: (tick: number) => WireHints,
): Survey {
  const block = aheadOfAnyStep(whole);
  const { pins } = probes;
  const hsync = pins & PIN.hsync ? surveySync(block, PIN.hsync) : null;
  const de = pins & PIN.de ? surveyDe(block, hsync) : null;
  const firstLine = (hsync ?? de)?.starts[0];
  const videoFrom =
    firstLine === undefined ? firstEdge(block, PIN.dclk) : countBefore(block, firstLine);
  const hints = hintsAt(block.ticks.at(videoFrom) ?? block.startTick);
  const clock = clockOf(block, probes, hints, hsync ?? de);

  let framing: Framing | null = null;
  if (hsync && (pins & PIN.vsync || !de)) framing = 'sync';
  else if (de) framing = 'de';
  if (!(framing && hints.preferSyncPins) && hasCodes(block, clock, pins)) framing = 'embedded';
  if (!framing && !(pins & PIN.hsync) && pins & PIN.vsync) {
    if (edgesOf(block, PIN.vsync).ticks.length >= 2) framing = 'sync';
  }

  if (clock.kind === 'absent' && !isRasterWithoutClock(hsync, de, probes)) framing = null;

  const bySync = framing === 'sync';
  const lines = bySync ? hsync : framing === 'de' ? de : null;
  const format: WireFormat = {
    clock,
    framing: clock.kind === 'aliased' ? null : framing,
    active: {
      hsync: bySync ? (hsync?.active ?? null) : null,
      vsync: bySync && pins & PIN.vsync ? activeLevelOfVsync(block, videoFrom) : null,
      de: framing === 'embedded' ? null : (de?.active ?? null),
    },
    lineTicks: lines?.periodTicks ?? null,
    syncsLatched:
      clock.kind === 'steady' && hsync !== null && spansClocks(block, hsync, clock.edge),
  };
  const { periodTicks } = clock;
  const isPlain =
    'edge' in clock &&
    framing !== null &&
    !isUndersampled(format, probes.timeBase) &&
    (clock.kind === 'gated' || !lines || keepsStep(block, lines, periodTicks));
  const sparse =
    isPlain || !isSampled(probes.timeBase) ? null : surveySparse(block, probes, hints, format);
  return sparse ?? { format, videoFrom };
}

/** Null where the samples are enough for the format that they seem to show, or show nothing better. */
function surveySparse(
  block: TransitionBlock,
  probes: Probes,
  hints: WireHints,
  seeming: WireFormat,
): Survey | null {
  const { pins, timeBase } = probes;
  const { clock } = seeming;
  const lines = surveySparseLines(block, pins, hints.preferSyncPins);
  if (!lines) return null;
  const videoFrom = countBefore(block, lines.ticks[0]);
  if (clock.kind === 'absent' || clock.kind === 'stated') {
    const assumed = assumedClock(lines.periodTicks, timeBase, hints);
    const format = recoverFromHsync(block, lines, assumed);
    // The mean line is finer than the usual one, which is a whole number of samples.
    const isFiner = seeming.framing === lines.framing && clock.kind === 'stated';
    return format
      ? { format, videoFrom }
      : isFiner
        ? { format: { ...seeming, clock: assumed }, videoFrom }
        : null;
  }
  const named = [hints.pixelClockHz ?? [], hints.likelyClocksHz].flat();
  const found = recoverClock(block, lines, {
    pins,
    namedTicks: named.map((hz) => 1e9 / hz / (timeBase.tickNs ?? NaN)),
    edgeFor: (clearance) =>
      edgeOf({ clearance, coinciding: { rising: 0, falling: 0 } }, timeBase, hints),
  });
  if (!Array.isArray(found)) {
    const isAmple = found.clock.periodTicks >= LEAST_SAMPLES_PER_CLOCK;
    return isAmple ? null : { format: found, videoFrom };
  }
  if (found.length === 0 && clock.kind !== 'aliased') return null;
  const aliased = { kind: 'aliased', periodTicks: clock.periodTicks, rivals: found } as const;
  return { format: { ...seeming, clock: aliased, framing: null }, videoFrom };
}

/** With no DCLK: the rate that the user gave, or that of the panel's mode with such lines. */
function assumedClock(lineTicks: number, { tickNs }: TimeBase, hints: WireHints): WireClock {
  if (hints.pixelClockHz !== null && tickNs !== null)
    return { kind: 'stated', periodTicks: 1e9 / hints.pixelClockHz / tickNs };
  const lineHz = 1e9 / (lineTicks * (tickNs ?? NaN));
  const line = [CRYSTAL_TOLERANCE, NEAR_TYPICAL]
    .flatMap((share) => hints.likelyLines.filter(({ hz }) => Math.abs(lineHz / hz - 1) < share))
    .at(0);
  return line
    ? { kind: 'stated', periodTicks: lineTicks / line.clocks }
    : { kind: 'absent', periodTicks: Math.ceil(lineTicks / MOST_PIXELS_PER_LINE) };
}

/** The mean of two clock rates is neither, so the block is halved until it ends as it begins. */
function aheadOfAnyStep(block: TransitionBlock): TransitionBlock {
  const periodUpTo = (end: number): number | undefined =>
    surveyClock(sliceOf(block, end - STEP.transitions, end))?.periodTicks;
  for (let end = block.count; end >= 4 * STEP.transitions; end >>= 1) {
    const [first, last] = [periodUpTo(STEP.transitions), periodUpTo(end)];
    if (!first || !last || Math.abs(last / first - 1) < STEP.share) return sliceOf(block, 0, end);
  }
  return block;
}

/** Periodic pulses alone are no raster: an RS-485 driver has a pin named DE too. */
function isRasterWithoutClock(
  hsync: LinePulses | null,
  de: LinePulses | null,
  { pins, timeBase }: Probes,
): boolean {
  if (hsync || !de) return true;
  return (pins & DATA_PINS) !== 0 && de.periodTicks * (timeBase.tickNs ?? 0) <= LONGEST_LINE_NS;
}

function firstEdge({ before, levels }: TransitionBlock, pin: number): number {
  return Math.max(
    0,
    levels.findIndex((level) => ((level ^ before) & pin) !== 0),
  );
}

function clockOf(
  block: TransitionBlock,
  probes: Probes,
  hints: WireHints,
  lines: LinePulses | null,
): WireClock {
  const { timeBase } = probes;
  const survey = probes.pins & PIN.dclk ? surveyClock(block) : null;
  if (!survey) {
    if (timeBase.kind === 'per-clock') return { kind: 'implicit', periodTicks: 1 };
    return assumedClock(lines?.periodTicks ?? 1, timeBase, hints);
  }
  const { periodTicks, pauses, cycles } = survey;
  if (isAlias(survey, timeBase, hints.likelyClocksHz)) return { kind: 'aliased', periodTicks };
  const isGated = lines
    ? pauses > lines.starts.length / 2
    : pauses > STRAY_PAUSES.atAll + STRAY_PAUSES.perCycle * cycles;
  return { kind: isGated ? 'gated' : 'steady', periodTicks, edge: edgeOf(survey, timeBase, hints) };
}

function isAlias(survey: ClockSurvey, timeBase: TimeBase, likelyHz: readonly number[]): boolean {
  if (!isSampled(timeBase)) return false;
  // A beat is as slow as it is only when the two rates are close, and then data outpaces it.
  if (survey.outpaced) return true;
  if (timeBase.tickNs === null) return false;
  const rateHz = 1e9 / timeBase.tickNs;
  const seenHz = rateHz / survey.periodTicks;
  const isNear = (hz: number, trueHz: number): boolean =>
    Math.abs(hz - seenHz) < NEAR_TYPICAL * trueHz;
  if (likelyHz.some((hz) => isNear(hz, hz))) return false;
  return likelyHz.some(
    (hz) => rateHz < 2 * hz && isNear(Math.abs(hz - Math.round(hz / rateHz) * rateHz), hz),
  );
}

/** The expected edge, unless it is only a default and the data clearly avoids the other one. */
export function edgeOf(
  { clearance, coinciding }: Pick<ClockSurvey, 'clearance' | 'coinciding'>,
  timeBase: TimeBase,
  hints: WireHints,
): ClockEdge {
  const expected = hints.edge?.value ?? 'rising';
  const other = expected === 'rising' ? 'falling' : 'rising';
  // In a simulation without delays, data changes at the very edge that latches it.
  const hasNoDelays = timeBase.kind === 'exact' && coinciding[expected] > 0.5;
  if (hints.edge?.firm || !clearance || hasNoDelays) return expected;
  if (clearance[expected] * (timeBase.tickNs ?? 0) >= (hints.clearanceNs ?? Infinity))
    return expected;
  const factor = hints.edge ? EDGE_PREFERENCE.overDefault : EDGE_PREFERENCE.overGuess;
  return clearance[other] > factor * clearance[expected] ? other : expected;
}

function hasCodes(block: TransitionBlock, clock: WireClock, pins: number): boolean {
  const lanes = pins & DATA_PINS;
  if (lanes === 0 || lanes > 0xff) return false;
  if ('edge' in clock) return carriesCodes(latchedWords(block, clock.edge), lanes);
  return clock.kind === 'implicit' && carriesCodes(rowWords(block), lanes);
}

export function latchedWords(
  { before, count, levels }: TransitionBlock,
  edge: ClockEdge,
): Int32Array {
  const latchLevel = clockLevelAfter(edge);
  const words = new Int32Array((count >> 1) + 1);
  let n = 0;
  for (let i = 0, previous = before; i < count; previous = levels[i++]) {
    const isEdge = ((levels[i] ^ previous) & PIN.dclk) !== 0;
    if (isEdge && (levels[i] & PIN.dclk) === latchLevel) words[n++] = previous;
  }
  return words.subarray(0, n);
}

/** Where each tick is a clock. */
function rowWords({ count, ticks, levels, endTick }: TransitionBlock): Int32Array {
  const first = ticks.at(0) ?? endTick;
  const words = new Int32Array(Math.min(endTick - first, MOST_ROWS));
  for (let i = 0; i < count; i++)
    words.fill(levels[i], ticks[i] - first, (ticks.at(i + 1) ?? endTick) - first);
  return words;
}

/** Whether most of the pulses are still active when a latching edge comes. */
function spansClocks(block: TransitionBlock, pulses: LinePulses, edge: ClockEdge): boolean {
  const latchLevel = clockLevelAfter(edge);
  const { count, levels } = block;
  const spanning = pulses.starts.filter((start) => {
    for (let i = countBefore(block, start) + 1; i < count; i++) {
      const changed = levels[i] ^ levels[i - 1];
      if (changed & PIN.dclk && (levels[i] & PIN.dclk) === latchLevel) return true;
      if (changed & PIN.hsync) return false;
    }
    return true;
  });
  return spanning.length > pulses.starts.length / 2;
}
