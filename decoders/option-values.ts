/** The kinds of value that options take, and how each is spelt on a command line. */
import { InputError } from '../captures/input-error.ts';
import { parseDurationNs, parseRate } from '../captures/quantities.ts';

export interface ValueKind<Value> {
  /** `earlier` is from the same flag, if it is repeated. */
  readonly parse: (text: string, earlier?: Value) => Value;
  /** The reverse of `parse`, where `String` will not do. */
  readonly write?: (value: Value) => string;
  readonly mayNameFile?: boolean;
}

export const SWITCH: ValueKind<boolean> = { parse: () => true };
export const TEXT: ValueKind<string> = { parse: (text) => text };
export const TEXT_OR_FILE: ValueKind<string> = { ...TEXT, mayNameFile: true };
export const RATE: ValueKind<number> = { parse: parseRate };
export const TIME: ValueKind<number> = { parse: parseDurationNs, write: (ns) => `${ns}ns` };

export const ASSIGNMENTS: ValueKind<string> = {
  ...TEXT,
  parse: (text, earlier) => (earlier === undefined ? text : `${earlier},${text}`),
};

export const LIST: ValueKind<readonly string[]> = {
  parse: (text, earlier = []) => [...earlier, ...itemsOf(text)],
};

export function itemsOf(text: string): string[] {
  return text.split(',').flatMap((item) => item.trim() || []);
}

export function wholeNumber(min: number, max: number): ValueKind<number> {
  const remedy = `Give a whole number from ${min} to ${max}.`;
  const isInRange = (n: number): boolean => n >= min && n <= max;
  return {
    parse: (text) => (/^\d+$/.test(text) && isInRange(+text) ? +text : refuse(text, remedy)),
  };
}

/** A command line may give it in any letter case. */
export function oneOf<const Choice extends string>(choices: readonly Choice[]): ValueKind<Choice> {
  const remedy = `Give one of ${choices.join(', ')}.`;
  return {
    parse: (text) =>
      choices.find((choice) => choice.toLowerCase() === text.toLowerCase()) ?? refuse(text, remedy),
  };
}

function refuse(text: string, remedy: string): never {
  throw new InputError(`"${text}" is not valid.`, remedy);
}
