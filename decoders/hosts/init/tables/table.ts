/** An array in a driver's source, and a way of laying an init out in one. */
import type { SourceLine } from '../../source.ts';
import type { Item } from '../item.ts';
import type { Recorder } from '../recorder.ts';
import type { Target } from '../sequence.ts';

export interface Table extends SourceLine {
  readonly name: string;
  readonly items: readonly Item[];
  readonly isPython: boolean;
  /** Its name says that it holds an init, or it is all that the text holds. */
  readonly claimsInit: boolean;
}

export interface TableShape<T extends Target> {
  readonly title: string;
  probe(table: Table, target: T): boolean;
  read(table: Table, recorder: Recorder<T>): void;
}
