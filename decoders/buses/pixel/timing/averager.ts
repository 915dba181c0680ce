/**
 * Mean setup and hold per pin, finer than one sample. Rounding to samples cancels out of a mean as
 * far as the clock's edges fall evenly across the sample period, so that evenness is measured too.
 */
import type { Cycle } from '../latch-kernel.ts';
import { DATA_PINS, PIN } from '../layout.ts';
import { fitPhases, PhaseSpread } from './phase-spread.ts';

const PIECE_CLOCKS = 1 << 17;
const LEAST_PIECE_CLOCKS = 256;
/** Averaging stops at this many clocks, or sooner once every lane has changed often enough. */
const MOST_CLOCKS = 16 * PIECE_CLOCKS;
const ENOUGH_DATA_CHANGES = 20_000;
const ENOUGH_SYNC_CHANGES = 2000;
const NEAR_TICKS = 2;
/** With an error bound above this share of a sample, the two clocks count as locked. */
const LOCKED_ERROR = 0.3;

/** In ticks. */
export interface MeanTiming {
  readonly setup: number;
  readonly hold: number;
  readonly error: number;
  /** Every change shared its sample with the edge, so its side is unknown and both means are 0. */
  readonly onEdge: boolean;
}

class PinSums {
  /** Of the edge ahead of each change. One in an edge's own sample may belong to either cycle. */
  readonly phases = new PhaseSpread();
  readonly phasesIfBefore = new PhaseSpread();
  /** Over the changes that did not share their sample with the edge. */
  hold = 0;
  setup = 0;
  onEdge = 0;
  justAfter = 0;
  justBefore = 0;
  /** The least distance to an edge. */
  nearest = Infinity;
}

export class Averager {
  /** It has seen enough, and wants no more cycles. */
  isDone = false;
  private readonly sums = Array.from({ length: 32 }, () => new PinSums());
  private readonly edges = new Float64Array(PIECE_CLOCKS + 1);
  private readonly changeEdges = new Int32Array(2 * PIECE_CLOCKS);
  private readonly changeHolds = new Int32Array(2 * PIECE_CLOCKS);
  private readonly changePins = new Int32Array(2 * PIECE_CLOCKS);
  private edgeCount = 0;
  private changeCount = 0;
  private clocksSeen = 0;
  private clocksUsed = 0;
  /** The unevenness of all clock edges, summed over the clocks used. */
  private clockUnevenness = 0;

  constructor(
    private readonly periodTicks: number,
    private readonly pins: number,
  ) {}

  add({ start, end, changes, changeTicks: ticks, changePins: pins }: Cycle): void {
    if (this.isDone) return;
    // A straight line fits only an unbroken clock, so a glitch or a pause ends the piece.
    const isRegular = Math.abs(end - start - this.periodTicks) <= 1.2 + 0.1 * this.periodTicks;
    const isFull =
      this.edgeCount > PIECE_CLOCKS || this.changeCount + changes > this.changePins.length;
    if (!isRegular || isFull) this.finish();
    for (let k = 0; k < changes && this.edgeCount > 0; k++) {
      this.changeEdges[this.changeCount] = this.edgeCount - 1;
      this.changeHolds[this.changeCount] = ticks[k] - start;
      this.changePins[this.changeCount++] = pins[k];
    }
    this.edges[this.edgeCount++] = end;
  }

  /** Sums up the piece in hand. */
  finish(): void {
    if (this.edgeCount >= LEAST_PIECE_CLOCKS) this.sumPiece();
    this.clocksSeen += this.edgeCount;
    this.edgeCount = this.changeCount = 0;
    const hasEnough = this.clocksUsed > 0 && this.sums.every((_, bit) => this.hasEnoughOf(bit));
    this.isDone = hasEnough || this.clocksSeen >= MOST_CLOCKS;
  }

  get clockError(): number {
    // A locked clock that slips once fits a slope it does not have; the factor covers that piece.
    return this.clocksUsed > 0 ? Math.min(1, (2 * this.clockUnevenness) / this.clocksUsed) : 1;
  }

  /** Null where the pin changed too rarely, or the clocks are locked. */
  meanOf(bit: number): MeanTiming | null {
    const { phases, phasesIfBefore, hold, setup, onEdge, justAfter, justBefore } = this.sums[bit];
    const { count } = phases;
    const unevenness = Math.min(phases.unevenness(), phasesIfBefore.unevenness());
    // Jitter makes rounding random: three standard errors of at most half a sample.
    const error = Math.max(unevenness, this.clockError) + 1.5 / Math.sqrt(count);
    if (count === 0 || error > LOCKED_ERROR) return null;
    const period = this.periodTicks;
    if (
      onEdge + justAfter + justBefore === count &&
      period >= 3 &&
      justAfter > 0 === justBefore > 0
    ) {
      const distance = (justAfter + justBefore) / count;
      return { setup: distance, hold: distance, error, onEdge: onEdge === count };
    }
    if (onEdge > 0 && justAfter > 0 === justBefore > 0) return null;
    // A change in the edge's own sample is on the side where its neighbours are, at distance 0.
    const meanHold = justBefore > 0 ? period - setup / count : hold / count;
    return { setup: period - meanHold, hold: meanHold, error, onEdge: false };
  }

  /** Syncs change so rarely that they are waited for only where single samples say little. */
  private hasEnoughOf(bit: number): boolean {
    const { phases, nearest } = this.sums[bit];
    if (this.pins & DATA_PINS & (1 << bit)) return phases.count >= ENOUGH_DATA_CHANGES;
    return nearest > NEAR_TICKS || phases.count >= ENOUGH_SYNC_CHANGES || 1 << bit === PIN.vsync;
  }

  private sumPiece(): void {
    const { edges, edgeCount, changeEdges, changeHolds, changePins } = this;
    const half = edgeCount >> 1;
    const phases = new Uint8Array(edgeCount);
    for (const [from, to] of [
      [0, half],
      [half, edgeCount],
    ]) {
      const spread = fitPhases(edges.subarray(from, to), phases.subarray(from, to));
      this.clockUnevenness += spread.unevenness() * (to - from);
    }
    this.clocksUsed += edgeCount;
    for (let c = 0; c < this.changeCount; c++) {
      const edge = changeEdges[c];
      const hold = changeHolds[c];
      const setup = edges[edge + 1] - edges[edge] - hold;
      for (let rest = changePins[c]; rest !== 0; rest &= rest - 1) {
        const sums = this.sums[31 - Math.clz32(rest & -rest)];
        sums.phases.add(phases[edge]);
        sums.phasesIfBefore.add(phases[hold === 0 && edge > 0 ? edge - 1 : edge]);
        sums.nearest = Math.min(sums.nearest, hold, setup);
        if (hold === 0) sums.onEdge++;
        else {
          sums.hold += hold;
          sums.setup += setup;
          if (hold === 1) sums.justAfter++;
          if (setup === 1) sums.justBefore++;
        }
      }
    }
  }
}
