/** What a report says about its capture. */
import type { Capture } from '../../captures/capture.ts';
import { EdgeCounter } from '../../captures/edge-counter.ts';
import { tidy } from './quantities.ts';
import type { CaptureSummary } from './report.ts';

const CHANNELS_PER_READ = 32;

interface Counted {
  readonly channels: CaptureSummary['channels'];
  readonly startTick: number;
  readonly endTick: number;
}

/** Call it after reading: only then are the capture's notes and damage complete. */
export function summarizeCapture(capture: Capture, counted: Counted): CaptureSummary {
  const { timeBase, damage } = capture;
  const { tickNs } = timeBase;
  const ticks = counted.endTick - counted.startTick;
  const hasSamples = timeBase.kind !== 'exact';
  return {
    name: capture.name,
    format: capture.format,
    timeBase: timeBase.kind === 'sampled' ? timeBase.rate : timeBase.kind,
    sampleRateHz: hasSamples && tickNs !== null ? tidy(1e9 / tickNs) : null,
    samples: hasSamples ? ticks : null,
    durationNs: tickNs === null ? null : Number((ticks * tickNs).toPrecision(14)),
    channels: counted.channels,
    partial: damage !== null,
    notes: damage === null ? [...capture.notes] : [...capture.notes, damage],
  };
}

/** Reads the whole capture and counts the edges of every channel. */
export async function describeCapture(
  capture: Capture,
  options: { readonly onProgress?: (done: number) => void } = {},
): Promise<CaptureSummary> {
  const reads = Math.ceil(capture.channels.length / CHANNELS_PER_READ);
  const channels: Counted['channels'] = [];
  let counter = new EdgeCounter();
  for (let read = 0; read < reads; read++) {
    const first = read * CHANNELS_PER_READ;
    const group = capture.channels.slice(first, first + CHANNELS_PER_READ);
    const selection = group.map((_, bit) => first + bit);
    const onProgress = (done: number): void => options.onProgress?.((read + done) / reads);
    counter = new EdgeCounter();
    for await (const block of capture.read(selection, { onProgress })) counter.add(block);
    const edges = counter.edges();
    channels.push(...group.map(({ name }, bit) => ({ name, edges: edges[bit] })));
  }
  const { startTick, endTick } = counter;
  return summarizeCapture(capture, { channels, startTick, endTick });
}
