/** Temporary files that are cleared away however the work ends, Ctrl-C included. */
import { rmSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const drafts = new Set<string>();
let draftsBegun = 0;

/** Gives `work` an unused path in `folder`. Whatever it leaves there is removed. */
export async function withDraft<Result>(
  folder: string,
  work: (path: string) => Promise<Result>,
): Promise<Result> {
  const draft = join(folder, `.panelscope-${process.pid}-${draftsBegun++}.tmp`);
  if (drafts.size === 0) listen('on');
  drafts.add(draft);
  try {
    return await work(draft);
  } finally {
    rmSync(draft, { force: true });
    drafts.delete(draft);
    if (drafts.size === 0) listen('off');
  }
}

function listen(state: 'on' | 'off'): void {
  process[state]('exit', removeDrafts);
  for (const signal of STOP_SIGNALS) process[state](signal, onSignal);
}

/** Exits in good order, so that every `exit` listener clears up. */
function onSignal(signal: NodeJS.Signals): void {
  // A command that handles the signal itself goes on to finish its files.
  if (process.listenerCount(signal) === 1) process.exit(128 + constants.signals[signal]);
}

function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}
