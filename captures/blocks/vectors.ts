/** The sizes of WebAssembly's vectors. The kernels import this file too. */

export const VECTOR_BYTES = 16;
export const VECTOR_BITS = 8 * VECTOR_BYTES;
/** Of a counter of bit-counts.as.ts, and of its counts once they are taken. */
export const COUNTER_BYTES = 32 * VECTOR_BYTES;
