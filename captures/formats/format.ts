/** What a reader is given and what it returns. `openCapture` adds all that formats share. */
import type { Capture } from '../capture.ts';
import type { ReadingLog } from '../reading-log.ts';

export interface OpenOptions {
  /** Wins over the file's own rate. For one row per clock, it is the clock's rate; for a dump that counts steps, theirs. */
  readonly sampleRateHz?: number;
  /** Reads the file as raw samples of this many channels. */
  readonly rawWidth?: number;
  /** Has sigrok-cli read the file, with this as its `-I` value. */
  readonly inputFormat?: string;
  /** Where sigrok-cli is, if not on PATH. */
  readonly sigrokCli?: string;
}

export interface Source {
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
  readonly size: number;
  readonly options: OpenOptions;
  readonly log: ReadingLog;
  /** A path for a temporary file, which is removed when the capture is closed. */
  scratchPath(name: string): string;
}

/** To `read`, `fromTick` and `toTick` are only hints: it may deliver more. */
export interface Recording extends Pick<
  Capture,
  'format' | 'channels' | 'timeBase' | 'seeks' | 'read' | 'countEdges'
> {
  /** Where the capture is more than the one file. */
  readonly files?: readonly string[];
  readonly name?: string;
}

export type Reader = (source: Source) => Promise<Recording> | Recording;
