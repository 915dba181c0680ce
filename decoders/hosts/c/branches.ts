/**
 * An `#if` that hangs on something outside the file is not guessed. All its branches are kept, and
 * each token remembers which one it is in.
 */
import { type SourceLine, type Unknown, unknownAt } from '../source.ts';

export interface Branch extends SourceLine {
  /** The directive as written: `#if CONFIG_WIDE`, `#else`. */
  readonly directive: string;
  /** The same object for all the branches of one `#if`. */
  readonly conditional: object;
  /** The names that would decide whether this branch is taken. */
  readonly deciders: readonly string[];
  readonly parent: Branch | null;
  /** How many are around it. */
  readonly depth: number;
}

/** Whether `outer` is compiled whenever `inner` is. */
export function encloses(outer: Branch | null, inner: Branch | null): boolean {
  return outer === inner || (inner !== null && encloses(outer, inner.parent));
}

/** Whether the two are never compiled together. */
export function excludes(a: Branch | null, b: Branch | null): boolean {
  while (a && b && a.conditional !== b.conditional) {
    if (a.depth > b.depth) a = a.parent;
    else b = b.parent;
  }
  return a !== null && b !== null && a !== b;
}

/** Says that `subject` hangs on the branch. */
export function unknownsOf(branch: Branch, subject: string): Unknown[] {
  const { deciders, directive } = branch;
  return (deciders.length > 0 ? deciders : [null]).map((name) =>
    unknownAt(
      branch,
      `${subject} depends on ${name ?? directive}, which this file does not settle`,
      name,
    ),
  );
}
