/** A way of writing an init down. */
import type { BuildSettings, SourceFile } from '../source.ts';
import type { InitSequence, Target } from './sequence.ts';

export interface Candidate extends InitSequence {
  /** It is meant only if it is asked for, or if the file has nothing likelier. */
  readonly isSpare?: boolean;
  /** The names of the tables and functions whose writes it includes. */
  readonly parts?: readonly string[];
}

export interface Shape<T extends Target> {
  probe(source: SourceFile): boolean;
  read(source: SourceFile, target: T, build: BuildSettings): Candidate[];
}
