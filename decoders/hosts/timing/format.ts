/** What a format must provide. To add one, write these and name it in `formats/list.ts`. */
import type { BuildSettings, SourceFile, SourceLine, WrittenSource } from '../source.ts';
import type { Dialect, Setting } from './dialect.ts';
import type { Timing } from './timing.ts';

export interface HostFormat {
  /** For `--as`. */
  readonly id: string;
  readonly title: string;
  /** Matches the text of any file that may hold such a timing. */
  readonly probe: RegExp;
  readonly dialect: Dialect;
  readonly comment: WrittenSource['comment'];
  read(source: SourceFile, build: BuildSettings): Entry[];
  write(timing: Timing): string[];
}

/** A timing in the host's own names and numbers. */
export interface Entry extends SourceLine {
  readonly name: string;
  readonly settings: ReadonlyMap<string, Setting>;
  readonly aliases?: readonly string[];
  readonly isSpare?: boolean;
  readonly busFormat?: string | null;
  /** Where this entry is read otherwise than its format usually is. */
  readonly dialect?: Dialect;
  readonly notes?: readonly string[];
}
