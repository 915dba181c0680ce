/** The kinds of value that options take, from a program and on a command line. */
import { InputError } from '../../captures/input-error.ts';
import { isUsableRate, parseDurationNs, parseRate } from '../../captures/quantities.ts';
import { parseGlass } from './glass-option.ts';

export interface ValueKind<Value> {
  readonly accepts: (value: unknown) => boolean;
  /** Completes "Give …". */
  readonly expected: string;
  /** `earlier` is from the same flag, if it is repeated. */
  readonly parse: (text: string, earlier?: Value) => Value;
  /** The reverse of `parse`, where `String` will not do. Empty leaves the flag out. */
  readonly write?: (value: Value) => string;
  /** Matches each part of its text that may name a file. */
  readonly paths?: RegExp;
}

export const SWITCH: ValueKind<boolean> = {
  accepts: (value) => typeof value === 'boolean',
  expected: 'true or false',
  parse: () => true,
};

export const TEXT: ValueKind<string> = {
  accepts: (value) => typeof value === 'string',
  expected: 'a string, as it would follow the flag',
  parse: (text) => text,
};

export const TEXT_OR_FILE = { ...TEXT, paths: /.+/gs };

/** `FILE` or `FILE:NAME`. */
export const FILE_AND_NAME = { ...TEXT, paths: /^.+?(?=:[^:\\/]*$|$)/gs };

export const PANEL: ValueKind<string> = {
  ...TEXT_OR_FILE,
  accepts: (value) =>
    TEXT.accepts(value) || ['modes', 'limits'].every((key) => key in Object(value)),
  expected: 'a built-in id, the path of a profile, or what loadPanel resolves to',
};

export const GLASS: ValueKind<string> = {
  accepts: (text) => typeof text === 'string' && parseGlass(text) !== null,
  expected: 'a size, and perhaps an offset and traits: 240x240, or 135x240+52+40,bgr,inverted',
  parse: (text) => (GLASS.accepts(text) ? text : refuse(text, GLASS.expected)),
};

export const ASSIGNMENTS: ValueKind<string> = {
  ...TEXT,
  parse: (text, earlier) => (earlier === undefined ? text : `${earlier},${text}`),
};

export const LIST: ValueKind<readonly string[]> = {
  accepts: (value) => Array.isArray(value) && value.every(TEXT.accepts),
  expected: 'an array of strings',
  parse: (text, earlier = []) => [
    ...earlier,
    ...text.split(',').flatMap((item) => item.trim() || []),
  ],
};

export const FILES = { ...LIST, paths: /[^,]+/g };

export const RATE: ValueKind<number> = {
  accepts: (hz) => typeof hz === 'number' && isUsableRate(hz),
  expected: 'a number of hertz, above zero',
  parse: parseRate,
};

export const TIME: ValueKind<number> = {
  accepts: (ns) => typeof ns === 'number' && ns >= 0 && ns < Infinity,
  expected: 'a number of nanoseconds, zero or more',
  parse: parseDurationNs,
  write: (ns) => `${ns}ns`,
};

export const END_TIME: ValueKind<number> = {
  ...TIME,
  accepts: (ns) => ns === Infinity || TIME.accepts(ns),
  write: (ns) => (ns === Infinity ? '' : `${ns}ns`),
};

export function wholeNumber(min: number, max: number): ValueKind<number> {
  const expected = `a whole number from ${min} to ${max}`;
  const accepts = (n: unknown): boolean =>
    Number.isInteger(n) && Number(n) >= min && Number(n) <= max;
  const parse = (text: string): number =>
    /^\d+$/.test(text) && accepts(Number(text)) ? Number(text) : refuse(text, expected);
  return { accepts, expected, parse };
}

/** A command line may give it in any letter case. */
export function oneOf<const Choice extends string>(choices: readonly Choice[]): ValueKind<Choice> {
  const expected = `one of ${choices.join(', ')}`;
  const parse = (text: string): Choice =>
    choices.find((choice) => choice.toLowerCase() === text.toLowerCase()) ?? refuse(text, expected);
  return { accepts: (value) => choices.includes(value as Choice), expected, parse };
}

function refuse(text: string, expected: string): never {
  throw new InputError(`"${text}" is not valid.`, `Give ${expected}.`);
}
