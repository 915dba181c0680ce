/** Finds the transitions in interleaved samples, as they come. */
import type { Selection, TransitionBlock } from '../capture.ts';
import { SampleBuffer } from './sample-buffer.ts';
import { SelectedSamples } from './selected-samples.ts';

export class SampleScanner {
  readonly #samples: SelectedSamples;

  /**
   * @param selection names bits of the sample, which is `unit` bytes long
   * @param firstTick the data starts a sample earlier, unless this is 0
   */
  constructor(unit: number, selection: Selection, firstTick: number) {
    this.#samples = new SelectedSamples(new SampleBuffer(unit, firstTick), selection);
  }

  /** A chunk may begin and end anywhere within a sample. */
  *scan(chunk: Uint8Array): Generator<TransitionBlock> {
    const { buffer } = this.#samples;
    for (let rest = chunk; rest.length > 0;) {
      rest = buffer.add(rest);
      yield* this.#samples.blocks();
      buffer.advance();
    }
  }
}
