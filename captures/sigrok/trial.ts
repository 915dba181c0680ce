/**
 * A tiny capture ahead of the real one. sigrok-cli's binary output tells neither how wide a sample
 * is, nor where each channel lies, nor the rate that the driver chose; a session file tells all.
 */
import { statSync } from 'node:fs';
import type { Source } from '../formats/format.ts';
import { InputError } from '../input-error.ts';
import { rateOf } from '../quantities.ts';
import { ReadingLog } from '../reading-log.ts';
import type { ScratchFolder } from '../scratch-folder.ts';
import { readDirectory } from '../zip/directory.ts';
import { memberText, parseSettings, probesOf } from '../zip/settings-member.ts';
import type { SigrokCli } from './sigrok-cli.ts';

export interface Setup {
  readonly driver: string;
  /** The device's own names. sigrok-cli is never asked to rename: it mangles too many. */
  readonly channels: readonly string[];
  /** Without it, the device's own setting. */
  readonly sampleRateHz?: number;
}

/** How the device delivers a setup. */
export interface Delivery {
  readonly sampleRateHz: number;
  readonly unitSize: number;
  /** For each of the setup's channels, its bit in a sample. */
  readonly bits: readonly number[];
}

const TRIAL_SAMPLES = 4096;
const TIMEOUT_MS = 60_000;
const REMEDY =
  '"panelscope devices --driver DRIVER" lists its channels and rates. Fewer channels often allow a higher rate.';

/** Only integers: sigrok-cli reads 1.5M as 1. */
export function setupArguments({ driver, channels, sampleRateHz }: Setup): string[] {
  const rate =
    sampleRateHz === undefined ? [] : ['-c', `samplerate=${Math.max(1, Math.round(sampleRateHz))}`];
  return ['-d', driver, ...rate, '-C', channels.join(',')];
}

export async function trySetup(
  sigrok: SigrokCli,
  setup: Setup,
  scratch: ScratchFolder,
  signal?: AbortSignal,
): Promise<Delivery> {
  const path = scratch.path('trial.sr');
  const samples = Math.ceil(Math.min(TRIAL_SAMPLES, setup.sampleRateHz ?? Infinity));
  const args = [...setupArguments(setup), '--samples', String(samples), '-o', path];
  await sigrok.ask(`capture with ${setup.driver}`, REMEDY, args, { timeoutMs: TIMEOUT_MS, signal });
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (!size)
    throw new InputError(`${setup.driver} sent no samples in a short trial capture.`, REMEDY);

  const source: Source = {
    path,
    size,
    name: 'The trial capture',
    options: {},
    log: new ReadingLog(),
    scratchPath: (name) => scratch.path(name),
  };
  const metadata = await memberText(source, readDirectory(source).get('metadata'));
  const device = parseSettings(metadata).get('device 1') ?? new Map<string, string>();
  const probes = probesOf(device);
  const bits = setup.channels.map((channel) => {
    const probe = probes.find(({ name }) => name === channel);
    if (probe) return probe.number - 1;
    throw new InputError(
      `${channel} is not a logic channel of ${setup.driver}.`,
      'Name only logic channels in --channels.',
    );
  });
  const unitSize = Number(device.get('unitsize'));
  const sampleRateHz = rateOf(device.get('samplerate') ?? '') ?? setup.sampleRateHz;
  if (sampleRateHz !== undefined && bits.every((bit) => bit < unitSize * 8))
    return { sampleRateHz, unitSize, bits };
  throw new InputError(
    `${setup.driver} did not say at what rate, or in what form, it sends samples.`,
    'Give --samplerate, or capture with PulseView.',
  );
}
