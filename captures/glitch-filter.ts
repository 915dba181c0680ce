/** Drops pulses that are shorter than a given width, as an analyzer's glitch filter does. */
import { BlockBuilder } from './blocks/block-builder.ts';
import { bitsByChannel } from './blocks/selection.ts';
import { withinWindow } from './blocks/time-window.ts';
import type { Capture, ReadOptions, Selection, TransitionBlock } from './capture.ts';
import { InputError } from './input-error.ts';

/** The edges that stay keep their times. Its notes count the pulses dropped on the channels read. */
export function withoutGlitches(capture: Capture, widthNs: number): Capture {
  const { tickNs } = capture.timeBase;
  if (tickNs === null) {
    throw new InputError(
      `${capture.name} states no sample rate, so the width of its pulses is unknown.`,
      'Give --samplerate along with --glitch.',
    );
  }
  const minTicks = Math.ceil(widthNs / tickNs - 1e-9);
  /** By channel, the most that any one reading dropped. */
  const dropped = new Map<number, number>();

  async function* filtered(
    selection: Selection,
    options: ReadOptions,
  ): AsyncGenerator<TransitionBlock> {
    const { fromTick = 0, toTick = Infinity } = options;
    const filter = new PulseFilter(minTicks, fromTick, toTick);
    // A pulse that straddles an end of the window is known only by looking beyond it.
    const wider = { fromTick: Math.max(0, fromTick - minTicks), toTick: toTick + minTicks };
    try {
      for await (const block of capture.read(selection, { ...options, ...wider })) {
        yield* filter.push(block);
      }
      yield* filter.end();
    } finally {
      for (const [channel, bits] of bitsByChannel(selection)) {
        const count = filter.dropped[31 - Math.clz32(bits)];
        dropped.set(channel, Math.max(dropped.get(channel) ?? 0, count));
      }
    }
  }

  const note = (): string => {
    const count = [...dropped.values()].reduce((sum, pulses) => sum + pulses, 0);
    return `Dropped ${count} pulse${count === 1 ? '' : 's'} shorter than ${widthNs} ns.`;
  };
  const { name, files, format, inputFormat, channels, timeBase, seeks } = capture;
  return {
    name,
    files,
    format,
    inputFormat,
    channels,
    timeBase,
    seeks,
    get notes() {
      return [...capture.notes, note()];
    },
    get damage() {
      return capture.damage;
    },
    read: (selection, options = {}) =>
      withinWindow(filtered(selection, options), options.fromTick ?? 0, options.toTick ?? Infinity),
    close: () => capture.close(),
  };
}

/** Holds each edge back until it is too old to be the start of a glitch. */
class PulseFilter {
  readonly dropped = new Float64Array(32);
  readonly #builder = new BlockBuilder();
  /** The edges held back, oldest first: when, and which bits flip. */
  #ticks: number[] = [];
  #flips: number[] = [];
  /** For each bit, the index of its last edge that is still held; negative if none is. */
  readonly #held = new Float64Array(32).fill(-1);
  /** The last levels that came in, and the last that went out. */
  #input: number | null = null;
  #output = 0;
  #endTick = 0;

  constructor(
    private readonly minTicks: number,
    private readonly countFrom: number,
    private readonly countTo: number,
  ) {}

  *push(block: TransitionBlock): Generator<TransitionBlock> {
    if (block.afterGap || block.before !== this.#input) {
      yield* this.end();
      this.#output = block.before;
      this.#builder.restart(block.startTick, block.before, block.afterGap);
    }
    let last = block.before;
    for (let i = 0; i < block.count; i++) {
      this.#hold(block.ticks[i], last ^ block.levels[i]);
      last = block.levels[i];
    }
    this.#input = last;
    this.#endTick = block.endTick;
    yield* this.#release(block.endTick - this.minTicks);
  }

  end(): TransitionBlock[] {
    return this.#release(this.#endTick);
  }

  #hold(tick: number, flips: number): void {
    let kept = flips;
    for (let rest = flips; rest !== 0; rest &= rest - 1) {
      const mask = rest & -rest;
      const bit = 31 - Math.clz32(mask);
      const start = this.#held[bit];
      if (start >= 0 && tick - this.#ticks[start] < this.minTicks) {
        this.#flips[start] ^= mask;
        kept ^= mask;
        this.#held[bit] = -1;
        if (tick >= this.countFrom && tick < this.countTo) this.dropped[bit]++;
      } else {
        this.#held[bit] = this.#ticks.length;
      }
    }
    this.#ticks.push(tick);
    this.#flips.push(kept);
  }

  #release(endTick: number): TransitionBlock[] {
    let count = 0;
    for (; count < this.#ticks.length && this.#ticks[count] < endTick; count++) {
      this.#builder.set(this.#ticks[count], (this.#output ^= this.#flips[count]));
    }
    this.#ticks = this.#ticks.slice(count);
    this.#flips = this.#flips.slice(count);
    for (let bit = 0; bit < 32; bit++) this.#held[bit] -= count;
    return this.#builder.take(endTick);
  }
}
