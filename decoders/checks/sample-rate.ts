/** Whether the samples were enough for the pixel clock, as they are or with the clock recovered. */
import type { Segment } from '../buses/pixel/segment.ts';
import { isUndersampled } from '../buses/pixel/wire-format.ts';
import {
  formatHz,
  formatNumber,
  formatSampleRate,
  formatTime,
  roundedUp,
} from '../measure/quantities.ts';
import { significantSegments, type VideoMeasurements } from '../raster/video-measurements.ts';
import { usualRateAbove } from './analyzer-rates.ts';
import type { Analyzer } from './analyzer.ts';
import { type Finding, makeFinding, unsettled } from './finding.ts';
import type { CaptureFix } from './fix.ts';
import { listed } from './phrases.ts';

/** Enough to count clocks safely, and to see every field whole. */
export const ADVISED_SAMPLES_PER_CLOCK = 3.5;

const ABOUT = { id: 'capture.samplerate', title: 'Sample rate' };

/** `likelyClockHz` is what the panel's mode typically runs at. */
export function checkSampleRate(
  video: VideoMeasurements,
  likelyClockHz: number | null,
  analyzer: Analyzer,
): Finding[] {
  const { timeBase } = analyzer;
  if (timeBase.kind === 'unknown-rate') {
    const message = 'The capture does not state its sample rate, so nothing is measured in time.';
    return [unsettled(ABOUT, message, 'Give the rate with --samplerate.')];
  }
  if (timeBase.kind === 'exact' && timeBase.tickNs === null) {
    const headline = 'The dump counts steps, not time';
    const message = `${headline}, as Verilator benches often do. Only counts of clocks, lines and bits are judged.`;
    const advice =
      'State the rate of DCLK with --pixel-clock, or the steps in a second with --samplerate.';
    return [unsettled({ ...ABOUT, headline }, message, advice)];
  }
  if (timeBase.kind !== 'sampled') return [];
  const rateHz = 1e9 / timeBase.tickNs;
  const segments = significantSegments(video);
  const tooSlow = segments.find(({ format }) => isUndersampled(format, timeBase));
  if (tooSlow) return [whyTooSlow(tooSlow, rateHz, likelyClockHz)];
  const unread = video.segments.find(
    ({ folding, format: { clock } }) =>
      folding?.lostAt != null || (clock.kind === 'aliased' && clock.rivals),
  );
  const segment = segments.findLast(({ timing, folding }) => timing ?? folding) ?? unread;
  if (!segment) return [];
  if (unread) return [whyUnread(unread, rateHz / segment.format.clock.periodTicks, analyzer)];
  const errorTicks = segment.timing?.sweep?.error.worst;
  const recovered = !segment.folding
    ? ''
    : errorTicks === undefined
      ? ', so what the samples miss is filled in from the line’s period'
      : `, so DCLK was recovered from its alias, to within ${formatTime(roundedUp(errorTicks * timeBase.tickNs))}`;
  const message =
    segment.format.clock.kind === 'absent'
      ? `${formatSampleRate(rateHz)} misses some HSYNC pulses, which are filled in from the line’s period.`
      : `${perClock(segment, rateHz)}${recovered}.`;
  return [
    makeFinding({
      ...ABOUT,
      status: 'pass',
      signals: [segment.timing ? 'dclk' : 'hsync'],
      message,
    }),
  ];
}

function perClock({ format }: Segment, rateHz: number): string {
  return `${formatSampleRate(rateHz)} gives ${formatNumber(format.clock.periodTicks, 2)} samples a clock`;
}

function faster(clockHz: number): CaptureFix {
  const rateHz = usualRateAbove(ADVISED_SAMPLES_PER_CLOCK * clockHz);
  return { kind: 'capture', needs: 'every-clock', rateHz };
}

function whyTooSlow(segment: Segment, rateHz: number, likelyClockHz: number | null): Finding {
  const { clock } = segment.format;
  const seenHz = rateHz / clock.periodTicks;
  const doubt = { ...ABOUT, status: 'inconclusive' as const, signals: ['dclk'] };
  const rivals = clock.kind === 'aliased' ? clock.rivals : [];
  const rivalsHz = (rivals ?? []).map((ticks) => rateHz / ticks);
  if (rivalsHz.length > 1) {
    const rates = listed(
      rivalsHz.map((hz) => formatHz(hz, 4)),
      'disjunction',
    );
    return makeFinding({
      ...doubt,
      headline: 'More than one pixel clock fits the capture',
      message: `DCLK runs at ${rates}: at ${formatSampleRate(rateHz)} they look alike, and each makes a whole number of clocks a line.`,
      advice: ['Say which with --pixel-clock, or give --panel.', faster(Math.max(...rivalsHz))],
    });
  }
  const why = rivals
    ? 'It cannot be recovered from a clock that pauses, is spread or keeps step with the analyzer, or from lines of unequal length.'
    : 'No lines were found to tell the real clock by.';
  const message =
    clock.kind === 'aliased'
      ? `DCLK seems to run at ${formatHz(seenHz, 3)}, but that is an alias: the real clock is too fast for ${formatSampleRate(rateHz)}. ${why}`
      : `${perClock(segment, rateHz)}: too few to be sure of every edge, or that ${formatHz(seenHz, 3)} is no alias.`;
  const clockHz = Math.max(
    likelyClockHz ?? 0,
    clock.kind === 'aliased' && !likelyClockHz ? rateHz + seenHz : seenHz,
  );
  return makeFinding({
    ...doubt,
    headline: 'The capture is too slow for the pixel clock',
    message,
    advice: [faster(clockHz), ...(rivals ? [] : ['Probe HSYNC or DE too.'])],
  });
}

function whyUnread(
  { folding, tick: start }: Segment,
  clockHz: number,
  analyzer: Analyzer,
): Finding {
  const tick = folding?.lostAt ?? start;
  const place = analyzer.locate({ tick, endTick: tick + 1, signal: null });
  return makeFinding({
    ...ABOUT,
    status: 'inconclusive',
    headline: 'The video does not keep time throughout',
    message: `Some way after ${formatTime(place.timeNs ?? 0)} the clock or the raster stops or slips. At this rate the samples can be read only while both repeat, so part of the capture was not judged.`,
    places: [place],
    advice: [
      faster(clockHz),
      'If the host starts, stops or changes its mode there, leave that out with --from or --to.',
    ],
  });
}
