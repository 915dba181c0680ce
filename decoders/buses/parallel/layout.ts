/** The 8080 bus's pins, and the bit that each one takes in a block's levels. */
import { STROBE_PIN } from '../strobe/pins.ts';

type Bit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15;

/** Lowest first. Commands and parameters use the first eight. */
export const PARALLEL_LANES = Array.from({ length: 16 }, (_, bit) => `d${bit as Bit}` as const);
export const FIRST_LANE_BIT = 8;

const { cs, strobe, rd, reset, dc, te } = STROBE_PIN;
const lanes = PARALLEL_LANES.map((lane, bit) => [lane, 1 << (FIRST_LANE_BIT + bit)]);

export const PARALLEL_BUS = {
  ...(Object.fromEntries(lanes) as Record<`d${Bit}`, number>),
  ...{ cs, wr: strobe, rd, reset, dc, te },
};
