/** How calls become writes, for one kind of panel. */
import type { Recorder } from '../recorder.ts';
import type { Target } from '../sequence.ts';
import type { ReachedCall } from './trace.ts';

export interface CallReader<T extends Target> {
  /** Whether the call is read as it stands, although the source defines it. */
  isPrimitive(call: ReachedCall, inside: () => readonly ReachedCall[]): boolean;
  /** Sees all of a function's calls first. The result records one, or says that it is no write. */
  prepare(calls: readonly ReachedCall[], recorder: Recorder<T>): (call: ReachedCall) => boolean;
}
