/** What was read, passed over and left open, in sentences. */
import { InputError } from '../../../captures/input-error.ts';
import { formatLine } from '../source.ts';
import type { InitSequence, Target } from './sequence.ts';

/** The name of text that comes from no file. */
export const TYPED = 'what was typed';

/** Entries of one list in a message. */
const MAX_LISTED = 20;

export function listOf(entries: readonly string[], separator = ', '): string {
  const more = entries.length - MAX_LISTED;
  return entries.slice(0, MAX_LISTED).join(separator) + (more > 0 ? ` and ${more} more` : '');
}

/** Where the init comes from, and then the remarks on it. */
export function accountOf(sequence: InitSequence): string[] {
  const { file, name, line, shape } = sequence;
  const origin = line > 1 ? `${name} (${formatLine(sequence)})` : file;
  return [...(file === TYPED ? [] : [`Read ${origin} as ${shape}.`]), ...remarksOn(sequence)];
}

export function remarksOn(sequence: InitSequence): string[] {
  const lines = new Map<string, Set<string>>();
  for (const { file, line, what } of sequence.passedOver.toSorted((a, b) => a.line - b.line)) {
    const place = file === sequence.file ? String(line) : `${line} of ${file}`;
    lines.set(what, (lines.get(what) ?? new Set<string>()).add(place));
  }
  const passedOver = [...lines].map(
    ([what, places]) => `${what} on ${places.size > 1 ? 'lines' : 'line'} ${listOf([...places])}`,
  );

  return [
    ...(lines.size > 0 ? [`Passed over in ${sequence.file}: ${listOf(passedOver, '; ')}.`] : []),
    ...sequence.notes,
  ];
}

/** Null if every write is settled. */
export function unresolvedError({ unresolved }: InitSequence, { kind }: Target): InputError | null {
  if (unresolved.length === 0) return null;
  const problems = new Set(
    unresolved.map((each) =>
      each.file === TYPED ? `${each.reason}.` : `${formatLine(each)}: ${each.reason}.`,
    ),
  );
  const names = [...new Set(unresolved.flatMap(({ name }) => name ?? []))];
  const spelling =
    kind === 'words'
      ? 'Write each word as 0x055F, 055Fh, 055F or R5=5F, and anything else in a comment.'
      : 'Correct it, or copy the commands into a list such as "11; delay 120; 3A 55".';
  const defines =
    `Give the header with --include FILE, or the values with --define ${listOf(
      names.map((name) => `${name}=N`),
      ',',
    )}. ` + '--undefine NAME says that a macro is not defined.';
  return new InputError(listOf([...problems], '\n'), names.length > 0 ? defines : spelling);
}
