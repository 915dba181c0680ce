/** From latched bits to transfers: all that SCL latches while CS selects, or one word of that. */
import { type BusEvent, DOUBTFUL, type Words } from '../strobe/words.ts';
import { appendBit, type Draft, emptyDraft, type Transfer } from './transfer.ts';

export class TransferBuilder {
  /** Null while CS is high. */
  private draft: Draft | null = null;

  /** With `splitAt`, each word of that many bits is delivered by itself. */
  constructor(
    private readonly splitAt: number | null,
    private readonly deliver: (transfer: Transfer) => void,
  ) {}

  addBits({ values, ticks }: Words, from: number, to: number): void {
    for (let at = from; at < to && this.draft; at++) {
      const { draft } = this;
      if (draft.bits === 0 && (this.splitAt !== null || draft.cutAtStart)) draft.tick = ticks[at];
      appendBit(draft, values[at] & 1);
      if (values[at] & DOUBTFUL) draft.bitsOnTheEdge++;
      if (draft.bits !== this.splitAt) continue;
      this.deliver({ ...draft, endTick: ticks[at] });
      this.draft = emptyDraft(ticks[at], draft.cutAtStart);
    }
  }

  addEvent(event: BusEvent): void {
    const { draft } = this;
    if (event.kind === 'select') {
      this.draft = { ...emptyDraft(event.tick, event.isCut), clockOnCsEdge: event.onStrobe };
    } else if (draft && event.kind === 'deselect') {
      const { tick: endTick, narrowestPulse } = event;
      const clockOnCsEdge = draft.clockOnCsEdge || event.onStrobe;
      const isNothing = draft.bits === 0 && (draft.cutAtStart || this.splitAt !== null);
      if (!isNothing) this.deliver({ ...draft, endTick, narrowestPulse, clockOnCsEdge });
      this.draft = null;
    } else if (draft && event.kind === 'break') {
      if (draft.bits > 0) this.deliver({ ...draft, endTick: event.tick, cutAtEnd: true });
      this.draft = null;
    }
  }
}
