/** A coarse picture of up to 32 channels: for each bin of time, which changed and how they were left. */
import { countBefore } from '../blocks/time-window.ts';
import type { Span, TransitionBlock } from '../capture.ts';

/** Levels over time, as much of them as a screen can show. */
export interface Steps extends Span {
  readonly before: number;
  readonly ticks: number[];
  readonly levels: number[];
  /** The bits that had an edge in each step. */
  readonly changed: number[];
  /** Each step is one transition at its own tick, and not all those of a column. */
  readonly isExact: boolean;
}

interface Bins {
  readonly startTick: number;
  readonly binTicks: number;
  /** An even number. When there would be more, each two become one. */
  readonly mostBins: number;
  /** The bit whose edges are counted, or 0. */
  readonly clockPin?: number;
}

export class Summary {
  #binTicks: number;
  #count = 0;
  #before: number | null = null;
  // Pages that are never written to take no memory.
  readonly #levels: Int32Array;
  readonly #changed: Int32Array;
  readonly #clockEdges: Uint32Array;

  constructor(private readonly bins: Bins) {
    this.#binTicks = bins.binTicks;
    this.#levels = new Int32Array(bins.mostBins);
    this.#changed = new Int32Array(bins.mostBins);
    this.#clockEdges = new Uint32Array(bins.mostBins);
  }

  get binTicks(): number {
    return this.#binTicks;
  }

  add(block: TransitionBlock): void {
    const { count, ticks, levels } = block;
    const { clockPin = 0, mostBins } = this.bins;
    this.#before ??= block.before;
    while (this.#binOf(block.endTick - 1) >= mostBins) this.#halve();
    this.#extendTo(this.#binOf(block.startTick), block.before);
    let last = block.before | 0;
    for (let i = 0; i < count;) {
      const bin = this.#binOf(ticks[i]);
      const end = countBefore(block, this.#tickOf(bin + 1));
      let changed = 0;
      let clockEdges = 0;
      for (; i < end; last = levels[i++]) {
        const flips = levels[i] ^ last;
        changed |= flips;
        clockEdges += Number((flips & clockPin) !== 0);
      }
      this.#extendTo(bin, last);
      this.#changed[bin] |= changed;
      this.#clockEdges[bin] += clockEdges;
    }
    this.#extendTo(this.#binOf(block.endTick - 1), last);
  }

  /** At most one step a column. A change may be placed up to a bin and a column early. */
  steps(span: Span, columns: number): Steps {
    const first = Math.min(Math.max(0, this.#binOf(span.tick)), this.#count);
    const end = Math.min(this.#binOf(span.endTick - 1) + 1, this.#count);
    const before = first > 0 ? this.#levels[first - 1] : (this.#before ?? 0);
    const steps: Steps = { ...span, before, ticks: [], levels: [], changed: [], isExact: false };
    const binsEach = Math.max(1, (span.endTick - span.tick) / columns / this.#binTicks);
    const [changes, levels] = [this.#changed, this.#levels];
    for (let bin = first, column = 1, last = before; bin < end; column++) {
      const tick = this.#tickOf(bin);
      const next = Math.min(end, first + Math.round(column * binsEach));
      let changed = 0;
      for (; bin < next; bin++) changed |= changes[bin];
      if (changed === 0 && levels[bin - 1] === last) continue;
      last = levels[bin - 1];
      steps.ticks.push(tick);
      steps.levels.push(last);
      steps.changed.push(changed);
    }
    return steps;
  }

  /** The bins in which one of `pins` changes, from the one that holds `tick` on, or back. */
  *binsChanging(pins: number, tick: number, direction: 1 | -1): Generator<Span> {
    const start = Math.min(Math.max(0, this.#binOf(tick)), this.#count - 1);
    for (let bin = start; bin >= 0 && bin < this.#count; bin += direction) {
      if (this.#changed[bin] & pins)
        yield { tick: this.#tickOf(bin), endTick: this.#tickOf(bin + 1) };
    }
  }

  /** The clock's edges in the whole bins ahead of `tick`, and where those bins end. */
  clockEdgesAhead(tick: number): { edges: number; endTick: number } {
    const end = Math.min(Math.max(0, this.#binOf(tick)), this.#count);
    let edges = 0;
    for (let bin = 0; bin < end; bin++) edges += this.#clockEdges[bin];
    return { edges, endTick: this.#tickOf(end) };
  }

  #binOf(tick: number): number {
    return Math.floor((tick - this.bins.startTick) / this.#binTicks);
  }

  #tickOf(bin: number): number {
    return this.bins.startTick + bin * this.#binTicks;
  }

  /** The bins up to this one keep the last levels, and it has the new ones. */
  #extendTo(bin: number, levels: number): void {
    const count = this.#count;
    this.#levels.fill(count > 0 ? this.#levels[count - 1] : levels, count, bin);
    this.#levels[bin] = levels;
    this.#count = bin + 1;
  }

  #halve(): void {
    const [levels, changed, edges, count] = [
      this.#levels,
      this.#changed,
      this.#clockEdges,
      this.#count,
    ];
    const half = Math.ceil(count / 2);
    for (let bin = 0; bin < half; bin++) {
      levels[bin] = levels[Math.min(2 * bin + 1, count - 1)];
      changed[bin] = changed[2 * bin] | changed[2 * bin + 1];
      edges[bin] = edges[2 * bin] + edges[2 * bin + 1];
    }
    changed.fill(0, half, count);
    edges.fill(0, half, count);
    this.#count = half;
    this.#binTicks *= 2;
  }
}
