/** From the levels of CS, SCL and SDA to transfers: bits latched on rising SCL while CS is low. */
import { PIN } from '../roles.ts';
import { SerialTimer } from './serial-timer.ts';

export interface Transfer {
  readonly tick: number;
  readonly endTick: number;
  readonly bits: number;
  /** The first bits, up to 53 of them, and the last 32. */
  readonly head: number;
  readonly tail: number;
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

/** The most that a number holds exactly. */
export const HEAD_BITS = 53;

interface WordFraming {
  /** The length that words should have, if one is known. */
  readonly wordBits: number | null;
  /** Deliver each word by itself, rather than whole transfers. */
  readonly split: boolean;
}

/** Takes a transfer, and says how many of its first bits the host drove. */
type Listener = (transfer: Transfer) => number;

type Draft = { -readonly [Key in keyof Transfer]: Transfer[Key] };

export class TransferReader {
  readonly timer = new SerialTimer();
  /** How many bits were latched, and how often CS fell. */
  edges = 0;
  /** Null while CS is high. */
  private draft: Draft | null = null;

  constructor(
    private readonly framing: WordFraming,
    private readonly listener: Listener,
  ) {}

  /** The capture begins or resumes with these levels. */
  resume(tick: number, levels: number): void {
    this.interrupt(tick);
    if (!(levels & PIN.cs)) this.draft = emptyDraft(tick, true);
  }

  /** The capture ends or breaks off. */
  interrupt(tick: number): void {
    if (this.draft && this.draft.bits > 0) this.deliver({ ...this.draft, cutAtEnd: true }, tick);
    this.draft = null;
    this.timer.interrupt();
  }

  step(tick: number, before: number, after: number): void {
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
    const bit = levels & PIN.sda ? 1 : 0;
    this.timer.sclRose(tick, draft.bits);
    this.edges++;
    if (this.framing.split && draft.bits === 0) draft.tick = tick;
    if (draft.bits++ < HEAD_BITS) draft.head = draft.head * 2 + bit;
    draft.tail = ((draft.tail << 1) | bit) >>> 0;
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

/** A flawless transfer, for a word that comes from text rather than from a capture. */
export function transferOf(word: number, bits: number, tick: number): Transfer {
  return { ...emptyDraft(tick, false), bits, head: word, tail: word };
}

function emptyDraft(tick: number, cutAtStart: boolean): Draft {
  return {
    tick,
    endTick: tick,
    bits: 0,
    head: 0,
    tail: 0,
    cutAtStart,
    cutAtEnd: false,
    bitsOnTheEdge: 0,
    clockOnCsEdge: false,
    narrowestPulse: Infinity,
  };
}
