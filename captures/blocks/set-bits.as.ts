// A table at address 0 that turns a mask into a list with no branch.
import { VECTOR_BYTES as VECTOR } from './vectors';

export const SET_BITS_BYTES: usize = 256 * VECTOR;

/** Makes the table. */
export function start(): void {
  for (let byte = 0; byte < 256; byte++) {
    let lane = byte * VECTOR;
    for (let rest = byte; rest != 0; rest &= rest - 1, lane += 2) store<u16>(lane, ctz(rest));
  }
}

/** The places of a byte's set bits, as eight u16. */
export function placesOf(byte: i32): v128 {
  return v128.load(byte * VECTOR);
}
