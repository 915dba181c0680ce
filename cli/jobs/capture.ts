/** Records from an analyzer, saves what arrived, and analyzes it if asked. */
import { writeSigrokSession } from '../../captures/formats/sigrok-session-writer.ts';
import { InputError } from '../../captures/input-error.ts';
import { ScratchFolder } from '../../captures/scratch-folder.ts';
import { findDevice } from '../../captures/sigrok/devices.ts';
import { record, type Recorded } from '../../captures/sigrok/record.ts';
import { SigrokCli } from '../../captures/sigrok/sigrok-cli.ts';
import { STOP_SIGNALS } from '../../captures/temporary.ts';
import { formatCount, formatSampleRate, formatTime } from '../../decoders/measure/quantities.ts';
import { loadPanel } from '../../decoders/panels/load.ts';
import { printFailure } from '../failure.ts';
import { checkDestinations } from '../files/destinations.ts';
import { print, STANDARD_STREAM, writeOutput } from '../files/write-output.ts';
import type { Io } from '../io.ts';
import { inputsOf } from '../options/analysis-options.ts';
import type { Trigger } from '../options/recording-options.ts';
import type { ExitCode } from '../subcommand.ts';
import { withProgress } from '../terminal/progress.ts';
import { plain } from '../terminal/text.ts';
import { analyzeCaptures, destinationsOf } from './analyze.ts';
import type { AnalyzeFlags } from './batch.ts';
import {
  type Probe,
  probesFor,
  savedName,
  suitableLengthNs,
  triggerChannel,
} from './capture-plan.ts';
import { type DeviceFlags, setUpDevice } from './capture-setup.ts';

export interface LiveFlags extends AnalyzeFlags, DeviceFlags {
  readonly driver: string;
  readonly output: string;
  readonly channels?: string;
  readonly duration?: number;
  readonly samples?: number;
  readonly trigger?: readonly Trigger[];
  readonly preTrigger?: number;
  readonly timeout?: number;
}

const PATIENCE_MS = 60_000;

export async function captureLive(_: unknown, flags: LiveFlags, io: Io): Promise<ExitCode> {
  const { output } = flags;
  const reports = destinationsOf(flags);
  const willAnalyze = flags.panel !== undefined || reports.length > 0;
  if (willAnalyze && output === STANDARD_STREAM) {
    throw new InputError(
      'A capture sent to standard output cannot be analyzed too.',
      'Give --output a file.',
    );
  }
  await checkDestinations(
    [{ flag: '--output', path: output, replaces: 'recording' }, ...reports],
    inputsOf(flags),
  );

  const { probes, shortfall } = await untilStopped((signal, scratch) =>
    recordAndSave(flags, io, signal, scratch),
  );
  if (shortfall) printFailure(shortfall, io);
  if (!willAnalyze) return shortfall ? 2 : 0;
  const exitCode = await analyzeCaptures([output], flagsForRecording(flags, probes), io);
  return shortfall ? 2 : exitCode;
}

/** The file has its own rate and names; those in the flags were the device's. */
export function flagsForRecording(flags: AnalyzeFlags, probes: readonly Probe[]): AnalyzeFlags {
  const map = probes
    .flatMap((probe) => (probe.role ? [`${probe.role}=${savedName(probe)}`] : []))
    .join(',');
  const unset = { sampleRateHz: undefined, rawWidth: undefined, inputFormat: undefined };
  return { ...flags, ...unset, map: map || undefined };
}

/** While `work` runs, Ctrl-C only asks it to stop, so that it can save what it has. */
export async function untilStopped<Result>(
  work: (signal: AbortSignal, scratch: ScratchFolder) => Promise<Result>,
): Promise<Result> {
  const stop = new AbortController();
  const scratch = new ScratchFolder();
  const abort = (): void => {
    stop.abort();
  };
  for (const name of STOP_SIGNALS) process.on(name, abort);
  try {
    return await work(stop.signal, scratch);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, abort);
    scratch.remove();
  }
}

export async function recordAndSave(
  flags: LiveFlags,
  io: Io,
  signal: AbortSignal,
  scratch: ScratchFolder,
  savedAs = flags.output,
): Promise<{ probes: Probe[]; shortfall: InputError | null }> {
  const say = (text: string): Promise<void> => print(io.stderr, `${plain(text)}\n`);
  const panel = flags.panel === undefined ? null : await loadPanel(flags.panel);
  const sigrok = new SigrokCli(flags.sigrokCli, io.env);
  const tools = { sigrok, scratch, signal };
  const device = await findDevice(sigrok, flags.driver, signal);
  const probes = probesFor(device, flags);
  const triggers = (flags.trigger ?? []).map(({ signal, match }) => ({
    channel: triggerChannel(probes, signal),
    match,
  }));
  const hasLength = Boolean(flags.duration) || flags.samples !== undefined;
  if (!hasLength && !probes.some(({ role }) => role === 'dclk')) {
    throw new InputError(
      'The capture needs a length.',
      'Give --duration or --samples, or name DCLK in --map so that one can be chosen for video.',
    );
  }
  const { setup, delivery, remarks } = await setUpDevice(tools, { device, probes, panel }, flags);
  const { sampleRateHz } = delivery;
  for (const remark of remarks) await say(remark);
  const lengthNs = hasLength ? (flags.duration ?? 0) : suitableLengthNs(sampleRateHz);
  if (!hasLength)
    await say(`Recording ${formatTime(lengthNs)}; --duration chooses another length.`);
  if (triggers.length > 0) await say('Waiting for the trigger. Ctrl-C stops.');

  const samples = flags.samples ?? Math.max(1, Math.round((lengthNs * sampleRateHz) / 1e9));
  const timeoutMs =
    flags.timeout === undefined
      ? PATIENCE_MS + (2000 * samples) / sampleRateHz
      : flags.timeout / 1e6;
  const recorded = await withProgress('recording', io, (onProgress) =>
    record(tools, setup, delivery, {
      samples,
      triggers,
      preTriggerPercent: flags.preTrigger,
      timeoutMs,
      onProgress,
    }),
  );
  const shortfall = shortfallOf(recorded, samples, triggers.length > 0);
  if (shortfall && recorded.sampleCount === 0) throw shortfall;

  const session = { channelNames: probes.map(savedName), sampleRateHz, samples: recorded.samples };
  await writeOutput(flags.output, (out) => writeSigrokSession(out, session), io);
  const length = formatTime((recorded.sampleCount / sampleRateHz) * 1e9);
  const saved = `Saved ${savedAs}: ${length}, ${formatCount(recorded.sampleCount, 'sample')} of ${formatCount(probes.length, 'channel')} at ${formatSampleRate(sampleRateHz)}.`;
  await say(saved);
  if (!shortfall && recorded.complaint)
    await say(`warning: sigrok-cli said: ${recorded.complaint}`);
  return { probes, shortfall };
}

function shortfallOf(
  { sampleCount, ending, complaint }: Recorded,
  wanted: number,
  hasTrigger: boolean,
): InputError | null {
  if (sampleCount === wanted) return null;
  const overrun =
    'Lower the rate, record fewer channels, give the analyzer a USB port of its own, and check the space for temporary files.';
  const neverFired =
    hasTrigger &&
    sampleCount === 0 &&
    'Check that the trigger condition occurs, or give a longer --timeout.';
  const [cause, remedy] = {
    finished: ['the device stopped sending', neverFired || overrun],
    failed: [
      'sigrok-cli failed',
      'Check the options against "panelscope devices --driver DRIVER".',
    ],
    'timed out': ['it timed out', neverFired || 'Give a longer --timeout.'],
    interrupted: ['it was interrupted', 'Run it again for the whole length.'],
  }[ending];
  const got =
    sampleCount === 0
      ? 'No samples arrived'
      : `The capture is short: only ${formatCount(sampleCount)} of ${formatCount(wanted, 'sample')} arrived`;
  return new InputError(
    `${got} before ${cause}.${complaint && ` sigrok-cli said: ${complaint}`}`,
    remedy,
  );
}
