/**
 * A buffer's samples as a selection of channels shows them. One pass lists the samples that
 * changed; only those are then rearranged, by table, two bytes at a time.
 */
import type { Selection, TransitionBlock } from '../capture.ts';
import { type SampleBuffer, SAMPLES_AT_ONCE } from './sample-buffer.ts';
import { WORD_UNITS } from './scan-kernel.ts';
import { bitsByChannel } from './selection.ts';
import { VECTOR_BYTES } from './vectors.ts';

const PAIR_BITS = 16;
const ALL_BITS = -1;

export class SelectedSamples {
  /** The pairs of bytes that hold a selected bit: the offset in a sample, and the pair's table. */
  readonly #pairs: { offset: number; table: number }[];
  readonly #at: Record<'mask' | 'found' | 'ticks' | 'levels', number>;

  /** The bits that the mask is set for. */
  #watched = 0;

  /** `selection` names bits of the sample. */
  constructor(
    readonly buffer: SampleBuffer,
    readonly selection: Selection,
  ) {
    const { memory, kernel, unit } = buffer;
    const bits = bitsByChannel(selection);
    const pairs = new Set([...bits.keys()].map((channel) => Math.floor(channel / PAIR_BITS)));
    this.#pairs = [...pairs].map((pair) => {
      const table = memory.reserve(4 << PAIR_BITS);
      for (let bit = 0; bit < PAIR_BITS; bit++)
        kernel.extendTable(table, bit, bits.get(pair * PAIR_BITS + bit) ?? 0);
      return { offset: 2 * pair, table };
    });
    this.#at = {
      mask: memory.reserve(unit),
      found: memory.reserve(2 * SAMPLES_AT_ONCE),
      ticks: memory.reserve(8 * SAMPLES_AT_ONCE),
      levels: memory.reserve(4 * SAMPLES_AT_ONCE),
    };
  }

  /** These bits of the levels as bits of a sample, which must fit in a word. */
  maskOf(bits: number): number {
    return this.#channelsOf(bits).reduce((mask, channel) => mask | (1 << channel), 0);
  }

  /** By default the buffer's whole block. With `bits`, transitions of the others alone are left out. */
  *blocks(
    from = this.buffer.startTick,
    to = this.buffer.endTick,
    bits = ALL_BITS,
  ): Generator<TransitionBlock> {
    for (let tick = from; tick < to; tick += SAMPLES_AT_ONCE)
      yield this.transitions(tick, Math.min(to, tick + SAMPLES_AT_ONCE), bits);
  }

  /** Of at most `SAMPLES_AT_ONCE` ticks, and valid until the next call. */
  transitions(startTick: number, endTick: number, bits = ALL_BITS): TransitionBlock {
    const { kernel, unit } = this.buffer;
    const { mask, found, ticks, levels } = this.#at;
    if (bits !== this.#watched) this.#watch(bits);
    const at = this.buffer.addressOf(startTick);
    const count = kernel.findChanges(at, endTick - startTick, unit, mask, found);
    kernel.writeTicks(found, count, startTick, ticks);
    this.writeLevels(startTick, found, count, levels);
    return this.#block(startTick, endTick, count);
  }

  /** The buffer's whole block, where no selected channel changes in it. */
  stillBlock(): TransitionBlock {
    return this.#block(this.buffer.startTick, this.buffer.endTick, 0);
  }

  levelsAt(tick: number): number {
    const { memory } = this.buffer;
    const at = this.buffer.addressOf(tick);
    let levels = 0;
    for (const { offset, table } of this.#pairs)
      levels |= memory.view.getInt32(table + 4 * memory.view.getUint16(at + offset, true), true);
    return levels;
  }

  /** Of the samples whose indexes from `tick` are listed at `found`. */
  writeLevels(tick: number, found: number, count: number, levels: number): void {
    const { kernel, unit } = this.buffer;
    const at = this.buffer.addressOf(tick);
    this.#pairs.forEach(({ offset, table }, n) => {
      kernel.writeLevels(at + offset, unit, found, count, table, n > 0, levels);
    });
  }

  #channelsOf(bits: number): number[] {
    return this.selection.flatMap((channel, bit) => ((bits >> bit) & 1 ? (channel ?? []) : []));
  }

  #watch(bits: number): void {
    const { memory, unit } = this.buffer;
    const mask = memory.bytes(this.#at.mask, Math.max(unit, VECTOR_BYTES)).fill(0);
    for (const channel of this.#channelsOf(bits)) mask[channel >> 3] |= 1 << (channel & 7);
    if (WORD_UNITS.includes(unit))
      for (let i = unit; i < mask.length; i++) mask[i] = mask[i - unit];
    this.#watched = bits;
  }

  #block(startTick: number, endTick: number, count: number): TransitionBlock {
    const { memory } = this.buffer;
    const before = this.levelsAt(startTick - 1);
    const ticks = memory.float64(this.#at.ticks, count);
    const levels = memory.int32(this.#at.levels, count);
    return { before, count, ticks, levels, startTick, endTick, afterGap: false };
  }
}
