/** The options of a recording, and their values. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { rateOf } from '../../captures/quantities.ts';
import { ASSIGNMENTS, LIST, wholeNumber } from '../../decoders/options/values.ts';
import { duration, parserOf } from './parsers.ts';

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

export function addRecordingOptions(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--channels <channel,...>',
        'record these under their own names: D0..D7 (default: all)',
      )
        .argParser(parserOf(ASSIGNMENTS))
        .conflicts('map'),
    )
    .option('--threshold <volts>', 'the level between low and high: 1.65V', voltage)
    .option(
      '--duration <time>',
      'how long to record: 100ms; with DCLK in --map, chosen to suit the rate',
      duration,
    )
    .addOption(
      new Option('--samples <count>', 'or how many samples: 20M')
        .argParser(sampleCount)
        .conflicts('duration'),
    )
    .option(
      '--trigger <role=condition,...>',
      'wait for low, high, rising, falling or edge',
      triggers,
    )
    .option(
      '--pre-trigger <percent>',
      'how much of the capture precedes the trigger',
      parserOf(wholeNumber(0, 100)),
    )
    .option(
      '--timeout <time>',
      'give up after this long (default: 60s plus twice the duration)',
      duration,
    )
    .option(
      '--device-option <key=value>',
      'any other option of the device; may be repeated',
      deviceOptions,
    );
}

function triggers(text: string, earlier: readonly Trigger[] = []): Trigger[] {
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
function sampleCount(text: string): number {
  const count = rateOf(text);
  if (count !== null && Number.isInteger(count)) return count;
  throw new InvalidArgumentError('Give a whole number above zero, like 500000 or 20M.');
}

/** `1.65`, `1.65V` or `900mV`, in volts. */
function voltage(text: string): number {
  const match = /^(\d+(?:\.\d*)?|\.\d+)\s*(mv|v)?$/i.exec(text.trim());
  const volts = Number(match?.[1]) / (match?.at(2)?.length === 2 ? 1000 : 1);
  if (volts <= HIGHEST_THRESHOLD_VOLTS) return volts;
  throw new InvalidArgumentError(
    `Give half the I/O voltage, up to ${HIGHEST_THRESHOLD_VOLTS} V, like 1.65, 1.65V or 900mV.`,
  );
}

/** One option each time, since a value may hold commas. */
function deviceOptions(text: string, earlier: readonly string[] = []): string[] {
  if (!/^\w+(=|:|$)/.test(text))
    throw new InvalidArgumentError('Write it as for sigrok-cli’s -c, like clock_edge=falling.');
  const taken = Object.entries(OWN_FLAGS).find(([key]) =>
    new RegExp(`(^|:)${key}(=|$)`).test(text),
  );
  if (taken) throw new InvalidArgumentError(`Set ${taken[0]} with ${taken[1]}.`);
  return [...earlier, text];
}
