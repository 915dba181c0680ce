/** The serial bus's pins, and the bit that each one takes in a block's levels. */
import { STROBE_PIN } from '../strobe/pins.ts';

const { cs, strobe, reset, dc, te } = STROBE_PIN;

export const SERIAL_BUS = { cs, scl: strobe, sda: 4, reset, dc, te } as const;
