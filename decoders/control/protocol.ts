/** What reads a control bus's words: a panel's register port, or a controller's commands. */
import type { WordFraming } from '../buses/strobe/reader.ts';
import type { BusEvent, Words } from '../buses/strobe/words.ts';

export interface Protocol {
  readonly framing: WordFraming;
  addWords(words: Words, from: number, to: number): void;
  addEvent(event: BusEvent): void;
  /** The pin has just restored the registers' defaults. */
  resetByPin?(tick: number): void;
}
