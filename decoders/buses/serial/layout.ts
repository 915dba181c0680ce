/** The serial bus's pins, and the bit that each one takes in a block's levels. */
export const SERIAL_BUS = { cs: 1, scl: 2, sda: 4, reset: 8 } as const;
