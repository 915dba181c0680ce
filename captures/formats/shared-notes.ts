/** Notes that several readers give. */
import type { ReadingLog } from '../reading-log.ts';

export const UNKNOWN_LEVELS =
  'Some channels are at times unknown (x or z). Each then keeps its last known level, or reads 0 until it has one.';

export const EMPTY_CHANNELS = 'Channels without any data were left out.';

/** @param startNs where the capture starts on the file's own time axis */
export function noteStart(log: ReadingLog, startNs: number): void {
  const seconds = Number((startNs / 1e9).toPrecision(12));
  if (seconds !== 0)
    log.note(`Times count from the start of the capture, which is at ${seconds} s in the file.`);
}
