/** Holds back the serial bus's first transitions until they show its format, so that one read does. */
import type { TransitionBlock } from '../../../captures/capture.ts';
import { findFormat, type SerialFormat } from './format.ts';

/** Some five hundred bytes: enough to outvote bounce at power-up, and little to hold. */
const TRANSITIONS_WATCHED = 10_000;

export class FormatFinder {
  private readonly held: TransitionBlock[] = [];
  private transitions = 0;

  constructor(private readonly pins: number) {}

  /** Returns whether it has seen enough. */
  hold(block: TransitionBlock): boolean {
    const before = block.before & this.pins;
    const [ticks, levels]: number[][] = [[], []];
    for (let i = 0, previous = before; i < block.count; i++) {
      const now = block.levels[i] & this.pins;
      if (now === previous) continue;
      ticks.push(block.ticks[i]);
      levels.push((previous = now));
    }
    const last = this.held.at(-1);
    // A long rest is held as one block.
    if (
      last &&
      ticks.length === 0 &&
      !block.afterGap &&
      before === (last.levels.at(-1) ?? last.before)
    ) {
      this.held[this.held.length - 1] = { ...last, endTick: block.endTick };
      return false;
    }
    const own = { ticks: Float64Array.from(ticks), levels: Int32Array.from(levels) };
    this.held.push({ ...block, ...own, before, count: ticks.length });
    return (this.transitions += ticks.length) >= TRANSITIONS_WATCHED;
  }

  /** The format, and the blocks that are still to be decoded. */
  release(): { format: SerialFormat; blocks: readonly TransitionBlock[] } {
    return { format: findFormat(this.held, TRANSITIONS_WATCHED), blocks: this.held };
  }
}
