/** Counts the gentle steps and pure colours of 16-bit pixels, as they come and with their bytes exchanged. */

export interface ByteOrderClues {
  /** The distinct pairs of unlike neighbours, and how many differ only a little in each reading. */
  readonly steps: number;
  readonly gentleAsSent: number;
  readonly gentleSwapped: number;
  /** The distinct colours that an exchange would alter, and how many are pure in each reading. */
  readonly colours: number;
  readonly pureAsSent: number;
  readonly pureSwapped: number;
}

/** Enough for any picture to show itself, and little beside a long capture. */
const MOST = { steps: 20_000, words: 4_000_000 };

/** In levels of five bits. Green has six. */
const GENTLE = 2;

/** What a first test fills the screen with: red, green, blue, yellow, cyan and magenta. */
const PURE = [0xf800, 0x07e0, 0x001f, 0xffe0, 0x07ff, 0xf81f];

export class ByteOrderMeter {
  private readonly counts = { steps: 0, gentleAsSent: 0, gentleSwapped: 0 };
  private readonly seen = new Set<number>();
  private words = 0;
  private pixel = 0;
  private last = 0;

  constructor(private readonly wordBits: number) {}

  /** `before` words of the same write have gone by. */
  add(values: Int32Array, from: number, to: number, before: number): void {
    if (this.counts.steps >= MOST.steps || this.words >= MOST.words) return;
    const { wordBits } = this;
    this.words += to - from;
    for (let at = from; at < to; at++) {
      this.pixel = ((this.pixel << wordBits) | (values[at] & 0xffff)) & 0xffff;
      if (wordBits === 8 && (before + at - from) % 2 === 0) continue;
      if (this.pixel !== this.last) this.addStep(this.last, this.pixel);
      this.last = this.pixel;
    }
  }

  finish(): ByteOrderClues {
    const colours = new Set([...this.seen].map((step) => step & 0xffff));
    return {
      ...this.counts,
      colours: [...colours].filter((colour) => colour !== swapped(colour)).length,
      pureAsSent: PURE.filter((colour) => colours.has(colour)).length,
      pureSwapped: PURE.filter((colour) => colours.has(swapped(colour))).length,
    };
  }

  private addStep(from: number, to: number): void {
    const { counts, seen } = this;
    if (seen.size === seen.add((from << 16) | to).size) return;
    counts.steps++;
    if (isGentle(from, to)) counts.gentleAsSent++;
    if (isGentle(swapped(from), swapped(to))) counts.gentleSwapped++;
  }
}

export function swapped(pixel: number): number {
  return ((pixel & 0xff) << 8) | (pixel >> 8);
}

function isGentle(from: number, to: number): boolean {
  const step = (shift: number): number => Math.abs(((from >> shift) & 31) - ((to >> shift) & 31));
  return Math.max(step(11), step(6), step(0)) <= GENTLE;
}
