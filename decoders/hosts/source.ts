/** A host's source file, and what the user adds to it. */
import { InputError } from '../../captures/input-error.ts';

/** Twenty times the largest panel driver in Linux. */
export const MAX_SOURCE_BYTES = 4 << 20;

export interface SourceFile {
  /** As it is to appear in messages. */
  readonly name: string;
  readonly text: string;
}

export interface SourceLine {
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

/** What the build knows and the file does not say. */
export interface BuildSettings {
  /** As the compiler's `-D`, but they also win over the file. Null is its `-U`. */
  readonly defines?: ReadonlyMap<string, number | null>;
  /** Read before the file, as the compiler's `-include`. */
  readonly headers?: readonly SourceFile[];
}

/** Something that a value depends on, and that the file does not settle. */
export interface Unknown extends SourceLine {
  /** What to define in order to settle it. Null where only the value itself can be given. */
  readonly name: string | null;
  /** A clause: "LCD_HBP is not defined in this file". */
  readonly reason: string;
}

/** A number, or else why there is none. */
export type Evaluation =
  | { readonly value: number; readonly unknowns?: undefined }
  | { readonly value: null; readonly unknowns: readonly Unknown[] };

export function unresolved(at: SourceLine, name: string | null, reason: string): Evaluation {
  return { value: null, unknowns: [{ file: at.file, line: at.line, name, reason }] };
}

export function formatLine({ file, line }: SourceLine): string {
  return `${file} line ${line}`;
}

export function sourceError(at: SourceLine, problem: string, remedy: string): InputError {
  return new InputError(`${formatLine(at)}: ${problem}.`, remedy);
}

export function tooLarge(file: string, how = `is over ${MAX_SOURCE_BYTES >> 20} MiB`): InputError {
  return new InputError(`${file} ${how}.`, 'Copy the part that matters into a file of its own.');
}
