/** Which mode and standard the wire is in. Each candidate is scored against what was seen. */
import type { Unit } from '../measure/quantities.ts';
import { sum } from '../measure/statistics.ts';
import { type Framing, NEAR_TYPICAL, type Standard } from '../model/video.ts';
import { limitsFor, statusOf } from '../panels/limits.ts';
import type { Limit, Mode, Panel } from '../panels/panel.ts';
import type { Parameter } from '../panels/parameters.ts';
import { defaultState } from '../panels/register-state.ts';
import { settingOf } from '../panels/settings.ts';
import type { PixelClues } from '../pictures/pixel-clues.ts';
import { standardOfField } from './standards.ts';

export interface Candidate {
  readonly panel: Panel;
  readonly mode: Mode;
  readonly standard: Standard | null;
  readonly activeLines: number | null;
  /** Where its window starts with the registers at their defaults. */
  readonly usualStart: { readonly clock: number | null; readonly line: number | null };
  readonly limits: Readonly<Record<'clockMHz' | 'lineClocks' | 'fieldLines', readonly Limit[]>>;
}

/** What one field shows; null where it does not. */
export interface Observation {
  /** The framings that the wire has, and those that it is probed for and lacks. */
  readonly has: readonly Framing[];
  readonly lacks: readonly Framing[];
  readonly hasData: boolean;
  readonly hasColourBus: boolean;
  readonly clues: PixelClues;
  readonly width: number | null;
  readonly height: number | null;
  readonly clockMHz: number | null;
  readonly lineClocks: number | null;
  readonly fieldLines: number | null;
}

export interface Score {
  readonly candidate: Candidate;
  readonly cost: number;
  /** Orders modes that the wire fits alike, but never overrules the registers. */
  readonly dislike: number;
  /** Nothing seen speaks against it. */
  readonly fits: boolean;
  /** Something other than its timing speaks for it. */
  readonly isSupported: boolean;
  /** It looks like its encoding, and either fills its window or has its typical timing. */
  readonly isRecognized: boolean;
}

/** A rival must be this much cheaper to overrule the registers, or the field before. */
const CONVINCING = 6;
const IMPOSSIBLE = 100;
/** Less than the lightest dislike, so that only modes which the wire fits alike count as equal. */
const EQUAL = 0.4;

/** What each sign costs a mode; a negative one speaks for it. */
const COST = {
  /** Enough to overrule the registers by itself. */
  otherEncoding: CONVINCING + 1,
  /** Some lanes of a colour bus may just not be probed. */
  noColourBus: 3,
  /** Widths tell modes apart, and heights only standards. */
  width: { filled: -4, exceeded: CONVINCING },
  height: { filled: -2, exceeded: 4 },
  /** Enough that the mode does not fit, and too little to overrule the registers' mode. */
  otherStandard: 1,
  /** Many modes share a clock and a line; the field's length is what tells NTSC from PAL. */
  typical: { clock: -1, line: -1, field: -3 },
  /** A host may be in the right mode and out of its limits, so this cannot overrule the registers. */
  illegalTiming: 2,
  /** Under the 1 at which a mode no longer fits: being unusual but legal only orders them. */
  farFromTypical: 0.9,
};
const DISLIKE = { ignoredFraming: 5, secondBestEncoding: 0.5 };

/** A picture that is larger by this share is overscan, and no other mode. */
const OVERSCAN = 0.02;

export function candidatesOf(panel: Panel): Candidate[] {
  const state = defaultState(panel);
  return panel.modes.flatMap((mode) =>
    (mode.standards.length > 0 ? mode.standards : [null]).map((standard) => {
      const context = { mode: mode.id, standard };
      const rows = (parameter: Parameter, unit: Unit): Limit[] =>
        limitsFor(panel, parameter, context).filter((limit) => limit.unit === unit);
      const limits = {
        clockMHz: rows('clock.frequency', 'MHz'),
        lineClocks: rows('h.period', 'clocks'),
        fieldLines: rows('v.period', 'lines'),
      };
      const valueOf = (name: 'activeLines' | 'hStart' | 'vStartOdd'): number | null =>
        settingOf(panel, name, state, context)?.value ?? null;
      const usualStart = { clock: valueOf('hStart'), line: valueOf('vStartOdd') };
      return { panel, mode, standard, activeLines: valueOf('activeLines'), usualStart, limits };
    }),
  );
}

/** Cheapest first. */
export function rank(candidates: readonly Candidate[], seen: Observation): Score[] {
  return candidates
    .map((candidate) => score(candidate, seen))
    .sort((a, b) => a.cost + a.dislike - b.cost - b.dislike);
}

/** The best of those that are expected, unless the wire convincingly shows another. */
export function choose(
  ranking: readonly Score[],
  isExpected: (candidate: Candidate) => boolean,
): Candidate {
  const [best] = ranking;
  const expected = ranking.find(({ candidate }) => isExpected(candidate));
  if (!expected) return best.candidate;
  const mayOverrule =
    best.isSupported ||
    expected.cost >= IMPOSSIBLE / 2 ||
    best.candidate.mode === expected.candidate.mode;
  return (mayOverrule && expected.cost - best.cost >= CONVINCING ? best : expected).candidate;
}

/** The best, or one that is expected if the wire fits it as well. */
export function firstOfEquals(
  ranking: readonly Score[],
  isExpected: (candidate: Candidate) => boolean,
): Candidate {
  const [best] = ranking;
  const equals = ranking.filter(
    ({ cost, dislike }) => cost + dislike <= best.cost + best.dislike + EQUAL,
  );
  return (equals.find(({ candidate }) => isExpected(candidate)) ?? best).candidate;
}

function score(candidate: Candidate, seen: Observation): Score {
  const { mode, activeLines, limits } = candidate;
  const { likely, isWide } = seen.clues;
  const isEmbedded = seen.has.includes('embedded');
  const isWideMode = mode.encoding === 'rgb24';
  const framed = mode.framing.filter((framing) => seen.has.includes(framing));
  const isUnframed =
    framed.length === 0 && (isEmbedded || mode.framing.every((f) => seen.lacks.includes(f)));

  const standard = candidate.standard && standardOfField(seen.fieldLines);
  const widthCost = sizeCost(seen.width, mode.activeClocks, COST.width);
  const heightCost = sizeCost(seen.height, activeLines, COST.height);
  const looksRight = isEmbedded || likely[0] === mode.encoding;
  const shape = [
    isUnframed || (isWide && !isWideMode) ? IMPOSSIBLE : 0,
    isWideMode && !seen.hasColourBus ? COST.noColourBus : 0,
    likely.length > 0 && !likely.includes(mode.encoding) && !(isWideMode && seen.hasColourBus)
      ? COST.otherEncoding
      : 0,
    widthCost,
    // Where the period has told the standard, extra lines of picture say no more about it.
    standard ? Math.min(heightCost, 0) : heightCost,
    standard && standard !== candidate.standard ? COST.otherStandard : 0,
  ];
  const timing = [
    timingCost(seen.clockMHz, limits.clockMHz, COST.typical.clock),
    timingCost(seen.lineClocks, limits.lineClocks, COST.typical.line),
    timingCost(seen.fieldLines, limits.fieldLines, COST.typical.field),
  ];
  // A panel that is free to choose follows DE whenever it toggles.
  const ignoresFraming = framed.length === 0 || (seen.has.includes('de') && !framed.includes('de'));
  return {
    candidate,
    cost: sum([...shape, ...timing]),
    dislike:
      (ignoresFraming ? DISLIKE.ignoredFraming : 0) +
      (likely[0] === mode.encoding ? 0 : DISLIKE.secondBestEncoding),
    fits: framed.length > 0 && [...shape, heightCost, ...timing].every((cost) => cost < 1),
    isSupported: looksRight || widthCost < 0,
    isRecognized:
      looksRight &&
      (widthCost < 0 || (timing[0] < 0 && timing[1] < 0)) &&
      framed.length > 0 &&
      shape.every((cost) => cost <= 0),
  };
}

/** A picture that fills the window speaks for it, and a larger one against it. */
function sizeCost(seen: number | null, active: number | null, cost: typeof COST.width): number {
  if (seen === null || active === null) return 0;
  if (Math.abs(seen - active) <= 1) return cost.filled;
  return seen > active * (1 + OVERSCAN) ? cost.exceeded : 0;
}

function timingCost(value: number | null, limits: readonly Limit[], ifTypical: number): number {
  if (value === null || limits.length === 0) return 0;
  const distances = limits.flatMap(({ typ }) =>
    typ.map((typical) => Math.abs(value / typical - 1)),
  );
  const distance = Math.min(COST.farFromTypical, ...distances);
  if (distance < NEAR_TYPICAL) return distance + ifTypical;
  const isLegal = limits.every((limit) => statusOf({ low: value, high: value }, limit) === 'pass');
  return distance + (isLegal ? 0 : COST.illegalTiming);
}
