/** What a strobed bus yields for one block: data words in arrays, and the few events between them. */
import type { Span } from '../../../captures/capture.ts';

/** Set beside a word's bits if a data pin changed in the sample of a latching edge. */
export const DOUBTFUL = 1 << 16;

export type BusEvent =
  /** A word sent with D/C low. */
  | ({ kind: 'command'; word: number } & Span)
  /** `isCut`: CS was already low. `onStrobe`: the strobe rose in the same tick. */
  | { kind: 'select'; tick: number; isCut: boolean; onStrobe: boolean }
  | { kind: 'deselect'; tick: number; onStrobe: boolean; narrowestPulse: number }
  /** CS rose with `bits` of a word latched, or the strobe ran on in step once it had risen. */
  | ({ kind: 'part-word'; bits: number; word: number; isCut: boolean } & Span)
  | ({ kind: 'overrun' } & Span)
  /** The host began a word when `bits` of one had been clocked. Decoding follows the host. */
  | ({ kind: 'slip'; bits: number } & Span)
  /** `isEdge` is false where the capture begins or resumes at this level. */
  | { kind: 'reset'; tick: number; isLow: boolean; isEdge: boolean }
  | { kind: 'te'; tick: number; isHigh: boolean }
  /** The capture ends or breaks off. CS last fell at `selectTick`, which is NaN if it never did. */
  | { kind: 'break'; tick: number; isSelected: boolean; selectTick: number };

/** The arrays are reused for the next block. */
export class Words {
  count = 0;
  values = new Int32Array(0);
  /** Of each word's first latching edge, and of its last. */
  ticks = new Float64Array(0);
  endTicks = new Float64Array(0);
  /** Each comes ahead of the word `before`. */
  events: { readonly before: number; readonly event: BusEvent }[] = [];

  clear(room: number): void {
    this.count = 0;
    this.events = [];
    if (room <= this.values.length) return;
    this.values = new Int32Array(room);
    this.ticks = new Float64Array(room);
    this.endTicks = new Float64Array(room);
  }

  add(value: number, tick: number, endTick: number): void {
    const at = this.count++;
    this.values[at] = value;
    this.ticks[at] = tick;
    this.endTicks[at] = endTick;
  }

  mark(event: BusEvent): void {
    this.events.push({ before: this.count, event });
  }

  /** In their order: each event, and each run of words between two. */
  replay(onRun: (from: number, to: number) => void, onEvent: (event: BusEvent) => void): void {
    let from = 0;
    for (const { before, event } of this.events) {
      if (before > from) onRun(from, before);
      from = before;
      onEvent(event);
    }
    if (this.count > from) onRun(from, this.count);
  }
}
