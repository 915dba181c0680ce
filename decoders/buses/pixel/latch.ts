/** Latches a clock that the samples show whole, and sweeps those parts of it that call for a closer look. */
import type { TransitionBlock } from '../../../captures/capture.ts';
import { edgeTicks } from './edge-ticks.ts';
import { FlipFlops, type LatchSettings } from './flip-flops.ts';
import type { LatchedBlock } from './latched.ts';
import { PIN } from './layout.ts';
import type { SampleCycles } from './sample-cycles.ts';
import type { BusTiming } from './segment.ts';
import { ALL_PINS, Sweeper } from './timing/sweeper.ts';
import { clockLevelAfter } from './wire-format.ts';

export class Latch {
  private readonly flipFlops: FlipFlops;
  private readonly sweeper: Sweeper | null;
  private endTick = 0;

  constructor(private readonly settings: LatchSettings) {
    this.flipFlops = new FlipFlops(settings);
    this.sweeper = settings.sweep && new Sweeper(settings.sweep, settings.doubtTicks > 0);
  }

  /** The clock's phase is fitted to the block as a whole, once some part of it calls for that. */
  *push(block: TransitionBlock): Generator<LatchedBlock> {
    const { flipFlops, sweeper } = this;
    const wanted = (): number => sweeper?.wanted(flipFlops.changedPins, flipFlops.nearPins) ?? 0;
    const edges = (): Float64Array =>
      edgeTicks(block, PIN.dclk, clockLevelAfter(this.settings.edge));
    const span = { tick: block.startTick, endTick: block.endTick };
    const sweep = (pins: number): void => sweeper?.add(span, edges(), [block], pins);
    let isSwept = false;
    for (const latched of flipFlops.push(block)) {
      if (!isSwept && (isSwept = wanted() === ALL_PINS)) sweep(ALL_PINS);
      yield this.corrected(latched);
    }
    this.endTick = block.endTick;
    if (block.count === 0) return;
    if (!isSwept) sweeper?.skip();
    if (!isSwept && wanted() !== 0) sweep(wanted());
    sweeper?.remember(edges);
  }

  /**
   * What `push` would make of the transitions up to `endTick`, without listing them. Null, with
   * nothing done, where some cycle needs more than counting.
   */
  pushSamples(reader: SampleCycles, endTick: number): LatchedBlock | null {
    const { flipFlops, sweeper } = this;
    // What was near an edge in the last block will be so again.
    if (sweeper?.wanted(0, flipFlops.nearPins) !== 0) return null;
    const cycles = flipFlops.plainCycles(reader, endTick, sweeper.settings);
    if (!cycles) return null;

    sweeper.skip();
    const changedPins = cycles.cells.reduce((all, { pins }) => all | pins, 0);
    const rarePins = sweeper.wanted(changedPins, 0);
    if (rarePins !== 0) {
      const blocks = reader.samples.blocks(this.endTick, endTick, rarePins);
      sweeper.add({ tick: this.endTick, endTick }, cycles.ticks, blocks, rarePins);
    }
    sweeper.remember(() => cycles.ticks);
    this.endTick = endTick;
    return this.corrected(flipFlops.pushCycles(cycles, reader, endTick));
  }

  *finish(): Generator<LatchedBlock> {
    yield this.corrected(this.flipFlops.finish());
  }

  /** Once it has finished. */
  measured(): BusTiming {
    const { period, firstHalf, secondHalf, pins } = this.flipFlops.timing;
    const sweep = this.sweeper?.finish(pins) ?? null;
    const doubtfulPins = this.sweeper?.sides.doubtfulPins ?? 0;
    return { period, firstHalf, secondHalf, pins, sweep, doubtfulPins };
  }

  private corrected(latched: LatchedBlock): LatchedBlock {
    return this.sweeper?.sides.correct(latched) ?? latched;
  }
}
