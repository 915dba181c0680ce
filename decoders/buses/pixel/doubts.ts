/** A latched word holds the data, and above it these doubts. The kernels import this file too. */

/** No sample showed this word, and another stands in for it. */
export const UNSEEN = 1 << 28;
/** The change into this word was too near the last edge: it may belong one word earlier. */
export const MAYBE_EARLIER = 1 << 29;
/** The change into this word was too near its own edge: it may belong one word later. */
export const MAYBE_LATER = 1 << 30;
