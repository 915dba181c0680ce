/** Turns the text after a flag into its value. Commander names the flag when one of these throws. */
import { InvalidArgumentError } from 'commander';
import { InputError } from '../../captures/input-error.ts';
import { TIME, type ValueKind } from '../../decoders/options/values.ts';

export function parserOf<Value>(kind: ValueKind<Value>): ValueKind<Value>['parse'] {
  return (text, earlier) => {
    try {
      return kind.parse(text, earlier);
    } catch (error) {
      throw error instanceof InputError ? new InvalidArgumentError(error.remedy) : error;
    }
  };
}

/** `1.5ms` or `20ns`, in nanoseconds. */
export const duration = parserOf(TIME);

/** A path to write to. */
export function outputPath(text: string): string {
  if (text.startsWith('--'))
    throw new InvalidArgumentError('It needs a path before the next flag.');
  return text === '/dev/stdout' ? '-' : text;
}
