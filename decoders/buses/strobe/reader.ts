/**
 * The one reader of the serial and the 8080 bus: a strobe latches data pins while CS selects.
 * It inverts the pins of any other format, and so speaks of a rising strobe and a low CS throughout.
 */
import type { SelectedSamples } from '../../../captures/blocks/selected-samples.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import { Burst, type Shifter } from './burst.ts';
import { STROBE_PIN as PIN } from './pins.ts';
import { StrobeTimes, type StrobeTiming } from './timing.ts';
import { DOUBTFUL, Words } from './words.ts';

export interface WordFraming {
  /** The data pins: a run of bits. */
  readonly dataPins: number;
  /** The strobes of a word. With `kind` of `bits` it is the length that a transfer should have. */
  readonly strobes: number;
  /** What tells commands from data: the D/C pin, or a word's first bit. `bits` are each delivered alone. */
  readonly kind: 'dc-pin' | 'dc-bit' | 'bits';
  /** Strobes known to begin a word, where no edge of CS says so. In order. */
  readonly wordStarts: readonly number[];
  /**
   * For how many strobes the panel answers after this command, or after these first `count` bits.
   * No limit binds the host in them.
   */
  readonly answerAfter: (word: number, count: number) => number;
}

export interface Probed {
  readonly pins: number;
  /** Those that are active the other way round. */
  readonly inverted: number;
}

/** A strobe this many periods after the last has not kept step with it. */
const OUT_OF_STEP = 1.25;
/** A gap of this many periods is a pause, in which a host may begin a new word. */
const PAUSE = 2;
/** Two edges of the strobe, and a change of data. */
const TRANSITIONS_OF_A_CYCLE = 3;

const { cs: CS, strobe: STROBE } = PIN;
const SIDE_PINS = PIN.dc | PIN.reset | PIN.te | PIN.rd;

export class StrobeReader {
  private readonly words = new Words();
  private times = new StrobeTimes();
  private burst: Burst | null;

  // A NaN tick marks an edge that was not seen, or has been timed already.
  private fallTick = NaN;
  private selectTick = NaN;
  private deselectTick = NaN;
  private dataTick = NaN;
  private dcTick = NaN;
  /** The edges that the data pins and D/C are being held after. */
  private heldSince = NaN;
  private dcHeldSince = NaN;
  /** The last strobe ahead of CS rising, until another follows. */
  private lastSelectedTick = NaN;
  private narrowest = Infinity;

  private levels: number | null = null;
  private endTick = 0;
  private lastChanged = 0;
  private isSelected = false;
  /** The capture has shown CS fall, and has shown where the panel's words begin. */
  private isFramed = false;
  private isAligned = false;

  private readonly word: Shifter = { bits: 0, count: 0, tick: NaN, riseTick: NaN, period: NaN };
  private doubt = 0;
  private inTransfer = 0;
  private answerLeft = 0;
  private readonly dataShift: number;
  private readonly lastStart: number;

  constructor(
    private readonly framing: WordFraming,
    private readonly probed: Probed,
  ) {
    this.lastStart = framing.wordStarts.at(-1) ?? -1;
    this.dataShift = 31 - Math.clz32(framing.dataPins & -framing.dataPins);
    this.burst = this.newBurst();
  }

  read(block: TransitionBlock): Words {
    const { count, ticks, levels } = block;
    const { pins, inverted } = this.probed;
    const { dataPins } = this.framing;
    this.words.clear(count);
    this.burst?.startBlock();
    let before = (block.before ^ inverted) & pins;
    this.open(block, before);
    for (let i = 0; i < count; i++) {
      const after = (levels[i] ^ inverted) & pins;
      const changed = before ^ after;
      const tick = ticks[i];
      if (changed & dataPins) this.dataChanged(tick, changed);
      if (changed & SIDE_PINS) this.sideChanged(tick, before, after);
      if (changed & CS) this.csChanged(tick, before, after);
      else if (changed & after & STROBE) this.rose(tick, before);
      else if (changed & STROBE) this.fell(tick);
      before = after;
      if (changed & after & STROBE && this.burst && this.isSteady(tick)) {
        const wordsBefore = this.words.count;
        i = this.burst.run(block, i, this.word, this.isData(after), this.words);
        this.afterBurst(wordsBefore);
        before = (levels[i] ^ inverted) & pins;
      }
    }
    this.levels = before;
    return this.words;
  }

  /** See `StreamReader`. */
  streamStartIn({ count, levels }: TransitionBlock): number {
    const { pins, inverted } = this.probed;
    if (this.framing.strobes !== 8 || !this.burst || !(pins & this.framing.dataPins)) return -1;
    for (let i = count - 1; i >= Math.max(1, count - TRANSITIONS_OF_A_CYCLE); i--)
      if ((levels[i] ^ levels[i - 1]) & (levels[i] ^ inverted) & STROBE) return i;
    return -1;
  }

  /** Takes what data streams on from the rise at `tick`, and says at which rise that ends. */
  readStream(samples: SelectedSamples, tick: number): { words: Words; lastTick: number } {
    const { words, word, burst } = this;
    words.clear(Math.ceil((samples.buffer.endTick - tick) / 8));
    const canStream = word.riseTick === tick && word.period > 0 && this.isSteady(tick);
    if (!burst || !canStream || !this.isData(this.levels ?? 0)) return { words, lastTick: tick };
    burst.stream(samples, word, words);
    this.afterBurst(0);
    this.levels = (samples.levelsAt(word.riseTick) ^ this.probed.inverted) & this.probed.pins;
    this.endTick = word.riseTick + 1;
    return { words, lastTick: word.riseTick };
  }

  /** What the capture's end leaves to deliver, and all that was timed. */
  finish(): { words: Words; timing: StrobeTiming } {
    this.words.clear(0);
    this.breakOff(this.endTick);
    this.burst?.flush();
    return { words: this.words, timing: this.times.finish((this.probed.inverted & STROBE) !== 0) };
  }

  forgetTimes(): void {
    this.times = new StrobeTimes();
    this.burst = this.newBurst();
  }

  private newBurst(): Burst | null {
    const { kind, strobes, dataPins } = this.framing;
    return kind === 'bits' ? null : new Burst({ ...this.probed, dataPins, strobes }, this.times);
  }

  /** Nothing about the next cycles needs more than the inner loop does. */
  private isSteady(tick: number): boolean {
    const isHosts = this.isSelected && this.answerLeft === 0;
    return isHosts && this.doubt === 0 && tick >= this.lastStart && !(this.dcTick >= tick);
  }

  /** A word that ends with the pins at these levels is data, and D/C need not be timed for it. */
  private isData(levels: number): boolean {
    return Number.isNaN(this.dcTick) && (this.framing.kind === 'dc-bit' || (levels & PIN.dc) !== 0);
  }

  private afterBurst(wordsBefore: number): void {
    const { words } = this;
    this.heldSince = this.word.riseTick;
    if (words.count > wordsBefore) this.dcHeldSince = words.endTicks[words.count - 1];
  }

  /** Levels that differ from the last block's are no edges: the capture begins or resumes. */
  private open({ afterGap, startTick: tick, endTick }: TransitionBlock, levels: number): void {
    const { pins } = this.probed;
    const jumped = afterGap || this.levels === null ? pins : levels ^ this.levels;
    if (jumped & (CS | STROBE)) {
      if (this.levels !== null) this.breakOff(tick);
      this.isSelected = !(levels & CS);
      if (this.isSelected) this.words.mark({ kind: 'select', tick, isCut: true, onStrobe: false });
    }
    if (jumped & PIN.reset)
      this.words.mark({ kind: 'reset', tick, isLow: !(levels & PIN.reset), isEdge: false });
    this.endTick = endTick;
  }

  private breakOff(tick: number): void {
    this.words.mark({
      kind: 'break',
      tick,
      isSelected: this.isSelected,
      selectTick: this.selectTick,
    });
    this.endTransfer();
    this.selectTick = this.deselectTick = NaN;
    this.dataTick = this.dcTick = this.heldSince = this.dcHeldSince = NaN;
    this.isFramed = this.isAligned = false;
  }

  private dataChanged(tick: number, changed: number): void {
    if (this.heldSince < tick) this.times.dataHold.addOn(changed, this.heldSince, tick);
    this.heldSince = NaN;
    this.dataTick = tick;
    this.lastChanged = changed;
  }

  private sideChanged(tick: number, before: number, after: number): void {
    const changed = before ^ after;
    if (changed & PIN.dc) {
      this.times.dcHold.add(this.dcHeldSince, tick);
      this.dcHeldSince = NaN;
      this.dcTick = tick;
    }
    if (changed & PIN.reset) {
      this.words.mark({ kind: 'reset', tick, isLow: !(after & PIN.reset), isEdge: true });
      this.word.count = 0;
      this.isAligned = true;
    }
    if (changed & PIN.te) this.words.mark({ kind: 'te', tick, isHigh: (after & PIN.te) !== 0 });
    if (changed & after & PIN.rd && this.isSelected && this.answerLeft > 0)
      this.words.add((before & this.framing.dataPins) >> this.dataShift, tick, tick);
  }

  private csChanged(tick: number, before: number, after: number): void {
    const onStrobe = (after & ~before & STROBE) !== 0;
    const marksAll = this.framing.kind === 'bits';
    if (before & CS) {
      this.times.csHigh.add(this.deselectTick, tick);
      this.selectTick = tick;
      this.isSelected = this.isFramed = this.isAligned = true;
      if (marksAll) this.words.mark({ kind: 'select', tick, isCut: false, onStrobe });
      if (onStrobe) this.rose(tick, before);
      else if (before & ~after & STROBE) this.fell(tick);
      return;
    }
    if (before & ~after & STROBE) this.fell(tick);
    // An edge that CS may have shut out counts only if a word needs it.
    const latched = marksAll ? this.inTransfer : this.word.count;
    if (onStrobe && (latched + 1) % this.framing.strobes === 0) this.rose(tick, before);
    if (marksAll) {
      this.words.mark({ kind: 'deselect', tick, onStrobe, narrowestPulse: this.narrowest });
    } else if (this.word.count > 0) {
      const { count: bits, tick: wordTick } = this.word;
      const word = this.word.bits & ((1 << bits) - 1);
      const span = { tick: wordTick, endTick: tick };
      this.words.mark({ kind: 'part-word', bits, word, isCut: !this.isAligned, ...span });
    }
    this.times.csHold.add(this.word.riseTick, tick);
    this.lastSelectedTick = marksAll ? NaN : this.word.riseTick;
    this.endTransfer();
    this.deselectTick = tick;
  }

  private endTransfer(): void {
    this.times.duty.endTransfer(this.word.riseTick);
    this.word.riseTick = this.fallTick = NaN;
    this.narrowest = Infinity;
    this.isSelected = false;
    this.word.count = this.inTransfer = this.answerLeft = this.doubt = 0;
  }

  private fell(tick: number): void {
    if (!this.isSelected) return;
    this.times.high.add(this.word.riseTick, tick);
    this.fallTick = tick;
  }

  private rose(tick: number, levels: number): void {
    if (!this.isSelected) {
      this.roseUnselected(tick);
      return;
    }
    const period = tick - this.word.riseTick;
    const { kind, strobes, dataPins } = this.framing;
    if (Number.isNaN(period)) this.times.csSetup.add(this.selectTick, tick);
    this.times.low.add(this.fallTick, tick);
    if (this.answerLeft > 0 && strobes > 1) {
      this.answered(tick, levels);
    } else {
      this.times.period.add(this.word.riseTick, tick);
      if (this.dataTick < tick) this.times.dataSetup.addOn(this.lastChanged, this.dataTick, tick);
      else if (this.dataTick === tick) this.changedOnEdge(tick);
      this.heldSince = tick;
      if (kind === 'bits') {
        this.latchBit(tick, levels);
      } else {
        if (!this.isFramed || this.dcTick > this.word.riseTick) this.realign(tick);
        if (this.word.count === 0) this.word.tick = tick;
        else this.word.period = period;
        this.word.bits =
          (strobes > 1 ? this.word.bits << 1 : 0) | ((levels & dataPins) >> this.dataShift);
        if (++this.word.count === strobes) this.endWord(tick, levels);
      }
    }
    this.dataTick = NaN;
    this.word.riseTick = tick;
  }

  private changedOnEdge(tick: number): void {
    this.times.dataHold.addOn(this.lastChanged, tick, tick);
    this.doubt = DOUBTFUL;
  }

  private roseUnselected(tick: number): void {
    if (tick - this.lastSelectedTick <= OUT_OF_STEP * this.word.period + 1)
      this.words.mark({ kind: 'overrun', tick: this.lastSelectedTick, endTick: tick });
    this.lastSelectedTick = NaN;
  }

  /** A word begins where the survey found one to, and where D/C changes in a pause. */
  private realign(tick: number): void {
    const isListed = tick <= this.lastStart && this.framing.wordStarts.includes(tick);
    const isPause =
      this.dcTick > this.word.riseTick && tick - this.word.riseTick > PAUSE * this.word.period;
    if (!isListed && !isPause) return;
    if (this.word.count > 0 && this.isAligned)
      this.words.mark({ kind: 'slip', bits: this.word.count, tick: this.word.tick, endTick: tick });
    this.word.count = 0;
    this.isAligned = true;
  }

  private endWord(tick: number, levels: number): void {
    const { kind, strobes, answerAfter } = this.framing;
    const word = (strobes > 1 ? this.word.bits & 0xff : this.word.bits) | this.doubt;
    if (this.dcTick === tick) this.times.dcHold.add(tick, tick);
    else if (this.dcTick < tick) this.times.dcSetup.add(this.dcTick, tick);
    this.dcTick = NaN;
    this.dcHeldSince = tick;
    this.word.count = this.doubt = 0;
    if (kind === 'dc-bit' ? this.word.bits & 0x100 : levels & PIN.dc) {
      this.words.add(word, this.word.tick, tick);
      return;
    }
    this.words.mark({ kind: 'command', word, tick: this.word.tick, endTick: tick });
    // Only CS rising ends an answer, so a host without CS cannot read.
    this.answerLeft = this.isFramed || strobes === 1 ? answerAfter(word & 0xff, strobes) : 0;
  }

  /** Register words are few, so each bit is handed on, with the duty and the pulses of its cycle. */
  private latchBit(tick: number, levels: number): void {
    const [high, low] = [this.fallTick - this.word.riseTick, tick - this.fallTick];
    if (high > 0) this.times.duty.addCycle(this.probed.inverted & STROBE ? low : high, high + low);
    for (const pulse of [high, low]) if (pulse < this.narrowest) this.narrowest = pulse;
    const bit = levels & this.framing.dataPins ? 1 : 0;
    this.words.add(bit | this.doubt, tick, tick);
    this.doubt = 0;
    this.word.bits = (this.word.bits << 1) | bit;
    const answer = this.framing.answerAfter(this.word.bits, ++this.inTransfer);
    this.answerLeft = Math.max(answer, this.answerLeft - 1);
  }

  /** An answer comes in bytes, whatever the length of the host's words. */
  private answered(tick: number, levels: number): void {
    if (this.framing.kind === 'bits') {
      this.times.period.add(this.word.riseTick, tick);
      this.latchBit(tick, levels);
      return;
    }
    this.times.readPeriod.add(this.word.riseTick, tick);
    if (this.word.count === 0) this.word.tick = tick;
    this.word.bits = (this.word.bits << 1) | (levels & this.framing.dataPins ? 1 : 0);
    if (++this.word.count < 8) return;
    this.words.add(this.word.bits & 0xff, this.word.tick, tick);
    this.word.count = 0;
  }
}
