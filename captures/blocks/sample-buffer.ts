/**
 * Holds interleaved samples, as sigrok and raw files store them, where kernels can reach them.
 *
 *     earliestTick     startTick                       endTick
 *          |-- history --|------------ block ------------|
 */
import { KernelMemory } from '../webassembly.ts';
import { scanKernelOn } from './scan-kernel.ts';
import { COUNTER_BYTES, VECTOR_BITS } from './vectors.ts';

/** The kernels' indexes have 16 bits, and so many samples stay in cache. */
export const SAMPLES_AT_ONCE = 1 << 16;

export class SampleBuffer {
  readonly memory = new KernelMemory();
  readonly kernel = scanKernelOn(this.memory);
  /** The sample ahead of `earliestTick` is held too, so that an edge there shows. */
  earliestTick: number;
  startTick: number;
  readonly #base: number;
  readonly #room: number;
  readonly #counter: number;
  /** From the sample ahead of `earliestTick` on. */
  #heldBytes = 0;

  /**
   * @param unit the bytes in a sample
   * @param firstTick where the first block starts; the data starts a sample earlier, unless that is 0
   * @param blockTicks the most that a block holds
   */
  constructor(
    readonly unit: number,
    firstTick: number,
    private readonly blockTicks = SAMPLES_AT_ONCE,
    private readonly historyTicks = 0,
  ) {
    this.earliestTick = this.startTick = firstTick;
    this.#base = this.memory.reserve((1 + historyTicks + blockTicks) * unit);
    this.#room = this.memory.reserve(SAMPLES_AT_ONCE);
    this.#counter = this.memory.reserve(COUNTER_BYTES);
    if (firstTick === 0) this.#heldBytes = unit;
  }

  get endTick(): number {
    return this.earliestTick + Math.max(0, Math.floor(this.#heldBytes / this.unit) - 1);
  }

  /** Blocks end at multiples of their size, however the data is cut. */
  get isFull(): boolean {
    return this.endTick === this.#lastTick;
  }

  get #lastTick(): number {
    return (Math.floor(this.startTick / this.blockTicks) + 1) * this.blockTicks;
  }

  addressOf(tick: number): number {
    return this.#base + (tick + 1 - this.earliestTick) * this.unit;
  }

  /** Takes as much as the block has room for, and returns the rest. A chunk may end within a sample. */
  add(chunk: Uint8Array): Uint8Array {
    const { unit } = this;
    const held = this.memory.bytes(this.#base, this.addressOf(this.#lastTick) - this.#base);
    const part = chunk.subarray(0, held.length - this.#heldBytes);
    held.set(part, this.#heldBytes);
    this.#heldBytes += part.length;
    if (this.earliestTick === 0) held.copyWithin(0, unit, 2 * unit);
    return chunk.subarray(part.length);
  }

  /** Starts the next block where this one ends. */
  advance(): void {
    this.startTick = this.endTick;
    const spent = Math.max(0, this.startTick - this.historyTicks - this.earliestTick);
    this.memory.bytes(this.#base, this.#heldBytes).copyWithin(0, spent * this.unit);
    this.#heldBytes -= spent * this.unit;
    this.earliestTick += spent;
  }

  /** In the block, for each bit of a sample. The unit must fill a vector evenly. */
  countEdges(): number[] {
    const end = this.addressOf(this.endTick);
    for (let at = this.addressOf(this.startTick); at < end; at += SAMPLES_AT_ONCE) {
      const bytes = Math.min(SAMPLES_AT_ONCE, end - at);
      this.kernel.countChanges(at, bytes, this.unit, this.#room, this.#counter);
    }
    this.kernel.takeCounts(this.#counter, 1, this.#room);
    const counts = this.memory.int32(this.#room, VECTOR_BITS);
    const edges = new Array<number>(8 * this.unit).fill(0);
    for (let bit = 0; bit < VECTOR_BITS; bit++) edges[bit % edges.length] += counts[bit];
    return edges;
  }
}
