/** Finds the transitions in interleaved samples, as sigrok and raw files store them. */
import type { Selection, TransitionBlock } from '../capture.ts';
import { bitsByChannel } from './selection.ts';

const SAMPLES_PER_BLOCK = 1 << 16;

export class SampleScanner {
  readonly #unitSize: number;
  readonly #tables = new Map<number, Int32Array>();
  readonly #ticks = new Float64Array(SAMPLES_PER_BLOCK);
  readonly #levels = new Int32Array(SAMPLES_PER_BLOCK);
  readonly #packed = new Int32Array(SAMPLES_PER_BLOCK);
  #rest: Uint8Array = new Uint8Array(0);
  #tick: number;
  #last: number | null = null;

  /** `selection` names bits of the sample. */
  constructor(unitSize: number, selection: Selection, firstTick: number) {
    this.#unitSize = unitSize;
    this.#tick = firstTick;
    for (const [channel, bits] of bitsByChannel(selection)) {
      const table = this.#tables.get(channel >> 3) ?? new Int32Array(256);
      for (let value = 0; value < 256; value++)
        if ((value >> (channel & 7)) & 1) table[value] |= bits;
      this.#tables.set(channel >> 3, table);
    }
  }

  *scan(chunk: Uint8Array): Generator<TransitionBlock> {
    const bytes = this.#rest.length ? Buffer.concat([this.#rest, chunk]) : chunk;
    const unit = this.#unitSize;
    const total = Math.floor(bytes.length / unit);
    this.#rest = Uint8Array.from(bytes.subarray(total * unit));
    for (let at = 0; at < total; at += SAMPLES_PER_BLOCK) {
      yield this.#block(bytes.subarray(at * unit), Math.min(SAMPLES_PER_BLOCK, total - at));
    }
  }

  #block(bytes: Uint8Array, samples: number): TransitionBlock {
    const packed = this.#packed.fill(0);
    const [unit, ticks, levels, startTick] = [
      this.#unitSize,
      this.#ticks,
      this.#levels,
      this.#tick,
    ];
    for (const [offset, table] of this.#tables) {
      for (let i = 0; i < samples; i++) packed[i] |= table[bytes[i * unit + offset]];
    }
    const before = this.#last ?? packed[0];
    let last = before;
    let count = 0;
    for (let i = 0; i < samples; i++) {
      if (packed[i] === last) continue;
      ticks[count] = startTick + i;
      levels[count++] = last = packed[i];
    }
    this.#last = last;
    this.#tick += samples;
    return { before, count, ticks, levels, startTick, endTick: this.#tick, afterGap: false };
  }
}
