/** Turns a stretch of any capture back into samples. */
import type { Capture, Selection, Span } from './capture.ts';
import { gcd } from './gcd.ts';
import { InputError } from './input-error.ts';
import { CHANNELS_PER_READ } from './limits.ts';

export interface Excerpt extends Span {
  /** How many of the capture's ticks make one sample. */
  readonly step: number;
  /** Whether changes had to be moved to the sample after them. */
  readonly rounded: boolean;
  readonly sampleCount: number;
  /** The chosen channels, then one that is high over the marks. Little-endian, in whole bytes. */
  readonly samples: Uint8Array;
}

const MOST_BYTES = 128 << 20;

/** What simulator time is held to, at the price of rounding. */
const MOST_SIMULATED_SAMPLES = 1 << 24;

/** Null where the capture has nothing in the window. */
export async function resample(
  capture: Capture,
  channels: readonly number[],
  window: Span,
  marks: readonly Span[],
): Promise<Excerpt | null> {
  const selections = selectionsOf(channels);
  const seen = await survey(capture, selections, window);
  if (!seen) return null;
  const step = capture.timeBase.kind === 'exact' ? stepFor(seen, capture.timeBase.tickNs ?? 1) : 1;
  const rounded = seen.grain % step !== 0;
  const tick = seen.tick - (seen.tick % step);
  const sampleAt = (at: number): number => Math.max(0, Math.ceil((at - tick) / step));
  const sampleCount = sampleAt(seen.endTick);
  const unitSize = (channels.length >> 3) + 1;
  if (sampleCount * unitSize > MOST_BYTES) {
    throw new InputError(
      `The cut would hold ${sampleCount.toLocaleString('en-US')} samples, which is no small file.`,
      'Give --at with a smaller --margin.',
    );
  }

  const samples = new Uint8Array(sampleCount * unitSize);
  const hold = (levels: number, firstByte: number, from: number, to: number): void => {
    for (let byte = firstByte, rest = levels; rest !== 0; byte++, rest >>>= 8) {
      for (let i = from; i < to; i++) samples[i * unitSize + byte] |= rest;
    }
  };
  for (const [read, selection] of selections.entries()) {
    const firstByte = (read * CHANNELS_PER_READ) / 8;
    let from = 0;
    for await (const block of capture.read(selection, { fromTick: tick, toTick: seen.endTick })) {
      // Whatever is missing before a block stays low.
      if (block.afterGap) from = sampleAt(block.startTick);
      for (let i = 0; i <= block.count; i++) {
        const to = sampleAt(i < block.count ? block.ticks[i] : block.endTick);
        hold(i === 0 ? block.before : block.levels[i - 1], firstByte, from, to);
        from = to;
      }
    }
  }
  const marker = channels.length;
  for (const mark of marks.filter(({ endTick }) => endTick >= tick)) {
    const from = sampleAt(mark.tick);
    const to = Math.min(sampleCount, Math.max(from + 1, sampleAt(mark.endTick)));
    hold(1 << (marker % 8), marker >> 3, from, to);
  }
  return { tick, endTick: seen.endTick, step, rounded, sampleCount, samples };
}

function selectionsOf(channels: readonly number[]): Selection[] {
  return Array.from({ length: Math.ceil(channels.length / CHANNELS_PER_READ) }, (_, read) =>
    channels.slice(read * CHANNELS_PER_READ, (read + 1) * CHANNELS_PER_READ),
  );
}

interface Coverage extends Span {
  /** The greatest number of ticks that divides the time of every change; 0 if there is none. */
  readonly grain: number;
}

/** The part of the window that the capture covers. */
async function survey(
  capture: Capture,
  selections: readonly Selection[],
  window: Span,
): Promise<Coverage | null> {
  let [tick, endTick, grain] = [Infinity, -Infinity, 0];
  for (const selection of selections) {
    const blocks = capture.read(selection, { fromTick: window.tick, toTick: window.endTick });
    for await (const block of blocks) {
      tick = Math.min(tick, block.startTick);
      endTick = Math.max(endTick, block.endTick);
      for (let i = 0; i < block.count && grain !== 1; i++) grain = gcd(grain, block.ticks[i]);
    }
  }
  return tick < endTick ? { tick, endTick, grain } : null;
}

/** A power of ten of ticks: 1 ns if that loses nothing, finer if needed, coarser if it must be. */
function stepFor({ tick, endTick, grain }: Coverage, tickNs: number): number {
  let step = 1;
  while (grain % (step * 10) === 0 && step * tickNs < 0.999) step *= 10;
  while ((endTick - tick) / step > MOST_SIMULATED_SAMPLES || step * tickNs < 0.000_999) step *= 10;
  return step;
}
