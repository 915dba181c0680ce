/** How changes and samples are sorted for counting. The kernels import this file too. */

/** To a cycle: under 0.2 ns for any clock from 5 MHz up. */
export const PHASE_BINS = 1024;
/** To a cycle, for telling where a pin is stable. */
export const ZONE_BINS = 64;
/** One for each bit and each level that it can change to. */
export const CROSSINGS = 64;
