/** When a part of a profile applies. */
import type { Standard } from '../model/video.ts';

/** Both ends included. */
export type ValueRange = readonly [low: number, high: number];

/** When a row, rule or meaning holds. Every part must hold; null and empty parts always do. */
export interface Condition {
  readonly modes: readonly string[] | null;
  readonly standard: Standard | null;
  readonly fields: readonly { readonly field: string; readonly ranges: readonly ValueRange[] }[];
}
