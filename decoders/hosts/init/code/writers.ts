/** Which of a function's calls write to the panel, and which of their arguments are values. */
import { groupBy } from '../../../measure/statistics.ts';
import type { Item } from '../item.ts';
import type { Purpose } from './call-names.ts';
import type { ReachedCall } from './trace.ts';

export type WritePurpose = Purpose & { writes: true };

/** By its end, since values carry the panel's name too. A bare part number is a driver's state. */
const NAMES_BUS =
  /(?:spi|bus|dev(?:ice)?|host|port|hand?le?|inst(?:ance)?|d[bs]i|lcd|tft|panel|disp(?:lay)?|ctx|priv|map|client|conf|cfg|drv|obj)_?\d*$|(?:^|_)(?:io|par|fd|self|this|null(?:ptr)?)$|^[a-z]+\d{3,}[a-z]?$/i;

/** The arguments after those that name the bus or the device. */
export function valuesOf({ args }: ReachedCall): readonly Item[] {
  const first = args.findIndex((item) => !isHandle(item));
  return first < 0 ? [] : args.slice(first);
}

/** Anything in doubt is a value, which then is unresolved rather than dropped. */
export function isHandle({ name = '', isStructure, list, number }: Item): boolean {
  const last = name.split('.').at(-1) ?? '';
  if (list) return false;
  // A macro may give the bus a number.
  const isMacro = !/[a-z]/.test(last);
  return (isMacro || number.value === null) && (isStructure ?? NAMES_BUS.test(last));
}

/**
 * A driver writes to its panel through one family of calls. One whose name has a word that the
 * family lacks, as `sensor_write` beside `lcd_write`, is for another device.
 */
export function writersAmong(calls: readonly ReachedCall[]): Map<ReachedCall, WritePurpose> {
  const groups = byName(calls);
  const writes = calls.flatMap((call) => {
    const { purpose } = call;
    return purpose?.writes && valuesOf(call).length > 0 ? [[call, purpose] as const] : [];
  });
  const merits = writes.map(([{ name }, { namesDisplay, sends, qualifiers }]) => ({
    qualifiers,
    order: [
      +namesDisplay,
      +(sends === 'command'),
      groups.get(name)?.length ?? 0,
      -qualifiers.length,
    ],
  }));
  const main = merits
    .sort((a, b) => b.order.map((n, i) => n - a.order[i]).find(Boolean) ?? 0)
    .at(0);
  const isShared = (word: string): boolean => !!main?.qualifiers.includes(word);
  const isOfFamily = ({ qualifiers, sends, namesDisplay }: WritePurpose): boolean =>
    qualifiers.every(isShared) || (sends === 'data' && (namesDisplay || qualifiers.some(isShared)));
  return new Map(writes.filter(([, purpose]) => isOfFamily(purpose)));
}

export function byName(calls: readonly ReachedCall[]): Map<string, ReachedCall[]> {
  return groupBy(calls, ({ name }) => name);
}
