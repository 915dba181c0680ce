/** One capture, analyzed and open, for as long as the page shows it. */
import { statSync } from 'node:fs';
import { InputError } from '../../../captures/input-error.ts';
import { interruptible } from '../../../captures/ranges/interruptible.ts';
import { Spool } from '../../../captures/ranges/spool.ts';
import { explore, type Explorer, type Stage } from '../../../decoders/explorer/explorer.ts';
import { openNamedCapture } from '../../files/with-capture.ts';
import type { AnalysisFlags } from '../../options/analysis-options.ts';

export interface NextCapture {
  readonly path: string;
  readonly flags: AnalysisFlags;
  /** Called once it is no longer read. */
  readonly discard?: () => void;
}

export interface Shown {
  readonly explorer: Explorer;
  close(): Promise<void>;
}

export class FileChanged extends InputError {}

/** It differs once any of the files has been saved again, made or removed. */
export function stampOf(paths: readonly string[]): string {
  return paths.map(stampOfFile).join();
}

function stampOfFile(path: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return '';
  }
}

export async function show(
  { path, flags, discard }: NextCapture,
  signal: AbortSignal,
  onProgress: (stage: Stage, done: number) => void,
): Promise<Shown> {
  const capture = await openNamedCapture(path, flags);
  const stamp = stampOf(capture.files);
  // New samples under an old analysis would be a lie.
  const check = (): void => {
    signal.throwIfAborted();
    if (stampOf(capture.files) === stamp) return;
    throw new FileChanged(
      `${capture.name} has changed since it was opened.`,
      'Start the viewer again, or give it --watch to follow the file.',
    );
  };
  let spool: Spool | undefined;
  const close = async (): Promise<void> => {
    spool?.close();
    await capture.close();
    discard?.();
  };
  try {
    spool = new Spool();
    const explorer = await explore(interruptible(capture, check), flags, spool, onProgress);
    return { explorer, close };
  } catch (error) {
    await close();
    throw error;
  }
}
