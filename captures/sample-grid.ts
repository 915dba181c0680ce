/** Places timestamps on a grid of samples, at a known rate or at one inferred from them. */
import type { TimeBase } from './capture.ts';
import type { Source } from './formats/format.ts';
import { FLOAT_SLACK_NS, PeriodFinder } from './period-finder.ts';
import { sampledAt } from './time-base.ts';

export interface Grid {
  readonly timeBase: TimeBase;
  /** The tick of a time that counts from the capture's start. */
  tickOf(ns: number): number;
}

/** Passes on every timestamp in order, counted from the capture's start, and pauses now and then. */
type TimestampReader = (onTime: (ns: number) => void) => AsyncIterator<unknown>;

/**
 * Logic 2 puts the start and the end of a capture off the grid, so only the changes between them
 * place it. Where the rate is known, only the first piece of the file is surveyed.
 */
export async function gridFor(
  { options, log }: Source,
  file: { statedHz: number | null; resolutionNs: number },
  survey: TimestampReader,
): Promise<Grid> {
  const known = sampledAt(file.statedHz, options);
  const resolutionNs = Math.max(1, file.resolutionNs);
  const times = new Timestamps(known.tickNs === null ? new PeriodFinder(resolutionNs) : null);
  const pieces = survey(times.add);
  while (!(await pieces.next()).done && (times.finder || times.first === 0));
  await pieces.return?.();
  if (known.tickNs !== null) return anchored(known, known.tickNs, times.first, resolutionNs);
  if (times.last === 0) return { timeBase: known, tickOf: () => 0 };

  // With one change or none, the ends are all there is to go by.
  if (times.shortestStep === Infinity)
    for (const ns of [0, times.last]) times.finder?.add(ns - times.first);
  const period = times.finder?.periodNs;
  const tickNs = period ?? Number(Math.min(times.shortestStep, times.last).toPrecision(6));
  log.note(
    period === undefined
      ? `The file states no sample rate, and its timestamps fit none. Times were rounded to their shortest step, ${tickNs} ns; give --samplerate for better.`
      : 'The file states no sample rate. The lowest that fits its timestamps was used; give --samplerate if the true one is higher.',
  );
  return anchored({ kind: 'sampled', tickNs, rate: 'inferred' }, tickNs, times.first, resolutionNs);
}

/** Shifts the grid onto the first change, unless that is on it as nearly as the file can say. */
function anchored(timeBase: TimeBase, tickNs: number, firstNs: number, resolutionNs: number): Grid {
  const offGrid = Math.max(1, Math.round(firstNs / tickNs)) - firstNs / tickNs;
  const shift =
    Math.abs(offGrid) * tickNs <= resolutionNs / 2 && resolutionNs < tickNs ? 0 : offGrid;
  return { timeBase, tickOf: (ns) => (ns <= 0 ? 0 : Math.round(ns / tickNs + shift)) };
}

class Timestamps {
  /** The first after the start, and the last so far. */
  first = 0;
  last = 0;
  /** Between two changes. */
  shortestStep = Infinity;
  #beforeLast = 0;

  constructor(readonly finder: PeriodFinder | null) {}

  /** Works one timestamp behind, since the last is the capture's end. */
  readonly add = (ns: number): void => {
    if (ns - this.last < FLOAT_SLACK_NS) return;
    if (this.first === 0) this.first = ns;
    if (this.#beforeLast > 0) {
      this.finder?.add(this.last - this.first);
      this.shortestStep = Math.min(this.shortestStep, this.last - this.#beforeLast);
    }
    this.#beforeLast = this.last;
    this.last = ns;
  };
}
