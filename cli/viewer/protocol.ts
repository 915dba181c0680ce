/** What the server and the page say to each other. Every sentence arrives worded. */
import type { Span } from '../../captures/capture.ts';
import type { Steps } from '../../captures/ranges/summary.ts';
import type { Drawing, View } from '../../decoders/explorer/model.ts';
import type { Rectangle, Report } from '../../decoders/report/report.ts';

/** More than a screen has pixels across. */
export const MOST_COLUMNS = 4096;

/** Pushed to the page whenever it changes. */
export interface Status {
  /** Counts the analyses; 0 until the first is done. */
  readonly revision: number;
  readonly name: string;
  readonly work: { readonly text: string; readonly done: number | null } | null;
  /** Why the latest capture could not be shown. */
  readonly failure: string | null;
  readonly live: 'watch' | 'driver' | null;
  readonly isPaused: boolean;
}

/** All that the page holds of one analysis. */
export interface Scene extends Pick<Report, 'verdict' | 'summary'> {
  readonly name: string;
  readonly against: string;
  readonly facts: readonly Labelled[];
  readonly notes: readonly string[];
  readonly assumptions: readonly string[];
  readonly tickNs: number | null;
  /** What a tick is called; null for a simulator's unit of time, which nobody counts. */
  readonly tickName: string | null;
  readonly span: Span;
  readonly gaps: readonly Span[];
  /** How long one clock of the busiest bus takes, and one of its words. */
  readonly clockTicks: number;
  readonly wordTicks: number;
  /** The samples are too few to show every clock, so DCLK's trace is not the one that the panel sees. */
  readonly isClockAliased: boolean;
  readonly view: View;
  readonly frames: readonly ListedFrame[];
  readonly findings: readonly ListedFinding[];
  readonly commands: readonly ListedCommand[];
  readonly commandsLeftOut: number;
  /** Where those are. */
  readonly unlisted: readonly Span[];
  readonly hasRegisters: boolean;
  readonly rows: readonly Row[];
}

export type Labelled = readonly [label: string, text: string];

export interface ListedFrame extends Span {
  readonly isMemory: boolean;
  readonly isComplete: boolean;
  readonly views: readonly View[];
  /** The frame to compare it with: the one before, or of interlaced fields the last of its parity. */
  readonly before: number | null;
  readonly about: string;
}

export interface ListedFinding {
  readonly id: string;
  readonly status: string;
  /** It is a cause, and not one of the checks beneath. */
  readonly isCause: boolean;
  readonly title: string;
  /** Of a check, its worst value. */
  readonly measured: string;
  readonly message: string;
  readonly details: readonly Labelled[];
  readonly places: readonly ListedPlace[];
  /** How many there were; only the first few places are kept. */
  readonly count: number;
}

export interface ListedPlace extends Span {
  readonly text: string;
  /** The id of the row that it is about. */
  readonly row: string | null;
}

export interface ListedCommand extends Span {
  readonly word: string;
  readonly action: string;
  readonly bytes: string;
  readonly fields: readonly ListedField[];
  readonly remarks: readonly string[];
}

export interface ListedField {
  readonly name: string;
  readonly meaning: string;
  readonly isMarked: boolean;
}

export interface ListedRegister {
  readonly name: string;
  readonly content: string;
  readonly basis: string;
  readonly isKnown: boolean;
  readonly fields: readonly ListedField[];
}

export type DecodedRowId = 'lines' | 'pixels' | 'words' | 'commands' | 'bytes' | 'written';

/** One row of the waveform. The id of a channel with a role is that role. */
export type Row = { readonly name: string } & (
  | { readonly kind: 'decoded'; readonly id: DecodedRowId }
  /** `bits` gives each bit of the value, lowest first, its place in the group's levels. */
  | {
      readonly kind: 'bus';
      readonly id: string;
      readonly group: number;
      readonly bits: readonly (number | null)[];
    }
  | {
      readonly kind: 'channel';
      readonly id: string;
      readonly group: number;
      readonly bit: number;
      /** Its name in the file, where the row goes by its role. */
      readonly alias: string;
      readonly bus: string | null;
    }
);

export interface Annotation extends Span {
  /** The longest first; the first that fits is shown. None for a run too dense to tell apart. */
  readonly texts: readonly string[];
  readonly tone?: 'command' | 'warn';
  readonly colour?: number;
}

export interface Latching {
  /** The row of the clock. */
  readonly row: string;
  readonly ticks: readonly number[];
  /** Otherwise they are where a clock that the capture does not show is estimated to be. */
  readonly areEdges: boolean;
  /** By so much the true distance between two edges may differ from the one shown. */
  readonly doubtTicks: number;
  /** The rows that it latches, and how long each must be still before an edge and after it. */
  readonly zones: readonly {
    readonly row: string;
    readonly setupTicks: number;
    readonly holdTicks: number;
  }[];
}

export interface Decoded extends Span {
  /** A row is left out where its items are too many to show. */
  readonly annotations: Partial<Record<DecodedRowId, readonly Annotation[]>>;
  readonly latchings: readonly Latching[];
}

export interface PixelOrigin extends Span {
  /** Where the cursor goes. */
  readonly cursor: number;
  readonly words: string;
  readonly place: string;
}

/** What is on the buses at one tick. */
export interface Moment {
  readonly text: string;
  readonly pixels: Rectangle | null;
  /** Of the first of them, which spares the page a second question. */
  readonly origin: PixelOrigin | null;
}

export interface Range {
  readonly from: number;
  readonly to: number;
}

interface InFrame {
  readonly frame: number;
  readonly view: View;
}

/** Each question by its path, with its query and its answer. */
export interface Questions {
  scene: [object, Scene];
  steps: [Range & { columns: number; group: number }, Steps];
  decoded: [Range & { columns: number; view: View }, Decoded];
  picture: [InFrame, Drawing];
  origin: [InFrame & { x: number; y: number }, PixelOrigin | null];
  moment: [Partial<InFrame> & { tick: number }, Moment];
  registers: [{ tick: number }, ListedRegister[]];
  edge: [{ group: number; pins: number; tick: number; direction: 1 | -1 }, number | null];
  clocks: [Range, string | null];
  'save-ticket': [object, SavedFile];
  'save-frame': [InFrame, SavedFile];
  'save-cut': [Range & { markFrom: number; markTo: number }, SavedFile];
}

export interface SavedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export type Query<Name extends keyof Questions> = Questions[Name][0];
export type Answer<Name extends keyof Questions> = Questions[Name][1];
