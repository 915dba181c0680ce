/** A host's source file, and what the user adds to it. */
import { InputError } from '../../captures/input-error.ts';
import { formatList } from '../measure/quantities.ts';

/** Twenty times the largest panel driver in Linux. */
export const MAX_SOURCE_BYTES = 4 << 20;

/** Room for a megabyte of calls or tables. Reading takes time by these, not by bytes. */
export const MAX_TOKENS = 500_000;

/** The name of text that comes from no file. */
export const TYPED = 'what was typed';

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

/** Source that is written for a host. */
export interface WrittenSource {
  /** Sentences for a comment. They may quote a file's name, so they are not yet safe in one. */
  readonly remarks: string[];
  readonly comment: 'c' | 'hash';
  readonly lines: string[];
}

/** What the build knows and the file does not say. */
export interface BuildSettings {
  /** As the compiler's `-D`, but they also win over the file. Null is its `-U`. */
  readonly defines?: ReadonlyMap<string, number | null>;
  /** Read before the file, as the compiler's `-include`. */
  readonly headers?: readonly SourceFile[];
  /** The text may be cut from a larger file, which could define anything. */
  readonly isFragment?: boolean;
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

export function unknownAt(
  { file, line }: SourceLine,
  reason: string,
  name: string | null = null,
): Unknown {
  return { file, line, name, reason };
}

export function unresolved(at: SourceLine, name: string | null, reason: string): Evaluation {
  return { value: null, unknowns: [unknownAt(at, reason, name)] };
}

export function formatLine({ file, line }: SourceLine): string {
  return `${file} line ${line}`;
}

export function sourceError(at: SourceLine, problem: string, remedy: string): InputError {
  return new InputError(`${formatLine(at)}: ${problem}.`, remedy);
}

/** `otherwise` is the remedy where no definition would help. */
export function unresolvedError(
  unknowns: readonly Unknown[],
  otherwise = 'Correct it.',
): InputError {
  const problems = unknowns.map(
    (each) => `${each.file === TYPED ? '' : `${formatLine(each)}: `}${each.reason}.`,
  );
  const values = new Set(unknowns.flatMap(({ name }) => (name === null ? [] : `${name}=VALUE`)));
  const define =
    `Give --define ${formatList([...values], undefined, ',')}, or a header with --include. ` +
    '--undefine NAME says that a name is not defined.';
  return new InputError(
    formatList([...new Set(problems)], undefined, '\n'),
    values.size > 0 ? define : otherwise,
  );
}

export function tooLarge(file: string, how = `is over ${MAX_SOURCE_BYTES >> 20} MiB`): InputError {
  return new InputError(`${file} ${how}.`, 'Copy the part that matters into a file of its own.');
}

export function tooManyTokens(file: string): InputError {
  return tooLarge(file, 'holds far more than a driver does');
}

/** Before any reader looks at it. A long word counts as several, since it may be a string of bytes. */
export function checkSize({ name, text }: SourceFile, mostPieces = MAX_TOKENS): void {
  if (text.length > MAX_SOURCE_BYTES) throw tooLarge(name);
  const piece = /\w{1,6}|[\S\n]/g;
  for (let count = 0; piece.test(text); count++)
    if (count === mostPieces) throw tooManyTokens(name);
}

/** A note on each name of `--define` and `--undefine` that can have no effect, as when it is misspelt. */
export function idleDefinitions(
  source: SourceFile,
  { defines = new Map(), headers = [] }: BuildSettings,
  settings: readonly string[] = [],
): string[] {
  if (defines.size === 0) return [];
  const files = [source, ...headers];
  const words = new Set(files.flatMap(({ text }) => text.match(/\w+/g) ?? []));
  const isNamed = (name: string): boolean =>
    settings.includes(name) ||
    (name.match(/[A-Za-z_]\w*/g) ?? ['']).every((word) => words.has(word));
  return [...defines]
    .filter(([name]) => !isNamed(name))
    .map(
      ([name, value]) =>
        `--${value === null ? 'undefine' : 'define'} ${name} matches no name in ` +
        `${files.map((file) => file.name).join(' or ')}. Check its spelling.`,
    );
}
