/** A private folder for temporary files: made on first use, and gone when the process is. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export class ScratchFolder {
  #folder: string | null = null;

  path(name: string): string {
    if (this.#folder === null) {
      this.#folder = mkdtempSync(join(tmpdir(), 'panelscope-'));
      process.once('exit', this.remove);
      for (const signal of SIGNALS) process.prependOnceListener(signal, this.#onSignal);
    }
    return join(this.#folder, name);
  }

  readonly remove = (): void => {
    if (this.#folder === null) return;
    rmSync(this.#folder, { recursive: true, force: true });
    process.off('exit', this.remove);
    for (const signal of SIGNALS) process.off(signal, this.#onSignal);
    this.#folder = null;
  };

  /** A signal that nobody else handles ends the process with no `exit` event. */
  readonly #onSignal = (signal: NodeJS.Signals): void => {
    if (process.listenerCount(signal) > 0) return;
    this.remove();
    process.kill(process.pid, signal);
  };
}
