/** Takes the host's pins to the analyzer's channels. */
import type { TransitionBlock } from '../../captures/capture.ts';

/** @param masks the host's pin on each bit of the output, or 0 */
export function* probed(
  blocks: Iterable<TransitionBlock>,
  masks: readonly number[],
): Generator<TransitionBlock> {
  const routes = routesOf(masks);
  let [ticks, levels] = [new Float64Array(0), new Int32Array(0)];
  for (const block of blocks) {
    if (ticks.length < block.count)
      [ticks, levels] = [new Float64Array(2 * block.count), new Int32Array(2 * block.count)];
    const count = copyChanges(block, routes, ticks, levels);
    yield { ...block, before: route(routes, block.before), count, ticks, levels };
  }
}

/** Copies the transitions that a probe sees, and returns how many. */
function copyChanges(
  { before, count, ticks, levels }: TransitionBlock,
  routes: Int32Array,
  seenTicks: Float64Array,
  seenLevels: Int32Array,
): number {
  let seen = 0;
  for (let at = 0, last = route(routes, before); at < count; at++) {
    const level = route(routes, levels[at]);
    if (level === last) continue;
    seenTicks[seen] = ticks[at];
    seenLevels[seen++] = last = level;
  }
  return seen;
}

/** For each byte of the host's word and each of its values, the output bits that it sets. */
function routesOf(masks: readonly number[]): Int32Array {
  const routes = new Int32Array(4 * 256);
  masks.forEach((mask, bit) => {
    for (let byte = 0; byte < 4; byte++) {
      const pins = (mask >>> (8 * byte)) & 0xff;
      for (let value = 0; pins !== 0 && value < 256; value++)
        if (value & pins) routes[256 * byte + value] |= 1 << bit;
    }
  });
  return routes;
}

function route(routes: Int32Array, pins: number): number {
  return (
    routes[pins & 0xff] |
    routes[256 + ((pins >> 8) & 0xff)] |
    routes[512 + ((pins >> 16) & 0xff)] |
    routes[768 + (pins >>> 24)]
  );
}
