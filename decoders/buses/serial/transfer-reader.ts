/** From the levels of CS, SCL and SDA to transfers: the bits that SCL latches while CS selects. */
import { invertedPins, type SerialFormat } from './format.ts';
import { SERIAL_BUS as PIN } from './layout.ts';
import { SerialTimer } from './serial-timer.ts';
import { appendBit, type Draft, emptyDraft, type Transfer } from './transfer.ts';

interface WordFraming extends SerialFormat {
  /** The length that words should have, if one is known. */
  readonly wordBits: number | null;
  /** Deliver each word by itself, rather than whole transfers. */
  readonly split: boolean;
}

/** Takes a transfer, and says how many of its first bits the host drove. */
type Listener = (transfer: Transfer) => number;

/** It inverts the pins of any other format, and so speaks of rising SCL and low CS throughout. */
export class TransferReader {
  readonly timer: SerialTimer;
  /** How many bits were latched, and how often CS fell. */
  edges = 0;
  /** Null while CS is high. */
  private draft: Draft | null = null;
  private readonly inverted: number;

  constructor(
    private readonly framing: WordFraming,
    private readonly listener: Listener,
  ) {
    this.timer = new SerialTimer(framing.latchEdge);
    this.inverted = invertedPins(framing);
  }

  /** The capture begins or resumes with these levels. */
  resume(tick: number, levels: number): void {
    this.interrupt(tick);
    if (!((levels ^ this.inverted) & PIN.cs)) this.draft = emptyDraft(tick, true);
  }

  /** The capture ends or breaks off. */
  interrupt(tick: number): void {
    if (this.draft && this.draft.bits > 0) this.deliver({ ...this.draft, cutAtEnd: true }, tick);
    this.draft = null;
    this.timer.interrupt();
  }

  step(tick: number, from: number, to: number): void {
    const before = from ^ this.inverted;
    const after = to ^ this.inverted;
    const changed = before ^ after;
    if (changed & PIN.sda) this.timer.sdaChanged(tick, this.draft !== null);
    if (changed & before & PIN.cs) {
      this.draft = emptyDraft(tick, false);
      this.timer.csFell(tick);
      this.edges++;
    }
    if (!this.draft) return;
    const csRose = (changed & after & PIN.cs) !== 0;
    if (changed & before & PIN.scl) this.timer.sclFell(tick);
    if (changed & after & PIN.scl) {
      if (changed & PIN.cs) this.draft.clockOnCsEdge = true;
      // An edge that CS may have shut out counts only if a word needs it.
      if (!csRose || this.endsWord(this.draft.bits + 1))
        this.latch(this.draft, tick, before, changed);
    }
    if (csRose) this.end(this.draft, tick);
  }

  private latch(draft: Draft, tick: number, levels: number, changed: number): void {
    this.timer.sclRose(tick, draft.bits);
    this.edges++;
    if (draft.bits === 0 && (this.framing.split || draft.cutAtStart)) draft.tick = tick;
    appendBit(draft, levels & PIN.sda ? 1 : 0);
    if (changed & PIN.sda) draft.bitsOnTheEdge++;
    if (this.framing.split && this.endsWord(draft.bits)) {
      this.deliver(draft, tick);
      this.draft = emptyDraft(tick, draft.cutAtStart);
    }
  }

  private end(draft: Draft, tick: number): void {
    const isNothing = draft.bits === 0 && (draft.cutAtStart || this.framing.split);
    this.timer.csRose(tick, isNothing ? Infinity : this.deliver(draft, tick));
    this.draft = null;
  }

  private deliver(draft: Draft, endTick: number): number {
    return this.listener({ ...draft, endTick, narrowestPulse: this.timer.narrowest });
  }

  private endsWord(bits: number): boolean {
    return bits === this.framing.wordBits;
  }
}
