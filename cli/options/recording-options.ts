/** The values of the options that only `capture` has. */
import { InvalidArgumentError } from 'commander';
import { rateOf } from '../../captures/quantities.ts';
import { LIST } from '../../decoders/options/values.ts';

/** Each condition, and sigrok's letter for it. Either may be given. */
export const TRIGGER_LETTERS = { low: '0', high: '1', rising: 'r', falling: 'f', edge: 'e' };

/** The highest that any analyzer offers. */
const HIGHEST_THRESHOLD_VOLTS = 5;

/** The device options on which the saved file's rate and length depend, and their flags. */
const OWN_FLAGS = {
  samplerate: '--samplerate',
  limit_samples: '--samples',
  limit_time: '--duration',
};

export interface Trigger {
  /** A role, or a channel of the device. */
  readonly signal: string;
  readonly match: string;
}

export function triggers(text: string, earlier: readonly Trigger[] = []): Trigger[] {
  const added = LIST.parse(text).map((entry) => {
    const [signal, condition = ''] = entry.split('=').map((part) => part.trim());
    const match = Object.entries(TRIGGER_LETTERS).find((spellings) =>
      spellings.includes(condition.toLowerCase()),
    );
    if (match) return { signal, match: match[1] };
    throw new InvalidArgumentError(
      `Write it like cs=falling, with one of ${Object.keys(TRIGGER_LETTERS).join(', ')}.`,
    );
  });
  return [...earlier, ...added];
}

/** `20000000`, `20M` or `2e7`. */
export function sampleCount(text: string): number {
  const count = rateOf(text);
  if (count !== null && Number.isInteger(count)) return count;
  throw new InvalidArgumentError('Give a whole number above zero, like 500000 or 20M.');
}

/** `1.65`, `1.65V` or `900mV`, in volts. */
export function voltage(text: string): number {
  const match = /^(\d+(?:\.\d*)?|\.\d+)\s*(mv|v)?$/i.exec(text.trim());
  const volts = Number(match?.[1]) / (match?.at(2)?.length === 2 ? 1000 : 1);
  if (volts <= HIGHEST_THRESHOLD_VOLTS) return volts;
  throw new InvalidArgumentError(
    `Give half the I/O voltage, up to ${HIGHEST_THRESHOLD_VOLTS} V, like 1.65, 1.65V or 900mV.`,
  );
}

/** One option each time, since a value may hold commas. */
export function deviceOptions(text: string, earlier: readonly string[] = []): string[] {
  if (!/^\w+(=|:|$)/.test(text))
    throw new InvalidArgumentError('Write it as for sigrok-cli’s -c, like clock_edge=falling.');
  const taken = Object.entries(OWN_FLAGS).find(([key]) =>
    new RegExp(`(^|:)${key}(=|$)`).test(text),
  );
  if (taken) throw new InvalidArgumentError(`Set ${taken[0]} with ${taken[1]}.`);
  return [...earlier, text];
}
