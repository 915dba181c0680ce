/** Turns a VCD's timestamps into ticks, in the time base that its producer has earned. */
import type { TimeBase } from '../../capture.ts';
import { InputError } from '../../input-error.ts';
import { durationNsOf } from '../../quantities.ts';
import { gridFor } from '../../sample-grid.ts';
import { perClock } from '../../time-base.ts';
import { noteStart } from '../shared-notes.ts';
import { type Dump, walkBody, walkTimes } from './body.ts';
import { FastestToggle, whyItCountsSteps } from './steps.ts';

export interface Timeline {
  readonly timeBase: TimeBase;
  tickOf(time: number): number;
}

/** Ticks are whole, so where timestamps have fractions a tick is this part of a unit. */
const TICKS_PER_FRACTIONAL_UNIT = 1000;
/** Enough for a clock to show, even in a bench that takes ten steps a cycle. */
const SURVEYED_TIMES = 400;

export async function timelineOf(dump: Dump): Promise<Timeline> {
  const { options, log } = dump.source;
  const { kind, statedHz } = dump.producer;
  const { times, fastestPulse } = await surveyFront(dump);
  const [start] = times;
  const parts = times.every(Number.isInteger) ? 1 : TICKS_PER_FRACTIONAL_UNIT;
  const tickOf = (time: number): number => Math.round((time - start) * parts);
  if (kind === 'ila') return { timeBase: perClock(options), tickOf };

  const unitNs = timescaleNs(dump);
  if (unitNs === null) {
    const { sampleRateHz } = options;
    if (sampleRateHz)
      return {
        timeBase: { kind: 'sampled', tickNs: 1e9 / sampleRateHz, rate: 'supplied' },
        tickOf: (time) => Math.round(time - start),
      };
    log.note(
      'The file has no $timescale. To time it, add one, or give --samplerate as its units of time per second.',
    );
    return { timeBase: { kind: 'unknown-rate', tickNs: null }, tickOf };
  }
  const reason = kind === 'simulator' && whyItCountsSteps(unitNs, fastestPulse);
  if (reason) return { timeBase: inSteps(dump, reason, parts), tickOf };
  noteStart(log, start * unitNs);
  if (kind === 'simulator' && options.sampleRateHz === undefined) {
    return { timeBase: { kind: 'exact', tickNs: unitNs / parts }, tickOf };
  }
  const grid = await gridFor(dump.source, { statedHz, resolutionNs: unitNs }, (onTime) =>
    walkTimes(dump, (time) => {
      onTime((time - start) * unitNs);
    }),
  );
  return { timeBase: grid.timeBase, tickOf: (time) => grid.tickOf((time - start) * unitNs) };
}

function inSteps({ source: { options, log } }: Dump, reason: string, parts: number): TimeBase {
  log.note(`The dump counts steps, not time: ${reason}.`);
  const { sampleRateHz } = options;
  if (sampleRateHz)
    return { kind: 'exact', tickNs: 1e9 / sampleRateHz / parts, stepsPerSecond: sampleRateHz };
  return { kind: 'exact', tickNs: null };
}

/** Of the first piece of the file that has any timestamps to speak of. */
async function surveyFront(dump: Dump): Promise<{ times: number[]; fastestPulse: number }> {
  const times: number[] = [];
  const fastest = new FastestToggle(dump.identifiers);
  const onTime = (time: number): void => {
    times.push(time);
    fastest.settled(time);
  };
  const changed = fastest.changed.bind(fastest);
  const pieces = walkBody(dump, { changed, settled: onTime, paused: onTime, ended: onTime });
  while (!(await pieces.next()).done && times.length < SURVEYED_TIMES);
  await pieces.return();
  if (times.length > 0) return { times, fastestPulse: fastest.pulse };
  throw new InputError(
    dump.source.log.damage ?? `${dump.source.name} declares its signals, but holds no timestamp.`,
    'Export the capture again, or let the simulation run on after $dumpvars.',
  );
}

/** The length of one unit of time, or null where the file does not say. */
function timescaleNs({ header: { timescale }, source }: Dump): number | null {
  if (timescale === null) return null;
  const ns = durationNsOf(timescale);
  if (ns !== null && ns >= 1e-6 && ns <= 1e11) return ns;
  throw new InputError(
    `${source.name}: "${timescale.slice(0, 40)}" is no timescale.`,
    'Correct the $timescale line to something like 1 ns or 10 ps.',
  );
}
