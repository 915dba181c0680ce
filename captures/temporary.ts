/** Temporary files and folders, cleared away however the process ends, Ctrl-C included. */
import { rmSync } from 'node:fs';
import { constants } from 'node:os';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const paths = new Set<string>();

export function addTemporary(path: string): string {
  if (paths.size === 0) listen('prependListener');
  paths.add(path);
  return path;
}

export function removeTemporary(path: string): void {
  rmSync(path, { recursive: true, force: true });
  paths.delete(path);
  if (paths.size === 0) listen('off');
}

function listen(method: 'prependListener' | 'off'): void {
  const emitter: NodeJS.EventEmitter = process;
  emitter[method]('exit', removeAll);
  for (const signal of STOP_SIGNALS) emitter[method](signal, onSignal);
}

/** Exits in good order, so that every `exit` listener clears up. */
function onSignal(signal: NodeJS.Signals): void {
  // A program that handles the signal itself goes on to finish its files.
  if (process.listenerCount(signal) === 1) process.exit(128 + constants.signals[signal]);
}

function removeAll(): void {
  paths.forEach(removeTemporary);
}
