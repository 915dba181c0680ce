/**
 * Finds the transitions in interleaved samples, as sigrok and raw files store them. One pass lists
 * the samples that changed; only those are then rearranged, by table, two bytes at a time.
 */
import type { Selection, TransitionBlock } from '../capture.ts';
import { createScanKernel, FIRST_FREE_ADDRESS, type ScanKernel } from './scan-kernel.ts';
import { bitsByChannel } from './selection.ts';

/** The kernel's indexes have 16 bits, and a block of this size stays in cache. */
const SAMPLES_PER_BLOCK = 1 << 16;
const TABLE_ENTRIES = 1 << 16;
const VECTOR_BYTES = 16;
/** The kernel works in steps of up to 16 entries, and so may overrun an array by that many. */
const CAPACITY = SAMPLES_PER_BLOCK + 16;

export class SampleScanner {
  readonly #kernel: ScanKernel;
  readonly #unit: number;
  /** Addresses in the kernel's memory. The sample before the block lies just below `samples`. */
  readonly #at: Record<'mask' | 'found' | 'ticks' | 'levels' | 'samples', number>;
  /** The pairs of bytes that hold a selected bit: the offset in a sample, and the pair's table. */
  readonly #pairs: { offset: number; table: Int32Array }[];
  readonly #bytes: Uint8Array;
  readonly #found: Uint16Array;
  readonly #ticks: Float64Array;
  readonly #levels: Int32Array;
  #filled = 0;
  #tick: number;
  #started = false;

  /** `selection` names bits of the sample, which is `unit` bytes long. */
  constructor(unit: number, selection: Selection, firstTick: number) {
    const bits = bitsByChannel(selection);
    const pairs = [...new Set([...bits.keys()].map((channel) => channel >> 4))];
    let free = FIRST_FREE_ADDRESS;
    const reserve = (bytes: number): number => {
      const address = free;
      free += Math.ceil(bytes / VECTOR_BYTES) * VECTOR_BYTES;
      return address;
    };
    const tables = pairs.map(() => reserve(TABLE_ENTRIES * 4));
    const mask = reserve(unit);
    reserve(unit);
    const at = {
      mask,
      samples: reserve(CAPACITY * unit),
      found: reserve(CAPACITY * 2),
      ticks: reserve(CAPACITY * 8),
      levels: reserve(CAPACITY * 4),
    };
    this.#kernel = createScanKernel(free);
    const { memory } = this.#kernel;
    this.#unit = unit;
    this.#at = at;
    this.#tick = firstTick;
    this.#bytes = new Uint8Array(memory);
    this.#found = new Uint16Array(memory, at.found, CAPACITY);
    this.#ticks = new Float64Array(memory, at.ticks, SAMPLES_PER_BLOCK);
    this.#levels = new Int32Array(memory, at.levels, SAMPLES_PER_BLOCK);
    this.#pairs = pairs.map((pair, i) => ({
      offset: pair * 2,
      table: fillTable(new Int32Array(memory, tables[i], TABLE_ENTRIES), bits, pair * 16),
    }));
    writeMask(this.#bytes.subarray(mask), unit, bits.keys());
  }

  /** A chunk may begin and end anywhere within a sample. */
  *scan(chunk: Uint8Array): Generator<TransitionBlock> {
    const unit = this.#unit;
    const { samples } = this.#at;
    for (let taken = 0; taken < chunk.length;) {
      const part = chunk.subarray(taken, taken + SAMPLES_PER_BLOCK * unit - this.#filled);
      this.#bytes.set(part, samples + this.#filled);
      taken += part.length;
      this.#filled += part.length;
      const count = Math.floor(this.#filled / unit);
      if (count === 0) continue;
      const block = this.#block(count);
      // The last sample, and any part of the next, move to the front.
      this.#bytes.copyWithin(samples - unit, samples + (count - 1) * unit, samples + this.#filled);
      this.#filled -= count * unit;
      yield block;
    }
  }

  #block(sampleCount: number): TransitionBlock {
    const [kernel, unit, at, startTick] = [this.#kernel, this.#unit, this.#at, this.#tick];
    if (!this.#started) this.#bytes.copyWithin(at.samples - unit, at.samples, at.samples + unit);
    this.#started = true;
    this.#tick += sampleCount;

    let count = kernel.findChanges(at.samples, sampleCount, unit, at.mask, at.found);
    while (count > 0 && this.#found[count - 1] >= sampleCount) count--;
    kernel.writeTicks(at.found, count, startTick, at.ticks);
    let before = 0;
    let keep = 0;
    for (const { offset, table } of this.#pairs) {
      kernel.addLevels(
        at.samples + offset,
        count,
        unit,
        at.found,
        table.byteOffset,
        keep,
        at.levels,
      );
      keep = -1;
      const previous = at.samples - unit + offset;
      before |= table[this.#bytes[previous] | (this.#bytes[previous + 1] << 8)];
    }
    const [ticks, levels] = [this.#ticks, this.#levels];
    return { before, count, ticks, levels, startTick, endTick: this.#tick, afterGap: false };
  }
}

/** For each value of the 16 channels from `firstChannel` up, the bits that it is delivered as. */
function fillTable(table: Int32Array, bits: Map<number, number>, firstChannel: number): Int32Array {
  for (let bit = 0; bit < 16; bit++) {
    const size = 1 << bit;
    const delivered = bits.get(firstChannel + bit) ?? 0;
    for (let value = 0; value < size; value++) table[size + value] = table[value] | delivered;
  }
  return table;
}

/** The kernel compares whole vectors of 1-, 2- and 4-byte samples, so their mask is repeated. */
function writeMask(mask: Uint8Array, unit: number, channels: Iterable<number>): void {
  for (const channel of channels) mask[channel >> 3] |= 1 << (channel & 7);
  if (![1, 2, 4].includes(unit)) return;
  for (let i = unit; i < VECTOR_BYTES; i++) mask[i] = mask[i - unit];
}
