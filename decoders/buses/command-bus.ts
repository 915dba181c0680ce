/** The three buses that carry commands and their data, and how words are framed on each. */
import type { CommandBus } from '../model/command-bus.ts';
import { FIRST_LANE_BIT } from './parallel/layout.ts';
import type { Wiring } from './roles.ts';
import { SERIAL_BUS } from './serial/layout.ts';
import type { WordFraming } from './strobe/reader.ts';

export interface CommandFormat {
  readonly bus: CommandBus;
  /** The data lanes: 1, 8 or 16. */
  readonly lanes: number;
  readonly wordStarts: WordFraming['wordStarts'];
}

/** The bus that these pins make, if they carry commands. */
export function commandFormatOf(wiring: Wiring, wordStarts: readonly number[] = []): CommandFormat {
  if ('wr' in wiring) return { bus: '8080', lanes: 'd15' in wiring ? 16 : 8, wordStarts };
  return { bus: 'dc' in wiring ? '4-line' : '3-line', lanes: 1, wordStarts };
}

export function strobesPerWord(bus: CommandBus): number {
  return { '3-line': 9, '4-line': 8, '8080': 1 }[bus];
}

export function wordFramingOf({
  bus,
  lanes,
  wordStarts,
}: CommandFormat): Omit<WordFraming, 'answerAfter'> {
  return {
    dataPins: bus === '8080' ? (2 ** lanes - 1) << FIRST_LANE_BIT : SERIAL_BUS.sda,
    strobes: strobesPerWord(bus),
    kind: bus === '3-line' ? 'dc-bit' : 'dc-pin',
    wordStarts,
  };
}
