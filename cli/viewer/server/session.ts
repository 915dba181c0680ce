/** What the viewer is showing and doing. A new capture takes the place of the last once it is ready. */
import { EventEmitter, once } from 'node:events';
import type { Explorer } from '../../../decoders/explorer/explorer.ts';
import type { Status } from '../protocol.ts';
import type { Shown } from './shown.ts';

/** The page asked about a capture that has been replaced. */
export class Outdated extends Error {}

export class Session {
  private readonly events = new EventEmitter().setMaxListeners(0);
  private shown: Shown | null = null;
  /** The answers that are being worked out, for which their capture must stay open. */
  private readonly busy = new Set<Promise<unknown>>();
  status: Status;

  constructor(live: Status['live'], name: string) {
    this.status = { revision: 0, name, work: null, failure: null, live, isPaused: false };
  }

  /** The listener hears the present status too. Returns what stops it. */
  subscribe(listener: (status: Status) => void): () => void {
    listener(this.status);
    this.events.on('status', listener);
    return () => this.events.off('status', listener);
  }

  update(change: Partial<Status>): void {
    const status = { ...this.status, ...change };
    if (JSON.stringify(status) === JSON.stringify(this.status)) return;
    this.events.emit('status', (this.status = status));
  }

  async whilePaused(signal: AbortSignal): Promise<void> {
    while (this.status.isPaused) await once(this.events, 'status', { signal });
  }

  /** Settles once the last one is closed. */
  async replace(shown: Shown | null): Promise<void> {
    const last = this.shown;
    this.shown = shown;
    if (shown) this.update({ revision: this.status.revision + 1, work: null, failure: null });
    await Promise.allSettled(this.busy);
    await last?.close();
  }

  async use<Result>(
    revision: number,
    work: (explorer: Explorer) => Promise<Result>,
  ): Promise<Result> {
    if (!this.shown || revision !== this.status.revision)
      throw new Outdated('That is not the capture being shown.');
    const result = work(this.shown.explorer);
    this.busy.add(result);
    try {
      return await result;
    } finally {
      this.busy.delete(result);
    }
  }
}
