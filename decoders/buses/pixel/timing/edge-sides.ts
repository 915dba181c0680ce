/**
 * Puts right the words whose latching edge shares its sample with a change. The latch takes the
 * sample ahead of the edge, but the one that lies in that pin's eye may be the next.
 */
import { countBefore } from '../../../../captures/blocks/time-window.ts';
import { MAYBE_EARLIER } from '../doubts.ts';
import type { LatchedBlock, SyncEdge } from '../latched.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../layout.ts';
import { type ChangePlaces, ON_EDGE_NUMBERS } from './change-places.ts';

/** A pin keeps to one side of the edge if it changes there this many times as often as on the other. */
const ONE_SIDED = 50;
/** Its changes in the edge's own sample are then of the same kind, unless they are this much rarer. */
const RARER = 100;

export class EdgeSides {
  /** The pins of which some change was left on an unknown side. */
  doubtfulPins = 0;
  /** The swept block's changes in an edge's own sample that are yet to come. */
  private unsettled = 0;
  /** Decided, but handed over by the latch only with the next clock. */
  private readonly syncs = new Map<number, { early: number; unsure: number }>();
  private isNextSure = false;

  /** @param isSkewed the probes are, so that even a known side leaves a doubt */
  constructor(
    private readonly places: ChangePlaces,
    private readonly isSkewed: boolean,
  ) {}

  /** A block has been swept, and had so many. */
  expect(changesOnEdge: number): void {
    this.unsettled = changesOnEdge;
  }

  correct(block: LatchedBlock): LatchedBlock {
    if (this.unsettled > 0 || this.isNextSure) this.correctWords(block);
    if (this.syncs.size === 0) return block;
    const syncEdges = block.syncEdges.map((edge) => this.corrected(edge));
    for (const { tick } of block.syncEdges) this.syncs.delete(tick);
    return { ...block, syncEdges };
  }

  private correctWords({ words, ticks }: LatchedBlock): void {
    const { edges, onEdges } = this.places;
    const [ahead, behind] = [this.places.byRow('AHEAD'), this.places.byRow('BEHIND')];
    const [before, after] = [this.keepingTo(ahead, behind), this.keepingTo(behind, ahead)];
    // The sweep may have been called for only after the block's first words had gone.
    const first = countBefore({ ticks: edges, count: edges.length }, ticks[0]);
    for (let n = 0; n < words.length; n++) {
      if (this.isNextSure) words[n] &= ~MAYBE_EARLIER;
      this.isNextSure = false;
      const at = ON_EDGE_NUMBERS * (first + n);
      if (at < onEdges.length && onEdges[at] !== 0)
        words[n] ^= this.settle(at, ticks[n], before, after) & DATA_PINS;
    }
  }

  /** Returns the pins that changed ahead of the edge. */
  private settle(
    at: number,
    tick: number,
    before: readonly number[],
    after: readonly number[],
  ): number {
    const { onEdges } = this.places;
    const pins = onEdges[at];
    const levels = onEdges[at + 1];
    this.unsettled--;
    const usual = pins & ((levels & before[1]) | (~levels & before[0]));
    const unsure = pins & ~usual & ~((levels & after[1]) | (~levels & after[0]));
    // Failing a habit, the sample nearer to the edge is the likelier to hold what the panel saw.
    const early = usual | (unsure & onEdges[at + 2]);
    this.doubtfulPins |= unsure;
    this.isNextSure = !this.isSkewed && (unsure & DATA_PINS) === 0;
    if (pins & SYNC_PINS) this.syncs.set(tick, { early, unsure });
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
    const onEdge = this.places.byRow('ON_EDGE');
    side.forEach((own, row) => {
      if (own > ONE_SIDED * other[row] && RARER * onEdge[row] >= own)
        pins[row & 1] |= 1 << (row >> 1);
    });
    return pins;
  }
}
