/** Opens a capture as the flags say, for the length of one job. */
import type { Capture } from '../../captures/capture.ts';
import { InputError } from '../../captures/input-error.ts';
import { openCapture, type OpenOptions } from '../../captures/open.ts';
import { isSavedReport } from './saved-report.ts';

export function openNamedCapture(path: string, options: OpenOptions): Promise<Capture> {
  return openCapture(path, options).catch(async (error: unknown) => {
    if (!(await isSavedReport(path))) throw error;
    throw new InputError(
      `${path} looks like a saved report, not a capture.`,
      'Open it with "panelscope report" or "panelscope diff".',
    );
  });
}

export async function withCapture<Result>(
  path: string,
  options: OpenOptions,
  work: (capture: Capture) => Promise<Result>,
): Promise<Result> {
  const capture = await openNamedCapture(path, options);
  try {
    return await work(capture);
  } finally {
    await capture.close();
  }
}
