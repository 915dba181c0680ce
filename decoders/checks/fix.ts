/** What to change, as data: on which side, which quantity, from what and to what. */
import type { Edit } from '../hosts/timing/edits.ts';
import type { RegisterWrite } from '../panels/find-writes.ts';
import type { Limit, SettingValues } from '../panels/panel.ts';
import type { Range } from '../report/report.ts';
import type { Side } from './setup-hold.ts';

/** A plain sentence is a hint with nothing in it to compute on. */
export type Advice = Fix | string;

export type Fix = BoardFix | HostFix | CaptureFix;

/** A fix of the board, as changes to the host's own file. */
interface HostFix {
  kind: 'host';
  edits: readonly Edit[];
  insteadOf: BoardFix;
}

/** `writes` do the same in the panel's registers, where any can. */
export type BoardFix =
  /** Bring a quantity within its limit. `usual` is set where only rare values break it. */
  | { kind: 'limit'; limit: Limit; from: number; usual: number | null }
  /** Move the picture to where the panel looks for it. */
  | { kind: 'start'; setting: StartName; from: Range; to: number; writes: Writes }
  /** Make the host send what the panel is set to. */
  | { kind: 'settings'; to: Partial<SettingValues>; writes: Writes }
  | { kind: 'clock-edge'; writes: Writes }
  /** Move some pins' changes away from the latching edge. */
  | { kind: 'delay'; side: Side; signals: readonly string[]; ns: number }
  /** Commands to send, or registers to write. `occasion` says when or why, and ends the sentence. */
  | { kind: 'send' | 'write'; writes: readonly RegisterWrite[]; occasion?: string }
  /** `writes` give the nearest value that is legal. */
  | { kind: 'legal-value'; name: string; writes: Writes }
  | { kind: 'wait'; ms: number; after: string; before: string };

/** What a capture needs to settle a doubt. Doubts with equal needs have one cause. */
export type CaptureFix =
  | {
      kind: 'capture';
      needs: 'rate' | 'every-clock' | 'side' | 'time-or-rate' | 'unlocked' | 'oscilloscope';
      rateHz: number | null;
    }
  | { kind: 'capture'; needs: 'length'; ns: number }
  | { kind: 'capture'; needs: Need };

export type Need =
  | 'time'
  | 'any-rate'
  | 'sync-order'
  | 'counter'
  | 'skew'
  | 'picture'
  | 'blanking'
  | 'mode'
  | 'fields'
  | 'still'
  | 'margin';

export type StartName = 'hStart' | 'vStartOdd' | 'vStartEven';

type Writes = readonly RegisterWrite[] | null;

export function captureFix(needs: Need): CaptureFix {
  return { kind: 'capture', needs };
}
