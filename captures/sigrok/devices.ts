/** Asks sigrok-cli which analyzers are connected, and what they offer. */
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../input-error.ts';
import type { Exit, SigrokCli } from './sigrok-cli.ts';

export interface Device {
  /** What `--driver` takes to reach it. */
  readonly driver: string;
  readonly description: string;
  /** Analog ones too: the listing does not tell them apart. */
  readonly channels: readonly string[];
}

export interface Abilities {
  /** As sigrok words them: each rate, or one range. */
  readonly sampleRates: readonly string[];
  /** sigrok's letters: 0, 1, r, f, e. */
  readonly triggers: readonly string[];
  /** In volts, each the highest low and the lowest high. Null where it cannot be set. */
  readonly thresholds: readonly (readonly [number, number])[] | null;
}

const TIMEOUT_MS = 60_000;
/** A first scan loads an FX2's firmware, and it then leaves the bus for up to three seconds. */
const RETURN_TO_BUS = { tries: 8, waitMs: 500 };
const DEVICE_LINE = /^(\S+) - (.*?) ?with \d+ channels?: ?(.*)$/gm;
export const DRIVER_REMEDY =
  'Check the cable, and close any program that holds the analyzer. "sigrok-cli -L" lists the drivers.';

export async function scanDevices(
  sigrok: SigrokCli,
  driver?: string,
  signal?: AbortSignal,
): Promise<Device[]> {
  const args = [...(driver === undefined ? [] : ['-d', driver]), '--scan'];
  const listing = await sigrok.ask('scan for devices', DRIVER_REMEDY, args, {
    timeoutMs: TIMEOUT_MS,
    signal,
  });
  return [...listing.matchAll(DEVICE_LINE)].map((match) => ({
    driver: match[1],
    description: match[2],
    // A few drivers have a space in their names: "Pod 1".
    channels: match[3].match(/[A-Za-z]+ \d+(?= |$)|\S+/g) ?? [],
  }));
}

export async function findDevice(
  sigrok: SigrokCli,
  driver: string,
  signal?: AbortSignal,
): Promise<Device> {
  const devices = await scanDevices(sigrok, driver, signal);
  if (devices.length === 1) return { ...devices[0], driver };
  throw devices.length === 0
    ? new InputError(`The driver ${driver} finds no device.`, DRIVER_REMEDY)
    : new InputError(
        `The driver ${driver} finds ${devices.length} devices.`,
        `Give --driver as one of ${devices.map((device) => device.driver).join(', ')}.`,
      );
}

/** The listing does not tell logic from analog channels and generator outputs, but their names do. */
export function logicChannelsOf({ channels }: Device): string[] {
  const numbered = channels.filter((name) => /^D\d+$/.test(name));
  return numbered.length > 0 ? numbered : channels.filter((name) => !/^PWM\d/.test(name));
}

/** Of a device that a scan has found. Null where it will not say, as when another program holds it. */
export async function abilitiesOf(
  sigrok: SigrokCli,
  driver: string,
  signal?: AbortSignal,
): Promise<Abilities | null> {
  const show = (): Promise<Exit> =>
    sigrok.run(['-d', driver, '--show'], { timeoutMs: TIMEOUT_MS, signal });
  let outcome = await show();
  for (let i = 0; i < RETURN_TO_BUS.tries && outcome.complaint.includes('No devices found'); i++) {
    await sleep(RETURN_TO_BUS.waitMs);
    outcome = await show();
  }
  const { ending, stdout } = outcome;
  if (ending !== 'finished') return null;
  const range = /^\s*samplerate \((.*)\)/m.exec(stdout)?.[1];
  const listed = /supported samplerates:((?:\s+[\d.]+ ?[kMG]?Hz.*)*)/.exec(stdout)?.[1];
  const thresholds = /^\s*voltage_threshold\b(.*)/m.exec(stdout)?.[1];
  return {
    sampleRates: range === undefined ? (listed?.match(/[\d.]+ ?[kMG]?Hz/g) ?? []) : [range],
    triggers: /Supported triggers:(.*)/.exec(stdout)?.[1].match(/\S/g) ?? [],
    thresholds:
      thresholds === undefined
        ? null
        : [...thresholds.matchAll(/(-?[\d.]+)-(-?[\d.]+)/g)].map(([, low, high]) => [
            Number(low),
            Number(high),
          ]),
  };
}
