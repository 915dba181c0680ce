/** Analyzes a board twice: from the simulator's own transitions, and from its samples. */
import { createHash } from 'node:crypto';
import { vi } from 'vitest';
import type { Capture } from '../../../captures/capture.ts';
import { analyze } from '../../../decoders/analyze.ts';
import { Latch } from '../../../decoders/buses/pixel/latch.ts';
import type { AnalyzeOptions } from '../../../decoders/options/options.ts';
import type { Simulation } from '../../board/index.ts';
import { readOfSamples } from '../../captures/in-memory.ts';

async function outcome(capture: Capture, options: AnalyzeOptions) {
  const frames: string[] = [];
  const onFrame = ({ rgb }) => void frames.push(createHash('sha1').update(rgb).digest('hex'));
  return { report: await analyze(capture, { ...options, onFrame }), frames };
}

/** The two run at once, so that they would show any scratch memory that they held in common. */
export async function bothWays({ capture, samples }: Simulation, options: AnalyzeOptions) {
  const unit = Math.ceil(capture.channels.length / 8);
  const read = readOfSamples(Buffer.concat([...samples()]), unit, 999_983);
  const pushSamples = vi.spyOn(Latch.prototype, 'pushSamples');
  try {
    const [fromTransitions, fromSamples] = await Promise.all(
      [capture, { ...capture, read }].map((own) => outcome(own, options)),
    );
    const blocksInPlace = pushSamples.mock.results.filter(({ value }) => value).length;
    return { fromTransitions, fromSamples, blocksInPlace };
  } finally {
    pushSamples.mockRestore();
  }
}
