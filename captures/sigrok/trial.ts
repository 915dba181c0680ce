/**
 * Tiny captures ahead of the real one. sigrok-cli's binary output tells neither where each channel
 * lies nor the rate that the driver chose. A session file tells both, but may pad its samples.
 */
import { closeSync, openSync, statSync } from 'node:fs';
import { InputError } from '../input-error.ts';
import { sourceAt } from '../open.ts';
import { rateOf } from '../quantities.ts';
import type { ScratchFolder } from '../scratch-folder.ts';
import { readDirectory } from '../zip/directory.ts';
import { memberText, parseSettings, probesOf, type Settings } from '../zip/settings-member.ts';
import { byteCountOf, sampleRanges } from './binary-output.ts';
import type { Device } from './devices.ts';
import { Refusal, type SigrokCli } from './sigrok-cli.ts';

export interface DeviceSetup {
  readonly device: Device;
  /** The device's own names. sigrok-cli is never asked to rename: it mangles too many. */
  readonly channels: readonly string[];
  /** Each `key=value`. A device forgets them between runs, so every run passes them all. */
  readonly options: readonly string[];
}

/** How the device delivers a setup. */
export interface Delivery {
  /** The rate to ask for, and the one that it then samples at. */
  readonly askedHz: number | undefined;
  readonly sampleRateHz: number;
  readonly unitSize: number;
  /** For each of the setup's channels, its bit in a sample. */
  readonly bits: readonly number[];
  /** It cannot count samples, and runs until it is told to stop. */
  readonly isContinuous: boolean;
}

export interface Tools {
  readonly sigrok: SigrokCli;
  readonly scratch: ScratchFolder;
  readonly signal?: AbortSignal;
}

/** A prime, so that a driver which rounds it up to whole packets cannot seem to send wider samples. */
const TRIAL_SAMPLES = 4093;
const TIMEOUT_MS = 60_000;
const NO_SAMPLE_LIMIT = /sample limit|limit_samples/;
const REMEDY =
  '"panelscope devices --driver DRIVER" lists its channels and rates, and "sigrok-cli -d DRIVER --show" its options. Fewer channels often allow a higher rate.';

/** Only integers: sigrok-cli reads 1.5M as 1. */
export function setupArguments(
  { device, channels, options }: DeviceSetup,
  hz: number | undefined,
): string[] {
  const rate = hz === undefined ? [] : [`samplerate=${Math.max(1, Math.round(hz))}`];
  const settings = [...rate, ...options].flatMap((option) => ['-c', option]);
  return ['-d', device.driver, ...settings, '-C', channels.join(',')];
}

/** At the first of `rates` that the device takes; with none, at its own. */
export async function trySetup(
  tools: Tools,
  setup: DeviceSetup,
  rates: readonly number[],
): Promise<Delivery> {
  const askedHz = rates.at(0);
  try {
    return await tryRate(tools, setup, askedHz);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (NO_SAMPLE_LIMIT.test(error.problem)) return continuousDelivery(setup, askedHz);
    if (rates.length < 2) throw error;
    return trySetup(tools, setup, rates.slice(1));
  }
}

async function tryRate(
  tools: Tools,
  setup: DeviceSetup,
  askedHz: number | undefined,
): Promise<Delivery> {
  const { sigrok, scratch, signal } = tools;
  const { driver } = setup.device;
  const samples = Math.ceil(Math.min(TRIAL_SAMPLES, askedHz ?? Infinity));
  const args = [...setupArguments(setup, askedHz), '--samples', String(samples)];
  const run = (output: string[], outputFile?: number): Promise<string> =>
    sigrok.ask(`capture with ${driver}`, REMEDY, [...args, ...output], {
      timeoutMs: TIMEOUT_MS,
      signal,
      outputFile,
    });

  const sessionPath = scratch.path('trial.sr');
  await run(['-o', sessionPath]);
  const session = await sessionSettings(sessionPath, scratch, driver);
  const bits = bitsIn(session, setup);

  const binaryPath = scratch.path('trial.bin');
  const outputFile = openSync(binaryPath, 'w');
  await run(['-O', 'binary'], outputFile).finally(() => {
    closeSync(outputFile);
  });
  const width = byteCountOf(sampleRanges(binaryPath, false)) / samples;
  // Some drivers send more samples than they were asked for.
  const unitSize = Number.isInteger(width)
    ? width
    : Math.min(Math.floor(width), Number(session.get('unitsize')));
  const sampleRateHz = rateOf(session.get('samplerate') ?? '') ?? askedHz;
  if (sampleRateHz === undefined || !bits.every((bit) => bit < unitSize * 8))
    throw unknownForm(driver);
  return { askedHz, sampleRateHz, unitSize, bits, isContinuous: false };
}

/** No trial can be made of a set length. saleae-logic-pro always sends all its channels' bits. */
function continuousDelivery(
  { device, channels }: DeviceSetup,
  askedHz: number | undefined,
): Delivery {
  if (askedHz === undefined) throw unknownForm(device.driver);
  return {
    askedHz,
    sampleRateHz: askedHz,
    unitSize: Math.ceil(device.channels.length / 8),
    bits: channels.map((channel) => device.channels.indexOf(channel)),
    isContinuous: true,
  };
}

async function sessionSettings(
  path: string,
  scratch: ScratchFolder,
  driver: string,
): Promise<Settings> {
  if (!statSync(path, { throwIfNoEntry: false })?.size)
    throw new Refusal(`${driver} sent no samples in a short trial capture.`, REMEDY);
  const source = await sourceAt(path, {}, scratch);
  const metadata = await memberText(source, readDirectory(source).get('metadata'));
  return parseSettings(metadata).get('device 1') ?? new Map<string, string>();
}

function bitsIn(session: Settings, { device, channels }: DeviceSetup): number[] {
  const probes = probesOf(session);
  return channels.map((channel) => {
    const probe = probes.find(({ name }) => name === channel);
    if (probe) return probe.number - 1;
    throw new InputError(
      `${channel} is not a logic channel of ${device.driver}.`,
      'Name only logic channels in --channels.',
    );
  });
}

function unknownForm(driver: string): InputError {
  return new InputError(
    `${driver} did not say at what rate, or in what form, it sends samples.`,
    'Give --samplerate, or capture with PulseView.',
  );
}
