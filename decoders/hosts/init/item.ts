/** One entry of a table, or one argument of a call. */
import { type Evaluation, type SourceLine, unresolved } from '../source.ts';

export interface Item extends SourceLine {
  /** As it is spelled once macros are expanded, cut short if it is long. */
  readonly text: string;
  readonly number: Evaluation;
  /** The entries of a row, an array or a string. */
  readonly list?: readonly Item[];
  /** An array's declared number of entries, which may be more than it lists. */
  readonly count?: number;
  /** Bytes of this number, or of each of its entries. */
  readonly width?: number;
  /** The macro or the variable that it is written as. */
  readonly name?: string;
  /** The member that it sets: `cmd` in `{ .cmd = 1 }`. */
  readonly member?: string;
  /** Where its declaration is at hand: whether that is of a structure, rather than of numbers. */
  readonly isStructure?: boolean;
  /** It is under an `#if` that the file does not decide, and so may not be there at all. */
  readonly isConditional?: boolean;
  /** The same object wherever one array is named. */
  readonly array?: object;
  /** Its number, if the names that it lacks had this value. */
  readonly assuming?: (value: number) => Evaluation;
}

export function numberItem({ file, line }: SourceLine, value: number): Item {
  return { file, line, text: String(value), number: { value } };
}

export function unknownItem(at: SourceLine, name: string | null, reason: string): Item {
  return { file: at.file, line: at.line, text: name ?? '', number: unresolved(at, name, reason) };
}

/** Stands for an opcode of 16 bits, which is no command of the controllers read here. */
export function wideOpcode(at: SourceLine): Item {
  return unknownItem(at, null, 'a 16-bit command is sent, and this panel’s have 8 bits');
}

export function isBuffer({ list, text }: Item): boolean {
  return list !== undefined || /^(?:NULL|nullptr|None)$/.test(text);
}

/** The length is trusted, since a command with no parameters often carries a dummy byte. */
export function bytesIn(buffer: Item, length?: Item): readonly Item[] {
  const count = length ? length.number.value : (buffer.list?.length ?? 0);
  if (count === 0) return [];
  if (!isBuffer(buffer)) return [buffer];
  if (length && count === null) return [length];
  const list = buffer.list ?? [];
  if (count !== null && count > 0 && count <= list.length) return list.slice(0, count);
  const reason = `the length is ${String(count)}, but the list has ${list.length}`;
  return [unknownItem(buffer, null, reason)];
}
