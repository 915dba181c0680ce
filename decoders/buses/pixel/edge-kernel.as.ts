// Lists the edges of one pin, with no branch. edge-ticks.ts loads it.

export const PIECE = 1 << 14;
/** A piece of the transitions. */
export const TICKS: usize = 0;
export const LEVELS = TICKS + 8 * PIECE;
export const END = LEVELS + 4 * PIECE;

/** Adds the f64 ticks at which the pin's bit becomes `level` to a list, and returns its new end. */
export function listEdges(count: i32, before: i32, pin: i32, level: i32, out: usize): usize {
  let wasAtLevel = i32((before & pin) == level);
  for (let i = 0; i < count; i++) {
    const isAtLevel = i32((load<i32>(4 * i, LEVELS) & pin) == level);
    store<f64>(out, load<f64>(8 * i, TICKS));
    out += 8 * (isAtLevel & ~wasAtLevel);
    wasAtLevel = isAtLevel;
  }
  return out;
}
