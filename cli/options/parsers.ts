/** Turns the text after a flag into its value. Commander names the flag when one of these throws. */
import { InvalidArgumentError } from 'commander';
import { InputError } from '../../captures/input-error.ts';
import { parseDurationNs, parseRate } from '../../captures/quantities.ts';

type Parser<Value> = (text: string) => Value;

/** Adapts a function that throws InputError. */
function parserOf<Value>(parse: Parser<Value>): Parser<Value> {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw error instanceof InputError ? new InvalidArgumentError(error.remedy) : error;
    }
  };
}

/** `200M`, `200MHz` or `2e8`, in hertz. */
export const rate = parserOf((text) => parseRate(text));

/** `1.5ms` or `20ns`, in nanoseconds. */
export const duration = parserOf((text) => parseDurationNs(text));

export function wholeNumber(min: number, max: number): Parser<number> {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** One of the choices, in any letter case. */
export function oneOf<Choice extends string>(choices: readonly Choice[]): Parser<Choice> {
  return (text) => {
    const choice = choices.find((known) => known.toLowerCase() === text.toLowerCase());
    if (choice === undefined) throw new InvalidArgumentError(`Give one of ${choices.join(', ')}.`);
    return choice;
  };
}

/** A path to write to. */
export function outputPath(text: string): string {
  if (text.startsWith('--'))
    throw new InvalidArgumentError('It needs a path before the next flag.');
  return text === '/dev/stdout' ? '-' : text;
}

/** Values separated by commas. A repeated flag adds to them. */
export function list(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(',').flatMap((item) => item.trim() || [])];
}
