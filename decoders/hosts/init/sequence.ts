/** An init sequence, whatever shape its source has: writes and the delays between them. */
import type { CommandStep } from '../../model/command-bus.ts';
import type { WordLayout } from '../../panels/serial-port.ts';
import type { SourceLine, Unknown } from '../source.ts';

export type InitStep = CommandStep | { readonly kind: 'word'; readonly word: number };
export type InitWrite = Exclude<InitStep, { kind: 'delay' }>;

export interface PassedOver extends SourceLine {
  /** A noun phrase: `gpio_put()`. */
  readonly what: string;
}

export interface InitSequence extends SourceLine {
  /** Of its table or function. */
  readonly name: string;
  /** What it was read as: `an Adafruit table`. */
  readonly shape: string;
  readonly steps: readonly InitStep[];
  /** Each costs at least one write, which is left out of the steps. */
  readonly unresolved: readonly Unknown[];
  readonly passedOver: readonly PassedOver[];
  /** Otherwise the driver may wait longer than the steps say. */
  readonly hasAllDelays: boolean;
  /** Sentences on what was taken for granted, and on what the driver sends besides. */
  readonly notes: readonly string[];
}

/** A panel that takes words of a fixed length. */
export interface WordTarget {
  readonly kind: 'words';
  readonly panelName: string;
  readonly layout: WordLayout;
}

/** A controller that takes an opcode and its parameters. */
export interface CommandTarget {
  readonly kind: 'commands';
  /** By the datasheet's name, in capitals. */
  opcodeOf(name: string): number | null;
  /** Every number of parameters that the opcode takes, in any bank. None if it is not fixed. */
  parameterCounts(opcode: number): readonly number[];
  /** Pixels follow it, and no parameters. */
  writesMemory(opcode: number): boolean;
}

export type Target = WordTarget | CommandTarget;

export function writeCount({ steps }: Pick<InitSequence, 'steps'>): number {
  return steps.filter(({ kind }) => kind !== 'delay').length;
}

export function isEmpty(sequence: InitSequence): boolean {
  return writeCount(sequence) + sequence.unresolved.length === 0;
}

export function wordsOf({ steps }: Pick<InitSequence, 'steps'>): number[] {
  return steps.flatMap((step) => (step.kind === 'word' ? step.word : []));
}

export function commandsOf({ steps }: Pick<InitSequence, 'steps'>): CommandStep[] {
  return steps.filter((step) => step.kind !== 'word');
}
