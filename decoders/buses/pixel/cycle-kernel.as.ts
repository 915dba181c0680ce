// Finds the clock cycles in raw samples, and counts where in them each channel changes. No branch
// depends on the data. sample-cycles.ts loads these loops; a sample is `unit` bytes long.
import { countBits } from '../../../captures/blocks/bit-counts.as';
import { COUNTER_BYTES, VECTOR_BYTES as VECTOR } from '../../../captures/blocks/vectors';

/** One bit for each makes a u64. */
const STEP = 64;

/**
 * Lists, as u16 indexes, the samples at which the `clock` bit becomes `level`, and those at which a
 * bit of `syncs` changes. Each list follows its length. False if a bit of `timed` has a pulse of
 * one sample.
 */
export function findEdges(
  at: usize,
  count: i32,
  unit: i32,
  clock: u32,
  level: u32,
  syncs: u32,
  timed: u32,
  edgeList: usize,
  syncList: usize,
): bool {
  if (unit == 1) return edgesOf<u8>(at, count, clock, level, syncs, timed, edgeList, syncList);
  if (unit == 2) return edgesOf<u16>(at, count, clock, level, syncs, timed, edgeList, syncList);
  return edgesOf<u32>(at, count, clock, level, syncs, timed, edgeList, syncList);
}

function edgesOf<Sample>(
  at: usize,
  count: i32,
  clock: u32,
  level: u32,
  syncs: u32,
  timed: u32,
  edgeList: usize,
  syncList: usize,
): bool {
  const unit = i32(sizeof<Sample>());
  const lanes = VECTOR / unit;
  const clocks = splat<Sample>(clock);
  const levels = splat<Sample>(level);
  const syncPins = splat<Sample>(syncs);
  let pulses = i8x16.splat(0);
  let wasAtLevel = u64((u32(load<Sample>(at - unit)) & clock) == level);
  let edge = edgeList + 4;
  let sync = syncList + 4;
  for (let first = 0; first < count; first += STEP) {
    let atLevel: u64 = 0;
    let changes = i8x16.splat(0);
    const step = at + first * unit;
    for (let part = step, end = step + STEP * unit; part < end; part += VECTOR) {
      const now = v128.load(part);
      const change = v128.xor(now, v128.load(part - unit));
      changes = v128.or(changes, change);
      pulses = v128.or(pulses, v128.and(change, v128.xor(now, v128.load(part + unit))));
      const matches = v128.bitmask<Sample>(v128.eq<Sample>(v128.and(now, clocks), levels));
      atLevel = (atLevel >> lanes) | (u64(matches) << (STEP - lanes));
    }
    let edges = atLevel & ~((atLevel << 1) | wasAtLevel);
    wasAtLevel = atLevel >> 63;
    if (count - first < STEP) edges &= (u64(1) << (count - first)) - 1;
    for (; edges != 0; edges &= edges - 1, edge += 2) store<u16>(edge, first + i32(ctz(edges)));

    if (!v128.any_true(v128.and(changes, syncPins))) continue;
    for (let n = 0; n < min(STEP, count - first); n++) {
      const sample = step + n * unit;
      store<u16>(sync, first + n);
      if (u32(load<Sample>(sample) ^ load<Sample>(sample - unit)) & syncs) sync += 2;
    }
  }
  store<u32>(edgeList, (edge - edgeList - 4) / 2);
  store<u32>(syncList, (sync - syncList - 4) / 2);
  return !v128.any_true(v128.and(pulses, splat<Sample>(timed)));
}

function splat<Sample>(bits: u32): v128 {
  return v128.splat<Sample>(bits as Sample);
}

/**
 * Of the cycles between the listed edges, takes those that last `period` samples and returns how
 * many. The changes in their first vector go to the first counter, and so on.
 */
export function countCycles(
  at: usize,
  unit: i32,
  edges: usize,
  cycles: i32,
  period: i32,
  room: usize,
  counters: usize,
): i32 {
  let taken = 0;
  for (let byte = 0; byte < period * unit; byte += VECTOR) {
    const now = at + byte;
    const before = now - unit;
    let out = room;
    let start = i32(load<u16>(edges));
    for (let edge = edges, last = edges + 2 * cycles; edge < last; edge += 2) {
      const end = i32(load<u16>(edge, 2));
      v128.store(out, v128.xor(v128.load(now + start * unit), v128.load(before + start * unit)));
      out += VECTOR * i32(end - start == period);
      start = end;
    }
    taken = i32(out - room) / VECTOR;
    countBits(room, taken, counters + (byte / VECTOR) * COUNTER_BYTES);
  }
  return taken;
}

/**
 * Of the cycles between the f64 ticks at `edges`, the first from `cycle` on that lasts `period` and
 * has a change of `mask` at `hold`. There must be one. `at` is the sample of the first edge.
 */
export function findCycle(
  at: usize,
  unit: i32,
  edges: usize,
  cycle: i32,
  period: i32,
  hold: i32,
  mask: u32,
): i32 {
  for (; ; cycle++) {
    const start = load<f64>(edges + 8 * cycle);
    const sample = at + unit * (i32(start - load<f64>(edges)) + hold);
    const hasChange = ((load<u32>(sample) ^ load<u32>(sample - unit)) & mask) != 0;
    if (i32(hasChange) & i32(load<f64>(edges + 8 * cycle, 8) - start == period)) break;
  }
  return cycle;
}
