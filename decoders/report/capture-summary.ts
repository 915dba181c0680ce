/** What a report says about its capture. */
import type { Capture, Span } from '../../captures/capture.ts';
import { EdgeCounter } from '../../captures/edge-counter.ts';
import { CHANNELS_PER_READ } from '../../captures/limits.ts';
import { tidy } from '../measure/quantities.ts';
import type { CaptureSummary } from './report.ts';

/** Call it after reading: only then are the capture's notes and damage complete. */
export function summarizeCapture(
  capture: Capture,
  channels: CaptureSummary['channels'],
  { tick, endTick }: Span,
): CaptureSummary {
  const { timeBase, damage } = capture;
  const { tickNs } = timeBase;
  const ticks = endTick - tick;
  const hasSamples = timeBase.kind !== 'exact';
  return {
    name: capture.name,
    format: capture.format,
    timeBase: timeBase.kind === 'sampled' ? timeBase.rate : timeBase.kind,
    sampleRateHz: hasSamples && tickNs !== null ? tidy(1e9 / tickNs) : null,
    samples: hasSamples ? ticks : null,
    durationNs: tickNs === null ? null : Number((ticks * tickNs).toPrecision(14)),
    channels,
    partial: damage !== null,
    notes: damage === null ? [...capture.notes] : [...capture.notes, damage],
  };
}

/** Reads the whole capture and counts the edges of every channel. */
export async function describeCapture(
  capture: Capture,
  options: { readonly onProgress?: (done: number) => void } = {},
): Promise<CaptureSummary> {
  const { channels } = capture;
  const atOnce =
    channels.length > 2 * CHANNELS_PER_READ
      ? await capture.countEdges?.(options.onProgress)
      : undefined;
  // Even then one read is needed, to learn where the capture starts and ends.
  const reads = atOnce ? 1 : Math.ceil(channels.length / CHANNELS_PER_READ);
  const byReading: number[] = [];
  let counter = new EdgeCounter();
  for (let read = 0; read < reads; read++) {
    const first = read * CHANNELS_PER_READ;
    const selection = channels.slice(first, first + CHANNELS_PER_READ).map((_, bit) => first + bit);
    const onProgress = (done: number): void => options.onProgress?.((read + done) / reads);
    counter = new EdgeCounter();
    for await (const block of capture.read(selection, atOnce ? {} : { onProgress }))
      counter.add(block);
    byReading.push(...counter.edges());
  }
  const edges = atOnce ?? byReading;
  const counted = channels.map(({ name }, i) => ({ name, edges: edges[i] }));
  return summarizeCapture(capture, counted, { tick: counter.startTick, endTick: counter.endTick });
}
