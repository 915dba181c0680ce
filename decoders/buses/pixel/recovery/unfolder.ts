/** Plays a fold back as the words and sync edges that a latch would have handed to the framer. */
import { MAYBE_EARLIER, MAYBE_LATER, UNSEEN } from '../doubts.ts';
import { type LatchedBlock, type SyncEdge, syncEdgesOf } from '../latched.ts';
import { DATA_PINS, PIN, SYNC_PINS } from '../layout.ts';
import type { FoldKernel } from './fold-kernel.ts';
import type { Fold } from './fold.ts';

/** A word that was never seen is stood in for by one up to so many lines off, in the same dot order. */
const FURTHEST_LINES = 32;
/** No more clocks in a row go unseen, even where the samples slide through the cycle slowly. */
const FURTHEST_CLOCKS = 128;

/** One period of the raster, or what the capture holds of it. */
export interface Period {
  readonly tick: number;
  readonly ticksPerClock: number;
  readonly clocks: number;
}

export class Unfolder {
  /** The fold has changed since it was last played. */
  isStale = true;
  private readonly words: Int32Array;
  /** The cells at which a sync changes, with the levels from there on. */
  private changes: { cell: number; levels: number; doubt: number }[] = [];
  /** For each column of a line, the syncs that have been seen active there, and idle. */
  private readonly active: Int32Array;
  private readonly idle: Int32Array;
  private levels: number | null = null;
  private clock = 0;

  /** @param idleLevels of the syncs */
  constructor(
    private readonly kernel: FoldKernel,
    private readonly fold: Fold,
    private readonly pins: number,
    private readonly idleLevels: number,
    private readonly lineClocks: number,
  ) {
    this.words = new Int32Array(fold.clocks);
    [this.active, this.idle] = [new Int32Array(lineClocks), new Int32Array(lineClocks)];
  }

  /** Notes where in the line the syncs are. False if that does not say where a missed HSYNC belongs. */
  learnColumns(): boolean {
    const { fold, active, idle, lineClocks } = this;
    for (let cell = 0, column = 0; cell < fold.clocks; cell++) {
      const isActive = fold.levels[cell] ^ this.idleLevels;
      active[column] |= isActive & fold.everSeen[cell];
      idle[column] |= ~isActive & fold.everSeen[cell];
      if (++column === lineClocks) column = 0;
    }
    return active.every((pins, column) => ((pins ^ idle[column] ^ this.pins) & PIN.hsync) === 0);
  }

  private load(): void {
    const { fold, words } = this;
    const [lanes, syncs] = [this.pins & DATA_PINS, this.pins & SYNC_PINS];
    this.changes = [];
    for (let cell = 0, previous = -1, wasUnseen = false; cell < fold.clocks; cell++) {
      const unseen = ~fold.everSeen[cell];
      const word = unseen & lanes ? this.standIn(cell, lanes) : fold.levels[cell];
      words[cell] = (word & (DATA_PINS | MAYBE_LATER)) | (~fold.seen[cell] & lanes ? UNSEEN : 0);
      if (cell > 0) words[cell] |= fold.windows.doubtOf((word ^ words[cell - 1]) & lanes);
      const levels = unseen & syncs ? this.filledSyncs(cell, previous) : fold.levels[cell] & syncs;
      if (levels !== previous) {
        const isUnsure = wasUnseen && ((levels ^ previous) & PIN.vsync) !== 0;
        this.changes.push({ cell, levels, doubt: isUnsure ? MAYBE_EARLIER : 0 });
      }
      previous = levels;
      wasUnseen = (unseen & syncs & PIN.vsync) !== 0;
    }
  }

  *play({ tick, ticksPerClock, clocks }: Period): Generator<LatchedBlock> {
    if (this.isStale) this.load();
    this.isStale = false;
    const { changes, kernel } = this;
    const piece = kernel.loops.PIECE.value;
    for (let from = 0, next = 0; from < clocks; from += piece) {
      const count = Math.min(piece, clocks - from);
      const ticks = kernel.ticksFrom(tick + from * ticksPerClock, ticksPerClock, count);
      const syncEdges: SyncEdge[] = [];
      for (; next < changes.length && changes[next].cell < from + count; next++) {
        const { cell, levels, doubt } = changes[next];
        const at = Math.ceil(tick + (cell - 0.5) * ticksPerClock);
        const when = {
          tick: at,
          clock: this.clock + cell,
          doubt: 0,
          pauses: 0,
          isUnclocked: false,
        };
        for (const edge of syncEdgesOf(levels ^ (this.levels ?? levels), levels, when)) {
          const bySkew = this.fold.windows.doubtOf(PIN[edge.role]);
          syncEdges.push({ ...edge, doubt: bySkew | (edge.role === 'vsync' ? doubt : 0) });
        }
        this.levels = levels;
      }
      const words = this.words.subarray(from, from + count);
      yield { firstClock: this.clock + from, words, ticks, syncEdges };
    }
    this.clock += clocks;
  }

  /** It keeps blanking and codes in place for the framer. No picture shows it. */
  private standIn(cell: number, lanes: number): number {
    const { levels, everSeen, clocks } = this.fold;
    let [word, missing] = [levels[cell], lanes & ~everSeen[cell]];
    for (
      let lines = -2;
      missing !== 0 && lines <= FURTHEST_LINES;
      lines = lines < 0 ? -lines : -lines - 2
    ) {
      const other = cell + lines * this.lineClocks;
      if (other < 0 || other >= clocks) continue;
      word |= levels[other] & everSeen[other] & missing;
      missing &= ~everSeen[other];
    }
    return word;
  }

  /** HSYNC is as in other lines, and so is DE at an end of its pulse. VSYNC stays as it was. */
  private filledSyncs(cell: number, previous: number): number {
    const { levels, everSeen, clocks } = this.fold;
    const before = previous < 0 ? 0 : previous ^ this.idleLevels;
    let next = cell;
    while (
      this.pins & PIN.de & ~everSeen[next] &&
      next + 1 < clocks &&
      next < cell + FURTHEST_CLOCKS
    )
      next++;
    const after = (levels[next] ^ this.idleLevels) & everSeen[next];
    const usual = this.active[cell % this.lineClocks];
    const filled =
      (usual & PIN.hsync) |
      (((before & after) | ((before | after) & usual)) & PIN.de) |
      (before & PIN.vsync);
    const known = everSeen[cell];
    return ((levels[cell] & known) | ((filled ^ this.idleLevels) & ~known)) & this.pins & SYNC_PINS;
  }
}
