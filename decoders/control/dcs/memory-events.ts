/** What commands do to a controller's memory, for the stage that makes frames of it. */
import type { PixelDepth } from '../../model/command-bus.ts';
import type { RegisterState } from '../../model/timeline.ts';

/** Both ends included, as the host gave them: the first may be the greater. */
export type AddressRange = readonly [first: number, last: number];

/** Null where the capture does not show it being set. */
export interface AddressWindow {
  readonly columns: AddressRange | null;
  readonly rows: AddressRange | null;
}

export interface MemoryWrite {
  readonly tick: number;
  /** It goes on where the last write stopped. */
  readonly continues: boolean;
  /** The same object for as long as no command sets it. */
  readonly window: AddressWindow;
  readonly state: RegisterState;
  /** Null where it is not known to have been set. */
  readonly depth: PixelDepth | null;
}

export type MemoryEvent =
  | { readonly kind: 'write'; readonly write: MemoryWrite }
  /** Indexes into the block's words, for the last write. */
  | { readonly kind: 'pixels'; readonly from: number; readonly to: number }
  | { readonly kind: 'state'; readonly tick: number; readonly state: RegisterState }
  | { readonly kind: 'te'; readonly tick: number; readonly isHigh: boolean };
