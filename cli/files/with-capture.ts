/** Opens a capture as the flags say, for the length of one job. */
import type { Capture } from '../../captures/capture.ts';
import { openCapture } from '../../captures/open.ts';
import type { CaptureFlags } from '../options/capture-options.ts';

export async function withCapture<Result>(
  path: string,
  { samplerate, rawWidth, sigrokCli, inputFormat }: CaptureFlags,
  work: (capture: Capture) => Promise<Result>,
): Promise<Result> {
  const options = { sampleRateHz: samplerate, rawWidth, sigrokCli, inputFormat };
  const capture = await openCapture(path, options);
  try {
    return await work(capture);
  } finally {
    await capture.close();
  }
}
