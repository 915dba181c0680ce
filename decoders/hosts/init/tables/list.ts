/** The first shape whose probe accepts an array reads it. */
import type { CommandTarget, WordTarget } from '../sequence.ts';
import { arduinoGfx } from './arduino-gfx.ts';
import { fbtft } from './fbtft.ts';
import { adafruit, circuitPython } from './records.ts';
import { rows } from './rows.ts';
import type { TableShape } from './table.ts';
import { wordTable } from './words.ts';

export const WORD_TABLES: readonly TableShape<WordTarget>[] = [wordTable];

export const COMMAND_TABLES: readonly TableShape<CommandTarget>[] = [
  arduinoGfx,
  fbtft,
  rows,
  adafruit,
  circuitPython,
];
