/** What was read, passed over and left open, in sentences. */
import type { InputError } from '../../../captures/input-error.ts';
import { formatList } from '../../measure/quantities.ts';
import { formatLine, TYPED, unresolvedError } from '../source.ts';
import type { InitSequence, Target } from './sequence.ts';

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
    ([what, places]) =>
      `${what} on ${places.size > 1 ? 'lines' : 'line'} ${formatList([...places])}`,
  );
  return [
    ...(lines.size > 0
      ? [`Passed over in ${sequence.file}: ${formatList(passedOver, undefined, '; ')}.`]
      : []),
    ...sequence.notes,
  ];
}

/** Null if every write is settled. */
export function faultOf({ unresolved }: InitSequence, { kind }: Target): InputError | null {
  const spelling =
    kind === 'words'
      ? 'Write each word as 0x055F, 055Fh, 055F or R5=5F, and anything else in a comment.'
      : 'Correct it, or copy the commands into a list such as "11; delay 120; 3A 55".';
  return unresolved.length > 0 ? unresolvedError(unresolved, spelling) : null;
}
