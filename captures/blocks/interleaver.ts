/** Puts channels that a file stores apart together into samples, with channel i as bit i. */
import { Kernel, KernelMemory } from '../webassembly.ts';
import { INTERLEAVE_KERNEL } from './interleave-kernel.generated.ts';

/** The most samples at a time: few enough to stay in cache. */
export const INTERLEAVED_AT_ONCE = 1 << 16;

/** Arrays that lie a power of two apart would evict each other from the cache. */
const PLANE_STRIDE = INTERLEAVED_AT_ONCE / 8 + 64;
const GROUP_STRIDE = 8 * PLANE_STRIDE;

const KERNEL = new Kernel<{
  transpose(planes: number, stride: number, sampleCount: number, group: number): void;
  accumulate(flips: number, before: number, sampleCount: number, group: number): void;
  join(groups: number, stride: number, unit: number, sampleCount: number, out: number): void;
}>(INTERLEAVE_KERNEL);

/** What it returns is valid until the next call. */
export class Interleaver {
  readonly #memory = new KernelMemory();
  readonly #kernel = KERNEL.workingOn(this.#memory);
  readonly #at: Record<'given' | 'groups' | 'samples', number>;
  /** Planes or flips. */
  readonly #given: Uint8Array;

  /** @param unit the bytes in a sample: 1, 2 or 4 */
  constructor(readonly unit: number) {
    const [given, groups, samples] = [0, 1, 2].map(() => this.#memory.reserve(unit * GROUP_STRIDE));
    this.#at = { given, groups, samples };
    this.#given = this.#memory.bytes(given, unit * GROUP_STRIDE);
  }

  /** A plane has a bit for each sample of its channel, the earliest in bit 0. */
  fromPlanes(planes: readonly Uint8Array[], sampleCount: number): Uint8Array {
    const { given, groups } = this.#at;
    planes.forEach((plane, channel) => {
      this.#given.set(plane.subarray(0, Math.ceil(sampleCount / 8)), channel * PLANE_STRIDE);
    });
    for (let offset = 0; offset < this.#given.length; offset += GROUP_STRIDE)
      this.#kernel.transpose(given + offset, PLANE_STRIDE, sampleCount, groups + offset);
    return this.#joined(sampleCount);
  }

  /** A byte for each sample, in which to set bit `channel % 8` where the channel has an edge. */
  flipsOf(channel: number): Uint8Array {
    return this.#given.subarray((channel >> 3) * GROUP_STRIDE);
  }

  /** It clears the flips, and returns the samples with the levels of the last. */
  fromFlips(before: number, sampleCount: number): { samples: Uint8Array; levels: number } {
    const { given, groups } = this.#at;
    let levels = 0;
    for (let group = 0; group < this.unit; group++) {
      const offset = group * GROUP_STRIDE;
      this.#kernel.accumulate(given + offset, before >> (8 * group), sampleCount, groups + offset);
      levels |= this.#memory.view.getUint8(groups + offset + sampleCount - 1) << (8 * group);
    }
    return { samples: this.#joined(sampleCount), levels };
  }

  #joined(sampleCount: number): Uint8Array {
    const { unit } = this;
    const { groups, samples } = this.#at;
    if (unit > 1) this.#kernel.join(groups, GROUP_STRIDE, unit, sampleCount, samples);
    return this.#memory.bytes(unit > 1 ? samples : groups, unit * sampleCount);
  }
}
