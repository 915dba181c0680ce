/**
 * Puts right the words whose latching edge shares its sample with a change. The latch takes the
 * sample ahead of the edge, but the one that lies in that pin's eye may be the next.
 */
import { type LatchedBlock, MAYBE_EARLIER, type SyncEdge } from '../latched.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../layout.ts';

/** A pin keeps to one side of the edge if it changes there this many times as often as on the other. */
const ONE_SIDED = 50;
/** Its changes in the edge's own sample are then of the same kind, unless they are this much rarer. */
const RARER = 100;

export class EdgeSides {
  /** The pins of which some change was left on an unknown side. */
  doubtfulPins = 0;
  /** By bit and the level changed to: the changes one sample ahead of an edge, in its own, and one after. */
  private readonly ahead = new Float64Array(64);
  private readonly onEdge = new Float64Array(64);
  private readonly behind = new Float64Array(64);
  /** The block's changes in an edge's own sample. */
  private readonly ticks: number[] = [];
  private readonly pins: number[] = [];
  private readonly levels: number[] = [];
  private readonly lags: number[] = [];
  private settled = 0;
  /** Decided, but handed over by the latch only with the next clock. */
  private readonly syncs = new Map<number, { early: number; unsure: number }>();
  private isNextSure = false;

  /** @param isSkewed the probes are, so that even a known side leaves a doubt */
  constructor(private readonly isSkewed: boolean) {}

  addBeside(pins: number, levels: number, isAhead: boolean): void {
    count(isAhead ? this.ahead : this.behind, pins, levels);
  }

  /** @param lag how long after the edge the sample was taken, in ticks; NaN where that is unknown */
  addOnEdge(pins: number, levels: number, tick: number, lag: number): void {
    count(this.onEdge, pins, levels);
    if (this.settled > 0 && this.settled === this.ticks.length) {
      this.settled =
        this.ticks.length =
        this.pins.length =
        this.levels.length =
        this.lags.length =
          0;
    }
    this.ticks.push(tick);
    this.pins.push(pins);
    this.levels.push(levels);
    this.lags.push(lag);
  }

  correct(block: LatchedBlock): LatchedBlock {
    const { words, ticks } = block;
    if (this.settled < this.ticks.length || this.isNextSure) {
      const [before, after] = [
        this.keepingTo(this.ahead, this.behind),
        this.keepingTo(this.behind, this.ahead),
      ];
      for (let n = 0; n < words.length; n++) {
        if (this.isNextSure) words[n] &= ~MAYBE_EARLIER;
        this.isNextSure = false;
        if (this.settled < this.ticks.length && ticks[n] === this.ticks[this.settled])
          words[n] ^= this.settle(before, after) & DATA_PINS;
      }
    }
    if (this.syncs.size === 0) return block;
    const syncEdges = block.syncEdges.map((edge) => this.corrected(edge));
    for (const { tick } of block.syncEdges) this.syncs.delete(tick);
    return { ...block, syncEdges };
  }

  /** Returns the pins that changed ahead of the edge. */
  private settle(before: readonly number[], after: readonly number[]): number {
    const k = this.settled++;
    const [pins, levels] = [this.pins[k], this.levels[k]];
    const usual = pins & ((levels & before[1]) | (~levels & before[0]));
    const unsure = pins & ~usual & ~((levels & after[1]) | (~levels & after[0]));
    // Failing a habit, the sample nearer to the edge is the likelier to hold what the panel saw.
    const early = usual | (this.lags[k] < 0.5 ? unsure : 0);
    this.doubtfulPins |= unsure;
    this.isNextSure = !this.isSkewed && (unsure & DATA_PINS) === 0;
    if (pins & SYNC_PINS) this.syncs.set(this.ticks[k], { early, unsure });
    return early;
  }

  private corrected(edge: SyncEdge): SyncEdge {
    const sides = this.syncs.get(edge.tick);
    if (!sides || sides.unsure & PIN[edge.role] || this.isSkewed) return edge;
    const clock = edge.clock - Math.sign(sides.early & PIN[edge.role]);
    return { ...edge, clock, doubt: edge.doubt & ~MAYBE_EARLIER };
  }

  /** The pins that keep to one side when they fall, and when they rise. */
  private keepingTo(side: Float64Array, other: Float64Array): number[] {
    const pins = [0, 0];
    side.forEach((own, row) => {
      if (own > ONE_SIDED * other[row] && RARER * this.onEdge[row] >= own)
        pins[row & 1] |= 1 << (row >> 1);
    });
    return pins;
  }
}

function count(rows: Float64Array, pins: number, levels: number): void {
  for (let rest = pins; rest !== 0; rest &= rest - 1) {
    const bit = 31 - Math.clz32(rest & -rest);
    rows[2 * bit + ((levels >> bit) & 1)]++;
  }
}
