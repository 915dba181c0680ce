/** Times a dump that only counts steps, by the rate that the user states for its pixel clock. */
import type { Capture } from '../captures/capture.ts';
import { InputError } from '../captures/input-error.ts';
import { PIXEL_BUS } from './buses/pixel/layout.ts';
import { type ClockSurvey, surveyClock } from './buses/pixel/survey/clock.ts';
import { type BusDecoder, readBuses } from './buses/read-buses.ts';
import type { AnalyzeOptions } from './options/options.ts';
import { resolveSignals } from './signals/resolve.ts';

/** Any other capture comes back as it is. */
export async function timedByStatedClock(
  capture: Capture,
  { pixelClockHz, map, encoding }: AnalyzeOptions,
): Promise<Capture> {
  const { kind, tickNs } = capture.timeBase;

  if (kind !== 'exact' || tickNs !== null || pixelClockHz === undefined) return capture;
  const { wiring } = await resolveSignals(capture, { map, encoding });
  const periodTicks = await clockPeriodOf(capture, wiring.dclk);
  if (periodTicks === undefined) {
    throw new InputError(
      `${capture.name} counts steps and has no running DCLK, so --pixel-clock cannot time it.`,
      'Name the clock with --map dclk=CHANNEL, or add --samplerate with the steps in a second.',
    );
  }
  // Its notes and damage grow as it is read, so they are inherited and not copied.
  const timeBase = { kind, tickNs: 1e9 / pixelClockHz / periodTicks };
  return Object.create(capture, { timeBase: { value: timeBase } }) as Capture;
}

async function clockPeriodOf(
  capture: Capture,
  dclk: number | undefined,
): Promise<number | undefined> {
  if (dclk === undefined) return undefined;
  const surveys: ClockSurvey[] = [];
  const push: BusDecoder['push'] = (block) => {
    const survey = surveyClock(block);
    if (survey) surveys.push(survey);
  };
  await readBuses(capture, { dclk }, [{ layout: PIXEL_BUS, push }], {
    isDone: () => surveys.length > 0,
  });
  return surveys.at(0)?.periodTicks;
}
