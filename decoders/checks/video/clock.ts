/** The pixel clock: its frequency, its shape and its glitches. */
import { PIXEL_BUS } from '../../buses/pixel/layout.ts';
import type { Segment } from '../../buses/pixel/segment.ts';
import { latchEdgeOf } from '../../buses/pixel/wire-format.ts';
import { bitOf } from '../../buses/roles.ts';
import { PAUSE_PERIODS } from '../../measure/pulses.ts';
import { formatCount, nsPer } from '../../measure/quantities.ts';
import type { Level } from '../../model/video.ts';
import { linesAtOtherRates, meanPeriodOf } from '../../raster/clock-period.ts';
import type { Stretch } from '../../raster/stretch.ts';
import type { VideoSegment } from '../../raster/video-measurements.ts';
import { unlocking } from '../advice.ts';
import { resolutionNs, untimedReason, withinOneChannel } from '../analyzer.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { lengthOf, NO_CLOCK } from '../phrases.ts';
import { placesOf } from '../places.ts';
import {
  areDecisive,
  countReadings,
  estimateReading,
  type Reading,
  timeReadings,
  total,
} from '../readings.ts';
import type { Measure, Spec } from '../spec.ts';
import { meanOf, nearestOf } from './swept-side.ts';

/** An analyzer's own crystal is no better than this. */
const TIME_BASE_TOLERANCE = 100e-6;

/** A cycle surely shorter than this share of the usual one has an edge too many. */
const GLITCH_SHARE = 0.82;

const GLITCHES = { id: 'clock.glitch', title: 'DCLK glitches' };

export function checkClockRate(segment: Segment, stretch: Stretch | null, spec: Spec): Finding[] {
  const { analyzer } = spec;
  const measure: Measure = (unit) => {
    const period = meanPeriodOf(segment, stretch);
    const { tickNs, kind } = analyzer.timeBase;
    if (!period || tickNs === null) return untimedReason(analyzer) ?? NO_CLOCK;
    const readingOf = (ticks: number, error: number): Reading => {
      const ns = ticks * tickNs;
      const value = unit === 'MHz' ? 1e3 / ns : ns / (nsPer(unit) ?? 1);
      const share = error / ticks + (kind === 'exact' ? 0 : TIME_BASE_TOLERANCE);
      return estimateReading(value, value * share, 'dclk');
    };
    const clocks = stretch?.lineClocks.usual ?? 1;
    const others = (stretch ? linesAtOtherRates(stretch) : []).map(({ value, count, ticks }) => ({
      ...readingOf(value / clocks, 1 / clocks),
      count,
      spans: ticks.map((tick) => ({ tick, endTick: tick + value, signal: 'dclk' })),
    }));
    const count = others.length > 0 ? (stretch?.lineTicks.count ?? 0) - total(others) : 1;
    // A mean has no one place: it holds from the start of its stretch.
    const tick = stretch?.startTick ?? segment.tick;
    const spans = [{ tick, endTick: tick + Math.round(period.ticks), signal: 'dclk' }];
    return [{ ...readingOf(period.ticks, period.error), count, spans }, ...others];
  };
  return [...spec.judgeOrShow('clock.frequency', measure), ...spec.judge('clock.period', measure)];
}

export function checkClockShape(segment: VideoSegment, spec: Spec): Finding[] {
  const { analyzer } = spec;
  const { timing } = segment;
  const { clock } = segment.format;
  const rises = latchEdgeOf(segment.format) === 'rising';
  const [high, low] = rises
    ? [timing?.firstHalf, timing?.secondHalf]
    : [timing?.secondHalf, timing?.firstHalf];
  const sweep = timing?.sweep;
  const other = sweep?.eyes[bitOf('dclk', PIXEL_BUS)]?.[rises ? 'falling' : 'rising'];
  const mean = other && meanOf([other], sweep);
  const widthOf =
    (tally: typeof high, level: Level): Measure =>
    (unit) => {
      if (!tally || untimedReason(analyzer)) return untimedReason(analyzer) ?? NO_CLOCK;
      const singles = timeReadings(tally, unit, 'dclk', withinOneChannel(analyzer));
      const isSettled = spec.limits(`clock.${level}`).every((limit) => areDecisive(singles, limit));
      if (isSettled || !other || !mean) return singles;
      const { value, error } = nearestOf(other[(level === 'high') === rises ? 'hold' : 'setup']);
      const scale = resolutionNs(analyzer) / (nsPer(unit) ?? 1);
      const reading = estimateReading(value * scale, (error + sweep.error.worst) * scale, 'dclk');
      return [{ ...reading, count: other.count }];
    };

  const duty: Measure = () => {
    if (mean) {
      const percent = 100 / (mean.setup + mean.hold);
      return [
        estimateReading((rises ? mean.hold : mean.setup) * percent, mean.error * percent, 'dclk'),
      ];
    }
    const longest = clock.periodTicks + 1;
    const [highTicks, lowTicks] = [high?.mean(0, longest), low?.mean(0, longest)];
    if (analyzer.timeBase.kind === 'per-clock') return untimedReason(analyzer) ?? NO_CLOCK;
    if (timing && segment.folding) return [estimateReading(50, 50, 'dclk')];
    if (highTicks == null || lowTicks == null) return NO_CLOCK;
    const errorTicks = analyzer.timeBase.kind === 'exact' ? 0 : 1;
    const percent = 100 / (highTicks + lowTicks);
    return [estimateReading(highTicks * percent, errorTicks * percent, 'dclk')];
  };
  const isLocked = timing?.sweep?.obstacle === 'locked' && resolutionNs(analyzer) > 0;
  const withAdvice = (finding: Finding): Finding =>
    isLocked && finding.status === 'inconclusive'
      ? { ...finding, advice: [unlocking(clock.periodTicks, analyzer)] }
      : finding;
  return [
    ...spec.judgeOrShow('clock.duty', duty).map(withAdvice),
    ...spec.judge('clock.high', widthOf(high, 'high')).map(withAdvice),
    ...spec.judge('clock.low', widthOf(low, 'low')).map(withAdvice),
    ...checkGlitches(segment, spec),
    ...checkPauses(segment, spec),
  ];
}

function checkPauses({ timing, format }: Segment, { analyzer, panel }: Spec): Finding[] {
  // Gating is the habit of some buses, but the datasheets all count a running clock.
  if (!timing || (format.clock.kind === 'gated' && !panel)) return [];
  const pauses = countReadings(timing.period, 1, 'dclk')
    .filter(({ value }) => value > PAUSE_PERIODS * format.clock.periodTicks)
    .reverse();
  if (pauses.length === 0) return [];
  const count = total(pauses);
  return [
    makeFinding({
      id: 'clock.pause',
      title: 'DCLK pauses',
      status: 'warn',
      signals: ['dclk'],
      count,
      trials: timing.period.count,
      message: `DCLK stops and starts again ${count === 1 ? 'once' : `${formatCount(count)} times`}, for up to ${lengthOf(pauses[0].value, analyzer)}. The lines that this touches are not judged in clocks.`,
      places: placesOf(pauses, analyzer),
      advice: ['Unless the host is restarting there, keep DCLK running, in blanking too.'],
    }),
  ];
}

function checkGlitches(
  { timing, format, stretches }: VideoSegment,
  { analyzer, panel }: Spec,
): Finding[] {
  if (!timing || analyzer.timeBase.kind === 'per-clock') return [];
  if (format.recovery) {
    const message =
      'DCLK was not checked for glitches: the samples are too few to show every cycle.';
    return [makeFinding({ ...GLITCHES, status: 'skipped', message })];
  }
  // Lines that keep their count of clocks at a faster rate have no edge too many.
  const usual = stretches
    .flatMap((own) =>
      linesAtOtherRates(own).map(({ value }) => value / (own.lineClocks.usual ?? 1)),
    )
    .reduce((least, ticks) => Math.min(least, ticks), format.clock.periodTicks);
  const doubtTicks = analyzer.timeBase.kind === 'exact' ? 0 : 1;
  const runts = countReadings(timing.period, 1, 'dclk').filter(
    ({ value }) => value + doubtTicks < GLITCH_SHARE * usual,
  );
  const about = { ...GLITCHES, signals: ['dclk'], trials: timing.period.count };
  if (runts.length === 0) {
    const seen = resolutionNs(analyzer) > 0 ? ' that the sample rate would show' : '';
    return [
      makeFinding({
        ...about,
        status: 'pass',
        count: about.trials,
        message: `DCLK has no glitch${seen}.`,
      }),
    ];
  }
  const count = total(runts);
  return [
    makeFinding({
      ...about,
      status: panel ? 'fail' : 'warn',
      count,
      message: `DCLK has ${formatCount(count, 'cycle')} far shorter than the usual ${lengthOf(usual, analyzer)}; the shortest is ${lengthOf(runts[0].value, analyzer)}.`,
      places: placesOf(runts, analyzer),
      advice: [
        'Look at DCLK at the panel with an oscilloscope: ringing wants a series resistor of 22 to 47 Ω at the host.',
        'If it is clean there, the probe is at fault: shorten its ground lead, or drop the pulses with --glitch.',
      ],
    }),
  ];
}
