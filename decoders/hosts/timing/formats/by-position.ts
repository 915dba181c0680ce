/** Settings that a line gives as a row of numbers. */
import { type Evaluation, type SourceLine, unresolved } from '../../source.ts';
import type { Setting } from '../dialect.ts';

/** Decimal, or hexadecimal with `0x`. */
export function numberIn(text: string, at: SourceLine, name: string): Evaluation {
  if (/^0[0-7]+$/.test(text) && parseInt(text, 8) !== Number(text)) {
    return unresolved(at, null, `${name} is ${text}, which may be octal or decimal`);
  }
  const isNumber = /^(?:\d+(?:\.\d+)?|0x[\da-f]+)$/i.test(text);
  return isNumber
    ? { value: Number(text) }
    : unresolved(at, null, `${name} is "${text}", and no number`);
}

/** `row` names the line in a fix. A name of `-` passes over its number. */
export function byPosition(
  names: readonly string[],
  texts: readonly string[],
  at: SourceLine,
  row: string,
): Map<string, Setting> {
  const settings = texts.slice(0, names.length).map((text, i): [string, Setting] => {
    const name = `${names[i]} (number ${i + 1} of ${row})`;
    return [names[i], { ...at, name, text, ...numberIn(text, at, name) }];
  });
  return new Map(settings.filter(([name]) => name !== '-'));
}
