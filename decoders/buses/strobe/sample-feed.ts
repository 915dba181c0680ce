/**
 * Feeds a control bus from samples. While it streams data, its reader takes them as they are, which
 * is twice as fast; all else is listed as transitions.
 */
import { SAMPLES_AT_ONCE } from '../../../captures/blocks/sample-buffer.ts';
import type { SelectedSamples } from '../../../captures/blocks/selected-samples.ts';
import { sliceOf } from '../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../captures/capture.ts';
import type { BusDecoder } from '../read-buses.ts';
import type { Layout } from '../roles.ts';

export interface StreamReader {
  /** The index of the block's last transition, or of one just before, from which a stream could go on; or -1. */
  streamStartIn(block: TransitionBlock): number;
  /** Goes on from that transition, which was the last that it read. Returns the tick of the last it took. */
  pushStream(samples: SelectedSamples, tick: number): Promise<number>;
}

/** So many samples are listed after a stream ends, and twice as many each time that none follows. */
const FIRST_LISTED = 1 << 9;

export class SampleFeed implements BusDecoder {
  readonly layout: Layout;
  private listed = FIRST_LISTED;

  /** @param decoder leads to `reader` */
  constructor(
    private readonly decoder: BusDecoder,
    private readonly reader: StreamReader,
  ) {
    this.layout = decoder.layout;
  }

  push(block: TransitionBlock): Promise<void> | void {
    return this.decoder.push(block);
  }

  async pushSamples(samples: SelectedSamples): Promise<void> {
    const { startTick, endTick } = samples.buffer;
    for (let tick = startTick; tick < endTick;) {
      const block = samples.transitions(tick, Math.min(endTick, tick + this.listed));
      const start = block.endTick < endTick ? this.reader.streamStartIn(block) : -1;
      if (start < 0) {
        await this.push(block);
        tick = block.endTick;
      } else {
        const riseTick = block.ticks[start];
        await this.push({ ...sliceOf(block, 0, start + 1), endTick: riseTick + 1 });
        tick = (await this.reader.pushStream(samples, riseTick)) + 1;
      }
      const hasStreamed = tick > block.endTick + FIRST_LISTED;
      this.listed = hasStreamed ? FIRST_LISTED : Math.min(SAMPLES_AT_ONCE, 2 * this.listed);
    }
  }
}
