/** What a panel makes of a transfer's length, and how far the capture can be trusted on it. */
import { isSampled, type TimeBase } from '../../captures/capture.ts';
import { type Transfer, wordIn } from '../buses/serial/transfer.ts';
import { formatCount } from '../measure/quantities.ts';
import type { SerialPort } from '../panels/serial-port.ts';

/** `unsure`: it looks too short or too long, but clocks may have been missed or miscounted. */
export type Fit = 'exact' | 'long' | 'short' | 'empty' | 'unsure' | 'cut';

interface Reception {
  readonly fit: Fit;
  /** The bits that make up the panel's word, where the capture has them. */
  readonly word: number | null;
  readonly accepted: boolean;
  readonly note: string | null;
}

export interface Sampling {
  readonly timeBase: TimeBase;
  /** The shortest SCL pulse that the panel allows. */
  readonly legalPulseNs: number;
}

export function receptionOf(transfer: Transfer, port: SerialPort, sampling: Sampling): Reception {
  const { bits, cutAtStart, cutAtEnd } = transfer;
  const { length } = port.word;
  const word = keptBits(transfer, port);
  const ignored = (fit: Fit, note: string): Reception => ({
    fit,
    word: null,
    accepted: false,
    note,
  });
  const clocks = formatCount(bits, 'clock');

  if (cutAtEnd)
    return { ...ignored('cut', 'The capture ends or breaks off before CS rises.'), word };
  if (cutAtStart) {
    const note = 'CS was already low when the capture began';
    // A capture that is triggered by CS begins just so, with every bit still to come.
    if (word === null || (bits > length && port.keeps !== 'last'))
      return ignored('cut', `${note}.`);
    return { fit: 'cut', word, accepted: true, note: `${note}; the word is taken to be whole.` };
  }
  if (bits === length) return { fit: 'exact', word, accepted: true, note: null };
  if (mayBeMiscounted(transfer, length, sampling)) {
    const note = `${clocks} seen, but SCL is sampled too coarsely to be sure of the count.`;
    return { fit: 'unsure', word, accepted: word !== null, note };
  }
  if (bits === 0) return ignored('empty', 'Ignored: CS went low, but SCL did not run.');
  if (bits < length) return ignored('short', `Ignored: ${clocks}, and a word has ${length}.`);
  if (word === null) return ignored('long', `Ignored: ${clocks}, and a word has ${length}.`);
  return {
    fit: 'long',
    word,
    accepted: true,
    note: `${clocks}: the panel keeps the ${port.keeps} ${length}.`,
  };
}

function keptBits(transfer: Transfer, { word: { length }, keeps }: SerialPort): number | null {
  const spare = transfer.bits - length;
  if (spare < 0 || (spare > 0 && keeps === 'none')) return null;
  return wordIn(transfer, keeps === 'last' ? spare : 0, length);
}

function mayBeMiscounted(
  transfer: Transfer,
  length: number,
  { timeBase, legalPulseNs }: Sampling,
): boolean {
  if (!isSampled(timeBase)) return false;
  if (transfer.clockOnCsEdge && Math.abs(transfer.bits - length) === 1) return true;
  if (transfer.bits > length) return false;
  // An aliased SCL shows wide pulses, but then CS is low for too few samples to resolve a word.
  const couldAlias = (timeBase.tickNs ?? Infinity) >= legalPulseNs;
  return (
    transfer.narrowestPulse <= 1 || (couldAlias && transfer.endTick - transfer.tick < 3 * length)
  );
}
