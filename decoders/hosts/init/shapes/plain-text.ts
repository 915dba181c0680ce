/** What the shapes that go line by line share. */
import type { SourceFile, SourceLine } from '../../source.ts';

const COMMENT = /\/\*[^]*?(?:\*\/|$)|\/\/.*|#.*/g;
/** Longer text is cut short in messages. */
export const MAX_QUOTED = 40;

export interface TextLine extends SourceLine {
  readonly text: string;
}

/** Trimmed, without comments, and without those that are then empty. */
export function linesOf({ name: file, text }: SourceFile): TextLine[] {
  return text
    .replace(COMMENT, (comment) => comment.replace(/[^\n]+/g, ' '))
    .split('\n')
    .map((each, i) => ({ file, line: i + 1, text: each.trim() }))
    .filter((line) => line.text !== '');
}

/** As typed: `0x5F`, `5Fh` or `5F`. Null for anything else. */
export function hexDigitsOf(text: string): string | null {
  return /^(?:0x([\da-f]+)[ul]*|([\da-f]+)h?)$/i.exec(text)?.slice(1).join('') ?? null;
}

/** As Python and YAML read it: decimal, unless a prefix says otherwise. */
export function integerOf(text: string): number | null {
  return /^(?:0x[\da-f]+|0o[0-7]+|0b[01]+|0+|[1-9]\d*)$/i.test(text) ? Number(text) : null;
}

const MS_PER_UNIT: Partial<Record<string, number>> = { us: 0.001, ms: 1, s: 1000 };

/** `120ms` or `0.2 s`, in milliseconds. A bare number is milliseconds already. */
export function millisecondsOf(text: string): number | null {
  const match = /^(\d{1,9}(?:\.\d+)?) ?(us|ms|s|)$/i.exec(text);
  return match && Number(match[1]) * (MS_PER_UNIT[match[2].toLowerCase()] ?? 1);
}
