/** The bits that a host clocks out while CS is low: any number of them. */
import type { Span } from '../../../captures/capture.ts';

export interface Transfer extends Span {
  readonly bits: number;
  /** The bits as clocked, from the top of the first byte on. */
  readonly bytes: readonly number[];
  /** The capture does not show CS fall, or does not show it rise. */
  readonly cutAtStart: boolean;
  readonly cutAtEnd: boolean;
  /** How many bits were latched in the tick in which SDA changed. */
  readonly bitsOnTheEdge: number;
  /** SCL rose in the tick in which CS changed, so the panel may count one bit more or less. */
  readonly clockOnCsEdge: boolean;
  /** The shortest SCL pulse, in ticks. */
  readonly narrowestPulse: number;
}

/** A longer transfer is no panel's word, and its further bits are only counted. */
const MOST_BYTES = 1 << 17;

/** A transfer that is still going on. */
export type Draft = { -readonly [Key in keyof Transfer]: Transfer[Key] } & { bytes: number[] };

export function emptyDraft(tick: number, cutAtStart: boolean): Draft {
  const flawless = { bitsOnTheEdge: 0, clockOnCsEdge: false, narrowestPulse: Infinity };
  return { tick, endTick: tick, bits: 0, bytes: [], cutAtStart, cutAtEnd: false, ...flawless };
}

export function appendBit(draft: Draft, bit: number): void {
  const at = draft.bits++;
  if (at >= 8 * MOST_BYTES) return;
  if (at % 8 === 0) draft.bytes.push(0);
  draft.bytes[at >> 3] |= bit << (7 - (at % 8));
}

/** Some of its bits as a number; null if a number cannot hold them, or they were not kept. */
export function wordIn({ bytes }: Transfer, from: number, bits: number): number | null {
  if (2 ** bits - 1 > Number.MAX_SAFE_INTEGER || from + bits > 8 * bytes.length) return null;
  let word = 0;
  for (let at = from; at < from + bits; at++)
    word = 2 * word + ((bytes[at >> 3] >> (7 - (at % 8))) & 1);
  return word;
}

/** A flawless transfer, for a word that comes from text rather than from a capture. */
export function transferOf(word: number, bits: number, tick: number): Transfer {
  const draft = emptyDraft(tick, false);
  for (let bit = bits - 1; bit >= 0; bit--) appendBit(draft, (word >>> bit) & 1);
  return draft;
}
