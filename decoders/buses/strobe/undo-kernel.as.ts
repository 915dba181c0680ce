// Looks through levels for a change that the next transition undoes. spike-filter.ts drives it.

/**
 * Of the i32 levels at `levels`, from `from` on, the index of the first at which one of `pins` is
 * unlike both its neighbours, or `count` or more if there is none.
 */
export function nextUndone(levels: usize, from: i32, count: i32, pins: i32): i32 {
  const wanted = i32x4.splat(pins);
  let at = from;
  do {
    const first = levels + 4 * at;
    const undone = v128.or(
      v128.or(undoneAt(first), undoneAt(first + 16)),
      v128.or(undoneAt(first + 32), undoneAt(first + 48)),
    );
    if (v128.any_true(v128.and(undone, wanted))) break;
  } while ((at += 16) < count);
  while (at < count && !(i32x4.extract_lane(undoneAt(levels + 4 * at), 0) & pins)) at++;
  return at;
}

function undoneAt(four: usize): v128 {
  const levels = v128.load(four);
  return v128.and(v128.xor(levels, v128.load(four - 4)), v128.xor(levels, v128.load(four + 4)));
}
