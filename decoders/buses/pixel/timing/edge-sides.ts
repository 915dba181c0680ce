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
    const own = onEdges.subarray(ON_EDGE_NUMBERS * first, ON_EDGE_NUMBERS * (first + words.length));
    const settled = own.length / ON_EDGE_NUMBERS;
    this.settle(own, words, ticks, before, after);
    if (settled === words.length) return;
    if (this.isNextSure) words[settled] &= ~MAYBE_EARLIER;
    this.isNextSure = false;
  }

  /** A faulty board has this done on every clock, so it branches only for syncs. */
  private settle(
    onEdges: Int32Array,
    words: Int32Array,
    ticks: Float64Array,
    [fallsBefore, risesBefore]: readonly number[],
    [fallsAfter, risesAfter]: readonly number[],
  ): void {
    const canBeSure = Number(!this.isSkewed);
    let { doubtfulPins, unsettled } = this;
    let isSure = Number(this.isNextSure);
    for (let n = 0, at = 0; at < onEdges.length; n++, at += ON_EDGE_NUMBERS) {
      const pins = onEdges[at];
      const levels = onEdges[at + 1];
      const usual = pins & ((levels & risesBefore) | (~levels & fallsBefore));
      const unsure = pins & ~usual & ~((levels & risesAfter) | (~levels & fallsAfter));
      // Failing a habit, the sample nearer to the edge is the likelier to hold what the panel saw.
      const early = usual | (unsure & onEdges[at + 2]);
      words[n] = (words[n] & ~(MAYBE_EARLIER * isSure)) ^ (early & DATA_PINS);
      // A set of pins is never negative, so the sign of its negation says whether it has any.
      const hasChange = (0 - pins) >>> 31;
      isSure = canBeSure & hasChange & ~((0 - (unsure & DATA_PINS)) >>> 31);
      unsettled -= hasChange;
      doubtfulPins |= unsure;
      if (pins & SYNC_PINS) this.syncs.set(ticks[n], { early, unsure });
    }
    Object.assign(this, { doubtfulPins, unsettled, isNextSure: isSure === 1 });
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
