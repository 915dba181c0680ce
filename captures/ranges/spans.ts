/** Looks spans up in a list that is in order of time. */
import type { Span } from '../capture.ts';

/** How many items at the head of the list pass the test, which none passes after one has failed. */
export function countWhile<Item>(items: ArrayLike<Item>, test: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Those that overlap or touch `span`. */
export function touching<Item extends Span>(items: readonly Item[], span: Span): Item[] {
  return items.slice(
    countWhile(items, ({ endTick }) => endTick < span.tick),
    countWhile(items, ({ tick }) => tick <= span.endTick),
  );
}

export function widenedBy({ tick, endTick }: Span, ticks: number): Span {
  return { tick: tick - ticks, endTick: endTick + ticks };
}
