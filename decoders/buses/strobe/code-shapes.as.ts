// Shapes of transitions: the codes of as many whole cycles as fit in eight bytes, with zeros ahead.
// So the top bit is set. An entry's notes are the i32 pins that ever change at each code.
import { CODES, LEVELS, RISE } from './burst-codes.as';
import { count, entryOf, holds, leaveToCaller, likelyEntryOf, NOTES } from './shape-table.as';

const RISE_FLAGS: u64 = (u64(0x80808080) << 32) | 0x80808080;

/**
 * Counts the cycles between two rises. The first `placed` of each shape are left to the caller as
 * well, each with the index of its last rise, and so is what has no shape.
 */
export function countCodeShapes(edge: i32, last: i32, placed: u64, notesPins: bool): void {
  while (edge < last) {
    let codes = load<u64>(edge, CODES + 1);
    if (last - edge < 8) codes &= (u64(1) << (8 * (last - edge))) - 1;
    const spareBits = clz(codes & RISE_FLAGS);
    let end = edge + 8 - i32(spareBits >> 3);
    const shape = codes << spareBits;
    let entry = likelyEntryOf(shape);
    if (end == edge) entry = 0;
    else if (!holds(entry, shape)) entry = entryOf(shape);
    if (entry == 0 || count(entry) < placed) {
      while (end == edge || load<u8>(end, CODES) < RISE) end++;
      leaveToCaller(edge, end);
    }
    if (notesPins) {
      notePins(entry, end - 7);
      notePins(entry + 16, end - 3);
    }
    edge = end;
  }
}

/** Of four transitions. */
function notePins(entry: usize, first: i32): void {
  const changed = v128.xor(v128.load(LEVELS + 4 * first), v128.load(LEVELS + 4 * first - 4));
  v128.store(entry, v128.or(changed, v128.load(entry, NOTES)), NOTES);
}
