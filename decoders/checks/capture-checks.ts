/** Blames the capture before the board: is it whole, fast enough, and of the right pins? */
import type { Capture } from '../../captures/capture.ts';
import { formatHz, formatNumber, formatSampleRate } from '../measure/quantities.ts';
import { PARAMETERS } from '../panels/parameters.ts';
import type { VideoMeasurements } from '../raster/video-measurements.ts';
import { bitOf, isLane, type Role } from '../signals/roles.ts';
import { isUndersampled } from '../video/wire-format.ts';
import { usualRateAbove } from './advice.ts';
import type { Bench } from './bench.ts';
import { makeCheck } from './check.ts';
import type { Finding } from './finding.ts';

/** Enough to count clocks safely, and for averaging to work. */
export const ADVISED_SAMPLES_PER_CLOCK = 3.5;

const VIDEO_VERDICTS = [
  'clock.frequency',
  'data.setup',
  'data.hold',
  'h.period',
  'h.back_porch',
  'v.period',
  'v.back_porch',
] as const;

/** In place of the video checks of a capture that cannot bear them. */
export function undecidedVideo(): Finding[] {
  return VIDEO_VERDICTS.map((parameter) => {
    const { check: id, title } = PARAMETERS[parameter];
    const message = `${title} cannot be judged at this sample rate.`;
    return makeCheck({ id, title, status: 'inconclusive', message, count: 0 });
  });
}

/** `likelyClockHz` is what the panel's mode typically runs at. */
export function checkSampleRate(
  video: VideoMeasurements,
  likelyClockHz: number | null,
  bench: Bench,
): Finding[] {
  const { tickNs, kind } = bench.timeBase;
  const about = { id: 'capture.samplerate', title: 'Sample rate', signals: ['dclk'] };
  if (kind === 'unknown-rate') {
    const message = 'The capture does not state its sample rate, so nothing is measured in time.';
    return [
      makeCheck({
        ...about,
        signals: [],
        status: 'inconclusive',
        message,
        advice: ['Give the rate with --samplerate.'],
      }),
    ];
  }
  const runs = video.significantRuns;
  const run =
    runs.find(({ format }) => isUndersampled(format, bench.timeBase)) ??
    runs.findLast(({ timing }) => timing);
  if (!run || kind !== 'sampled') return [];
  const { clock } = run.format;
  const [rateHz, seenHz] = [1e9 / tickNs, 1e9 / tickNs / clock.periodTicks];
  const perClock = `${formatSampleRate(rateHz)} gives ${formatNumber(clock.periodTicks, 2)} samples a clock`;
  if (!isUndersampled(run.format, bench.timeBase))
    return [makeCheck({ ...about, status: 'pass', message: `${perClock}.` })];

  const message =
    clock.kind === 'aliased'
      ? `DCLK seems to run at ${formatHz(seenHz, 3)}, but that is an alias: the real clock is too fast for ${formatSampleRate(rateHz)}.`
      : `${perClock}: too few to be sure of every edge, or that ${formatHz(seenHz, 3)} is no alias.`;
  const clockHz = Math.max(
    likelyClockHz ?? 0,
    clock.kind === 'aliased' && !likelyClockHz ? rateHz + seenHz : seenHz,
  );
  const advice = [
    `Capture at ${usualRateAbove(ADVISED_SAMPLES_PER_CLOCK * clockHz)} or more, with fewer channels if the analyzer needs that.`,
  ];
  return [
    {
      ...makeCheck({ ...about, status: 'inconclusive', message, advice }),
      headline: 'The capture is too slow for the pixel clock',
    },
  ];
}

export interface Activity {
  readonly roles: readonly Role[];
  readonly edgesByBit: readonly number[];
  readonly video: VideoMeasurements;
  readonly transfers: number;
}

export function checkSignals({ roles, edgesByBit, video, transfers }: Activity): Finding[] {
  const about = { id: 'capture.signals', title: 'Signals' };
  const doubt = (
    headline: string,
    message: string,
    advice: string,
    signals: string[] = [],
  ): Finding[] => [
    {
      ...makeCheck({ ...about, status: 'inconclusive', message, signals, advice: [advice] }),
      headline,
    },
  ];
  const videoRoles = roles.filter(
    (role) => isLane(role) || ['dclk', 'hsync', 'vsync', 'de'].includes(role),
  );
  const dead = videoRoles.filter((role) => !isLane(role) && edgesByBit[bitOf(role)] < 2);
  const names = (list: readonly Role[]): string =>
    new Intl.ListFormat('en-GB').format(list.map((role) => role.toUpperCase()));
  const checkProbes =
    'Check the probes and --map; if they are right, the host is not driving them.';
  if (video.runs.some(({ format }) => format.clock.kind === 'aliased')) return [];

  if (video.stretches.length === 0 && (videoRoles.length > 0 || transfers === 0)) {
    const why =
      dead.length > 0
        ? `${names(dead)} never ${dead.length > 1 ? 'pulse' : 'pulses'}`
        : 'no channel pulses like HSYNC or DE, and the data holds no BT.656 codes';
    const advice =
      dead.length > 0
        ? checkProbes
        : 'If this is a video bus, probe its syncs or DE, and name the channels with --map.';
    return doubt('No video found', `No video was found: ${why}.`, advice, dead);
  }
  const framing = video.stretches.at(0)?.scene.run.format.framing;
  const needed = dead.filter((role) => role === 'dclk' || (role === 'vsync' && framing === 'sync'));
  const isShort =
    video.stretches.length > 0 &&
    video.stretches.every(({ completeFields }) => completeFields === 0);
  const lines = video.stretches.reduce((sum, { lineClocks }) => sum + lineClocks.count, 0);
  if (needed.includes('dclk') || (needed.length > 0 && lines > 1200)) {
    return doubt(
      `${names(needed)} is missing`,
      `${names(needed)} never pulses, though lines go by.`,
      checkProbes,
      needed,
    );
  }
  if (isShort) {
    const hasVsync = framing !== 'sync' || roles.includes('vsync');
    const advice = hasVsync
      ? 'Capture at least two field periods: 40 ms for television timing.'
      : 'Probe VSYNC too.';
    return doubt(
      'No complete field',
      `The capture holds ${lines} whole lines, but no field from start to end.`,
      advice,
    );
  }
  const found = [video.stretches.length > 0 && 'video', transfers > 0 && 'serial traffic'].filter(
    Boolean,
  );
  return [
    makeCheck({
      ...about,
      status: 'pass',
      signals: [...roles],
      message: `The probed pins carry ${found.join(' and ')}.`,
    }),
  ];
}

export function checkWholeness({ damage }: Capture): Finding[] {
  if (damage === null) return [];
  const advice = ['Save or copy the capture again. What came before the damage was analyzed.'];
  const check = makeCheck({
    id: 'capture.partial',
    title: 'Capture file',
    status: 'inconclusive',
    message: damage,
    advice,
  });
  return [{ ...check, headline: 'The capture is cut off or damaged' }];
}
