/** A progress bar on standard error: only on a terminal, and only once the work proves long. */
import type { Io } from '../io.ts';
import { plain } from './text.ts';

const QUIET_MS = 500;
const STEPS = 1000;

/** Runs `work`, which reports the share it has done from 0 to 1. The bar is wiped afterwards. */
export async function withProgress<Result>(
  label: string,
  { stderr, env }: Io,
  work: (onProgress: (done: number) => void) => Promise<Result>,
): Promise<Result> {
  if (!stderr.isTTY || env.TERM === 'dumb') return work(() => undefined);

  const { SingleBar } = await import('cli-progress');
  const bar = new SingleBar({
    stream: stderr,
    format: '{bar} {percentage}%  {label}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 24,
    clearOnComplete: true,
    // Trims the line itself, so that Ctrl-C leaves no terminal mode switched.
    linewrap: true,
  });
  const showAt = performance.now() + QUIET_MS;
  try {
    return await work((done) => {
      if (bar.isActive) bar.update(done * STEPS);
      else if (performance.now() > showAt) bar.start(STEPS, done * STEPS, { label: plain(label) });
    });
  } finally {
    bar.stop();
  }
}
