/** The pixel clock: its frequency, its shape and its glitches. */

import { formatCount, formatTime, nsPer } from '../../measure/quantities.ts';
import { meanPeriodOf } from '../../raster/clock-period.ts';
import type { Stretch } from '../../raster/stretch.ts';
import type { Run } from '../../video/run.ts';
import { PAUSE_PERIODS } from '../../video/survey/clock.ts';
import { latchEdgeOf } from '../../video/wire-format.ts';
import { type Bench, resolutionNs, untimedReason } from '../bench.ts';
import { makeCheck } from '../check.ts';
import { type Examiner, type Measure, withinOneChannel } from '../examiner.ts';
import type { Finding } from '../finding.ts';
import { placesOf, total } from '../judge.ts';
import { countReadings, estimateReading, timeReadings } from '../readings.ts';

/** An analyzer's own crystal is no better than this. */
const TIME_BASE_TOLERANCE = 100e-6;

/** A cycle surely shorter than this share of the usual one has an edge too many. */
const GLITCH_SHARE = 0.82;

const NO_CLOCK = 'DCLK is not in the capture';

export function checkClockRate(run: Run, stretch: Stretch | null, examiner: Examiner): Finding[] {
  const { bench } = examiner;
  const measure: Measure = (unit) => {
    const period = meanPeriodOf(run, stretch);
    const { tickNs, kind } = bench.timeBase;
    if (!period || tickNs === null) return untimedReason(bench) ?? NO_CLOCK;
    const ns = period.ticks * tickNs;
    const value = unit === 'MHz' ? 1e3 / ns : ns / (nsPer(unit) ?? 1);
    const share = period.error / period.ticks + (kind === 'exact' ? 0 : TIME_BASE_TOLERANCE);
    return [estimateReading(value, value * share, 'dclk')];
  };
  return [
    ...examiner.judgeOrShow('clock.frequency', measure),
    ...examiner.judge('clock.period', measure),
  ];
}

export function checkClockShape(run: Run, examiner: Examiner): Finding[] {
  const { bench } = examiner;
  const { timing } = run;
  const { clock } = run.format;
  const rises = latchEdgeOf(run.format) === 'rising';
  const [high, low] = rises
    ? [timing?.firstHalf, timing?.secondHalf]
    : [timing?.secondHalf, timing?.firstHalf];
  const widthOf =
    (tally: typeof high): Measure =>
    (unit) =>
      untimedReason(bench) ??
      (tally ? timeReadings(tally, unit, 'dclk', withinOneChannel(bench)) : NO_CLOCK);

  const duty: Measure = () => {
    const longest = clock.periodTicks + 1;
    const [highTicks, lowTicks] = [high?.mean(0, longest), low?.mean(0, longest)];
    if (bench.timeBase.kind === 'per-clock') return untimedReason(bench) ?? NO_CLOCK;
    if (highTicks == null || lowTicks == null) return NO_CLOCK;
    const errorTicks = bench.timeBase.kind === 'exact' ? 0 : (run.averager?.clockError ?? 1);
    const percent = 100 / (highTicks + lowTicks);
    return [estimateReading(highTicks * percent, errorTicks * percent, 'dclk')];
  };
  return [
    ...examiner.judgeOrShow('clock.duty', duty),
    ...examiner.judge('clock.high', widthOf(high)),
    ...examiner.judge('clock.low', widthOf(low)),
    ...checkGlitches(run, examiner),
    ...checkPauses(run, examiner),
  ];
}

function checkPauses({ timing, format }: Run, { bench, panel }: Examiner): Finding[] {
  // Gating is the habit of some buses, but the datasheets all count a running clock.
  if (!timing || (format.clock.kind === 'gated' && !panel)) return [];
  const pauses = countReadings(timing.period, 1, 'dclk')
    .filter(({ value }) => value > PAUSE_PERIODS * format.clock.periodTicks)
    .reverse();
  if (pauses.length === 0) return [];
  const count = total(pauses);
  const check = makeCheck({
    id: 'clock.pause',
    title: 'DCLK pauses',
    status: 'warn',
    signals: ['dclk'],
    count,
    trials: timing.period.count,
    message: `DCLK stops and starts again ${count === 1 ? 'once' : `${formatCount(count)} times`}, for up to ${lengthOf(pauses[0].value, bench)}. The lines that this touches are not judged in clocks.`,
    places: placesOf(pauses, bench),
    advice: ['Unless the host is restarting there, keep DCLK running, in blanking too.'],
  });
  return [check];
}

function lengthOf(ticks: number, { timeBase: { tickNs } }: Bench): string {
  return tickNs === null ? formatCount(Math.round(ticks), 'sample') : formatTime(ticks * tickNs, 3);
}

function checkGlitches({ timing, format }: Run, { bench, panel }: Examiner): Finding[] {
  if (!timing || bench.timeBase.kind === 'per-clock') return [];
  const usual = format.clock.periodTicks;
  const doubtTicks = bench.timeBase.kind === 'exact' ? 0 : 1;
  const runts = countReadings(timing.period, 1, 'dclk').filter(
    ({ value }) => value + doubtTicks < GLITCH_SHARE * usual,
  );
  const about = {
    id: 'clock.glitch',
    title: 'DCLK glitches',
    signals: ['dclk'],
    trials: timing.period.count,
  };
  if (runts.length === 0) {
    const seen = resolutionNs(bench) > 0 ? ' that the sample rate would show' : '';
    return [
      makeCheck({
        ...about,
        status: 'pass',
        count: about.trials,
        message: `DCLK has no glitch${seen}.`,
      }),
    ];
  }
  const count = total(runts);
  const check = makeCheck({
    ...about,
    status: panel ? 'fail' : 'warn',
    count,
    message: `DCLK has ${formatCount(count, 'cycle')} far shorter than the usual ${lengthOf(usual, bench)}; the shortest is ${lengthOf(runts[0].value, bench)}.`,
    places: placesOf(runts, bench),
    advice: [
      'Look at DCLK at the panel with an oscilloscope: ringing wants a series resistor of 22 to 47 Ω at the host.',
      'If it is clean there, the probe is at fault: shorten its ground lead, or drop the pulses with --glitch.',
    ],
  });
  return [check];
}
