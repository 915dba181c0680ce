/** The first shape whose probe accepts a text reads it. */
import type { CommandTarget, WordTarget } from '../sequence.ts';
import type { Shape } from '../shape.ts';
import { espHome } from './esphome.ts';
import { mipiDbiText } from './mipi-dbi.ts';
import { commandsInCode, wordsInCode } from './source-code.ts';
import { typedCommands } from './typed-commands.ts';
import { typedWords } from './typed-words.ts';

export const WORD_SHAPES: readonly Shape<WordTarget>[] = [typedWords, wordsInCode];

export const COMMAND_SHAPES: readonly Shape<CommandTarget>[] = [
  espHome,
  mipiDbiText,
  typedCommands,
  commandsInCode,
];
