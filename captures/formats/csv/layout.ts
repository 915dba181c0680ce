/** What a table's columns hold and how its rows are timed, once its dialect is known. */

export type Column =
  | { readonly kind: 'ignored' }
  /** The row's time, or its sample number. */
  | { readonly kind: 'position' }
  /** An ILA's count of samples within a window. Where it jumps, clocks are missing. */
  | { readonly kind: 'window' }
  | { readonly kind: 'bit'; readonly name: string }
  | {
      readonly kind: 'bus';
      /** Null for the analyzer's whole sample word, whose bits are channels 0, 1, 2… */
      readonly name: string | null;
      /** Null where only the values can tell. */
      readonly width: number | null;
      readonly radix: number;
    };

export type Timing =
  /** One row per sample. */
  | { readonly kind: 'rows' }
  /** One row per bus clock. */
  | { readonly kind: 'clocks' }
  /** The position is a whole multiple of `step`, which is one sample. */
  | { readonly kind: 'samples'; readonly step: number }
  | { readonly kind: 'times'; readonly unitNs: number; readonly resolutionNs: number };

export interface Layout {
  readonly format: string;
  readonly columns: readonly Column[];
  readonly timing: Timing;
  readonly statedHz: number | null;
  /** Where the file states how many rows it has. */
  readonly rowCount?: number;
}

export const IGNORED: Column = { kind: 'ignored' };
export const POSITION: Column = { kind: 'position' };
export const ROWS: Timing = { kind: 'rows' };

/** The room given to a bus whose width is not known. */
const WIDEST_UNSIZED_BUS = 32;

export function bitCountOf(column: Column): number {
  if (column.kind === 'bus') return column.width ?? WIDEST_UNSIZED_BUS;
  return column.kind === 'bit' ? 1 : 0;
}
