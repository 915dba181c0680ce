/** Cuts a small, marked sigrok session out of a capture. */
import { format, parse } from 'node:path';
import type { Writable } from 'node:stream';
import type { Capture, Span } from '../../captures/capture.ts';
import {
  type SigrokSession,
  writeSigrokSession,
} from '../../captures/formats/sigrok-session-writer.ts';
import { InputError } from '../../captures/input-error.ts';
import { type Excerpt, resample } from '../../captures/resample.ts';
import { analyze } from '../../decoders/analyze.ts';
import { formatCount, formatSampleRate, formatTime } from '../../decoders/measure/quantities.ts';
import type { Check, Report } from '../../decoders/report/report.ts';
import { resolveSignals, type SignalOptions } from '../../decoders/signals/resolve.ts';
import { checkDestinations, type Destination } from '../files/destinations.ts';
import { withCapture } from '../files/with-capture.ts';
import { print, STANDARD_STREAM, writeOutput } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { type AnalysisFlags, inputsOf } from '../options/analysis-options.ts';
import { pulseViewSetup } from '../reports/pulseview-markers.ts';
import { describePlace, explainedCauses, worstFirst } from '../reports/wording/checks.ts';
import type { ExitCode } from '../subcommand.ts';
import { withProgress } from '../terminal/progress.ts';
import { plain } from '../terminal/text.ts';

interface CutFlags extends AnalysisFlags {
  readonly output: string;
  readonly check?: string;
  readonly at?: number;
  readonly margin?: number;
}

interface Target {
  /** The marker channel's name. */
  readonly name: string;
  /** Of the first mark, around which the cut lies. */
  readonly description: string;
  /** Labels are short: PulseView draws them side by side, and shows the time itself. */
  readonly marks: readonly (Span & { readonly label: string })[];
}

/** Kept on each side of a short interval: some tens of clocks either way. */
const USUAL_MARGIN = { samples: 1000, simulatedNs: 2000 };
/** PulseView aborts on more than 64, and one is the marker. */
const MOST_CHANNELS = 63;

export async function cutCapture(
  [path]: readonly string[],
  flags: CutFlags,
  io: Io,
): Promise<ExitCode> {
  const { output } = flags;
  const piped = output === STANDARD_STREAM;
  const setupPath = format({ ...parse(output), base: undefined, ext: '.pvs' });
  const destinations: Destination[] = [{ flag: '--output', path: output, replaces: 'cut' }];
  if (!piped) destinations.push({ flag: 'the marker file', path: setupPath });

  return withCapture<ExitCode>(path, flags, async (capture) => {
    await checkDestinations(destinations, [path, ...capture.files, ...inputsOf(flags)]);
    const target =
      flags.at === undefined ? await findingIn(capture, flags, io) : momentIn(capture, flags.at);
    const kept = await channelsToKeep(capture, flags);
    const window = windowOf(target, capture, flags.margin);
    const excerpt = await resample(capture, kept, window, target.marks);
    if (!excerpt) {
      throw new InputError(
        `${capture.name} has nothing at ${target.description}.`,
        'See its length with "panelscope info", and give an earlier --at.',
      );
    }

    const { tickNs } = capture.timeBase;
    const session = sessionOf(capture, kept, excerpt, target.name);
    await writeOutput(output, (out: Writable) => writeSigrokSession(out, session), io);

    // With no rate, PulseView counts a sample as a second.
    const markers = target.marks
      .filter(({ tick }) => tick >= excerpt.tick && tick < excerpt.endTick)
      .map(({ tick, label }) => ({
        seconds: ((tick - excerpt.tick) * (tickNs ?? 1e9)) / 1e9,
        text: label,
      }));
    if (!piped) await writeOutput(setupPath, pulseViewSetup(markers), io);

    const lines = [
      `Cut around ${target.description}.`,
      ...describe(excerpt, tickNs, session.sampleRateHz),
      ...describeLeftOut(capture, kept),
      `The last channel, ${target.name}, is high over the place.`,
      ...(piped ? [] : [`Wrote ${output} and ${setupPath}: keep them together for PulseView.`]),
    ];
    await print(piped ? io.stderr : io.stdout, `${lines.map(plain).join('\n')}\n`);
    return 0;
  });
}

export function sessionOf(
  { timeBase: { tickNs }, channels }: Capture,
  kept: readonly number[],
  { step, samples }: Excerpt,
  markerName: string,
): SigrokSession {
  return {
    channelNames: [...kept.map((i) => channels[i].name), markerName],
    sampleRateHz: tickNs === null ? null : 1e9 / (tickNs * step),
    samples: [samples],
  };
}

/** All of them if they fit; otherwise those with roles, and then others in the file's order. */
export async function channelsToKeep(
  capture: Capture,
  { map, encoding }: SignalOptions,
): Promise<number[]> {
  const all = [...capture.channels.keys()];
  if (all.length <= MOST_CHANNELS) return all;
  const { wiring } = await resolveSignals(capture, { map, encoding });
  const withRoles = Object.values(wiring).sort((a, b) => a - b);
  return [...new Set([...withRoles, ...all])].slice(0, MOST_CHANNELS);
}

function describeLeftOut({ channels }: Capture, kept: readonly number[]): string[] {
  if (kept.length === channels.length) return [];
  return [
    `PulseView opens at most ${MOST_CHANNELS + 1} channels, so ${formatCount(channels.length - kept.length)} of ${formatCount(channels.length)} were left out. Those with roles come first; --map gives a channel one.`,
  ];
}

async function findingIn(capture: Capture, flags: CutFlags, io: Io): Promise<Target> {
  const report = await withProgress(capture.name, io, (onProgress) =>
    analyze(capture, { ...flags, onProgress }),
  );
  const { id, places } = chooseCheck(report, flags.check);
  const marks = places.map((place) => ({
    ...place,
    label: place.signal ? `${id}: ${place.signal.toUpperCase()}` : id,
  }));
  return { name: `!${id}`, description: `${id}: ${describePlace(places[0])}`, marks };
}

function chooseCheck(report: Report, id: string | undefined): Check {
  const inCauses = explainedCauses(report).flatMap((cause) =>
    cause.checks.map((i) => report.checks[i]),
  );
  const ranked = worstFirst(report.checks);
  const placed = [...inCauses, ...ranked].filter(({ places }) => places.length > 0);
  const chosen =
    id === undefined ? placed.at(0) : ranked.find((c) => c.id === id && placed.includes(c));
  if (chosen) return chosen;

  const asked = ranked.find((check) => check.id === id);
  const what = id === undefined ? 'no finding with a place' : `no place for ${id}`;
  const others = [...new Set(placed.map((check) => check.id))].join(', ');
  throw new InputError(
    `${report.capture.name} has ${what}${asked ? `, whose status is ${asked.status}` : ''}.`,
    others
      ? `Give --check one of ${others}, or give --at.`
      : `Give ${report.panel ? '' : '--panel, or '}a time with --at.`,
  );
}

function momentIn(capture: Capture, atNs: number): Target {
  const tick = ticksIn(capture, atNs, '--at');
  const label = formatTime(atNs, 9);
  return { name: '!here', description: label, marks: [{ tick, endTick: tick, label }] };
}

function windowOf({ marks: [first] }: Target, capture: Capture, marginNs?: number): Span {
  const { timeBase } = capture;
  const usual =
    timeBase.kind === 'exact' && timeBase.tickNs !== null
      ? USUAL_MARGIN.simulatedNs / timeBase.tickNs
      : USUAL_MARGIN.samples;
  const margin =
    marginNs === undefined
      ? Math.ceil(Math.max(usual, (first.endTick - first.tick) / 4))
      : ticksIn(capture, marginNs, '--margin');
  return { tick: Math.max(0, first.tick - margin), endTick: first.endTick + margin + 1 };
}

function ticksIn({ name, timeBase }: Capture, ns: number, flag: string): number {
  if (timeBase.tickNs !== null) return Math.round(ns / timeBase.tickNs);
  throw new InputError(`${flag} is a time, and ${name} has no sample rate.`, 'Give --samplerate.');
}

function describe(excerpt: Excerpt, tickNs: number | null, rateHz: number | null): string[] {
  const count = formatCount(excerpt.sampleCount, 'sample');
  if (tickNs === null || rateHz === null) {
    return [`It holds ${count}, from sample ${formatCount(excerpt.tick)} of the capture.`];
  }
  const from = formatTime(excerpt.tick * tickNs, 9);
  const lines = [`It holds ${count} at ${formatSampleRate(rateHz)}, from ${from} of the capture.`];
  if (excerpt.rounded)
    lines.push('Changes are rounded to that rate; a smaller --margin rounds less.');
  return lines;
}
