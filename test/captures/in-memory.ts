/** Samples in memory, read as those of a file are. */
import type { Capture } from '../../captures/capture.ts';
import type { Source } from '../../captures/formats/format.ts';
import { interleavedSamples } from '../../captures/formats/interleaved-samples.ts';
import { ReadingLog } from '../../captures/reading-log.ts';

/** @param firstTick that of the first of these samples, ahead of which none may be read */
export function readOfSamples(
  bytes: Uint8Array,
  unit: number,
  chunk = 1 << 20,
  firstTick = 0,
): Capture['read'] {
  const store = {
    size: firstTick * unit + bytes.length,
    isCutOff: false,
    *bytes(from: number) {
      for (let at = from - firstTick * unit; at < bytes.length; at += chunk)
        yield bytes.subarray(at, at + chunk);
    },
  };
  const bits = Array.from({ length: 8 * unit }, (_, bit) => bit);
  return interleavedSamples({ log: new ReadingLog() } as Source, store, unit, bits);
}
