/** Knows I²C by sight, so that it is named rather than read as SPI. */
import type { Edges } from '../../measure/pulses.ts';

/** Of the messages from one start to the next start or stop. */
const WELL_FORMED = 0.8;
const FEWEST_MESSAGES = 2;

/** SDA falls while SCL is high, and then come bytes of nine clocks, and one more to end them. */
export function isI2c(scl: Edges, sda: Edges): boolean {
  let [edge, messages, wellFormed, edgeAtStart] = [0, 0, 0, NaN];
  for (let change = 0; change < sda.ticks.length; change++) {
    while (edge < scl.ticks.length && scl.ticks[edge] <= sda.ticks[change]) edge++;
    const isOnEdge = scl.ticks[edge - 1] === sda.ticks[change];
    if (isOnEdge || (scl.initial ^ (edge & 1)) === 0) continue;
    const clocks = (edge - edgeAtStart) / 2;
    if (clocks >= 0 && edge < scl.ticks.length) messages++;
    if (clocks > 9 && clocks % 9 === 1) wellFormed++;
    edgeAtStart = sda.initial ^ (change & 1) ? edge : NaN;
  }
  return wellFormed >= FEWEST_MESSAGES && wellFormed >= WELL_FORMED * messages;
}
