// The loops of a phase fit over its edges, whose ticks and cycles are lists of f64.
// numbered-edges.ts loads them. Results of more than one number are left at address 0.

function item(list: usize, index: i32): f64 {
  return load<f64>(list + 8 * index);
}

function setItem(list: usize, index: i32, value: f64): void {
  store<f64>(list + 8 * index, value);
}

export function numberInOrder(cycles: usize, count: i32): void {
  for (let i = 0; i < count; i++) setItem(cycles, i, i);
}

/**
 * Gives each edge its cycle by a loop that follows the edges with this gain, starting from `offset`.
 * Those further than `stray` from a cycle are dropped. Returns how many are left.
 */
export function numberByRate(
  ticks: usize,
  cycles: usize,
  count: i32,
  cyclesPerTick: f64,
  offset: f64,
  gain: f64,
  stray: f64,
): i32 {
  const first = item(ticks, 0);
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const seen = cyclesPerTick * (item(ticks, i) - first) - offset;
    const cycle = nearest(seen);
    if (abs(seen - cycle) > stray) continue;
    offset += (seen - cycle) * gain;
    setItem(ticks, kept, item(ticks, i));
    setItem(cycles, kept++, cycle);
  }
  return kept;
}

/** The sums of t, c, t × c and c × c, for ticks t from the first and cycles c. */
export function sumUp(ticks: usize, cycles: usize, count: i32): void {
  const first = item(ticks, 0);
  let t: f64 = 0;
  let c: f64 = 0;
  let tc: f64 = 0;
  let cc: f64 = 0;
  for (let i = 0; i < count; i++) {
    const cycle = item(cycles, i);
    t += item(ticks, i) - first;
    c += cycle;
    tc += (item(ticks, i) - first) * cycle;
    cc += cycle * cycle;
  }
  setItem(0, 0, t);
  setItem(0, 1, c);
  setItem(0, 2, tc);
  setItem(0, 3, cc);
}

/**
 * Keeps up the least and the greatest phase at which an edge was seen in its cycle, followed by the
 * indexes of those edges. The phase is `start` at `tick`, and runs straight.
 */
export function widenExtremes(
  ticks: usize,
  cycles: usize,
  from: i32,
  to: i32,
  tick: f64,
  start: f64,
  slope: f64,
): void {
  for (let i = from; i < to; i++) {
    const after = start + (item(ticks, i) - tick) * slope - item(cycles, i);
    if (after < item(0, 0)) {
      setItem(0, 0, after);
      setItem(0, 2, i);
    }
    if (after > item(0, 1)) {
      setItem(0, 1, after);
      setItem(0, 3, i);
    }
  }
}
