/** The few summaries of a list that the surveys and detectors share. */

/** 0 of none. */
export function median(values: readonly number[]): number {
  return (
    Float64Array.from(values)
      .sort()
      .at(values.length >> 1) ?? 0
  );
}

export function shareOf<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  return items.filter(holds).length / Math.max(1, items.length);
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function stepsBetween(values: readonly number[]): number[] {
  return values.slice(1).map((value, index) => value - values[index]);
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** Every order of a few items. The first is the one that they came in. */
export function permutationsOf(items: readonly number[]): number[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((item, index) =>
    permutationsOf(items.toSpliced(index, 1)).map((rest) => [item, ...rest]),
  );
}

/** As `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Of equals the first. There must be one. */
export function leastBy<Item>(items: readonly Item[], keyOf: (item: Item) => number): Item {
  const keys = items.map(keyOf);
  return items[keys.reduce((least, key, at) => (key < keys[least] ? at : least), 0)];
}
