/** The values of the options that only `capture` has. */
import { InvalidArgumentError } from 'commander';
import { rateOf } from '../../captures/quantities.ts';
import { LIST } from '../../decoders/options/values.ts';

/** Each condition, and sigrok's letter for it. Either may be given. */
export const TRIGGER_LETTERS = { low: '0', high: '1', rising: 'r', falling: 'f', edge: 'e' };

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
