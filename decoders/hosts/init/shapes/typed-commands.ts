/** Commands as typed, in hex or by name: `11; delay 120; 3A 55; MADCTL=60; DISPON`. */
import { type Item, numberItem, unknownItem } from '../item.ts';
import { Recorder } from '../recorder.ts';
import type { CommandTarget } from '../sequence.ts';
import type { Shape } from '../shape.ts';
import { hexDigitsOf, linesOf, MAX_QUOTED, millisecondsOf, type TextLine } from './plain-text.ts';

/** Brackets or quotes, or the inside of an array: a row that goes on, a macro, a negative number. */
const CODE = /[({["']|,$|\w_\w.*,|-\d/;
/** A delay; or a byte or a name, which an `=` or `:` may follow. */
const PIECE =
  /(?:delay|wait|sleep)[ =:]*(\d[\d.]*(?: ?[mu]?s\b)?)|(\d[\d.]* ?[mu]?s\b)|([^\s,=:]+)( ?[=:])?/gi;

export const typedCommands: Shape<CommandTarget> = {
  probe: (source) => !linesOf(source).some(({ text }) => isCode(text)),

  read(source, target) {
    const recorder = new Recorder(target, { file: source.name, line: 1, name: 'commands' });
    const parts = linesOf(source).flatMap((line) => {
      // Commas part commands in `11, 3A 55`, and bytes in `2A=00,00,00,EF`.
      const commasPart =
        !/[;=:]|, *(?:0x)?00?\b/.test(line.text) && /[^\s,] +[^\s,]/.test(line.text);
      return line.text.split(commasPart ? ',' : ';').map((text) => ({ ...line, text }));
    });
    for (const part of parts) readPart(part, recorder, parts.length === 1);
    return [recorder.finish('a list of commands')];
  },
};

/** Where some numbers have `0x` and others not, the others are a C table's decimal lengths. */
function isCode(text: string): boolean {
  const start = text.slice(0, 200) + text.slice(-1);
  return CODE.test(start) || (/0x/i.test(start) && /, *\d+ *,/.test(start));
}

function readPart(part: TextLine, recorder: Recorder<CommandTarget>, standsAlone: boolean): void {
  let run: Item[] = [];
  let isBare = standsAlone;
  const endRun = (): void => {
    const commands = (isBare ? splitByCounts(run, recorder.target) : null) ?? [run];
    if (commands.length > 1) {
      recorder.note('The bytes were parted into commands by the datasheet’s parameter counts.');
    }
    for (const [opcode, ...rest] of run.length > 0 ? commands : []) recorder.command(opcode, rest);
    run = [];
  };
  for (const piece of part.text.matchAll(PIECE)) {
    const [, named, bare, text = '', equals] = piece as (string | undefined)[];
    const ms = millisecondsOf(named ?? bare ?? '');
    const opcode = recorder.target.opcodeOf(text.toUpperCase());
    if (ms !== null || opcode !== null || equals) {
      endRun();
      isBare = standsAlone && ms !== null;
    }
    if (ms !== null) recorder.delay(numberItem(part, ms));
    else run.push(opcode === null ? byteItem(part, text || piece[0]) : numberItem(part, opcode));
  }
  endRun();
}

function byteItem(at: TextLine, whole: string): Item {
  const [digits, text] = [hexDigitsOf(whole), whole.slice(0, MAX_QUOTED)];
  if (digits !== null && digits.length <= 2) return numberItem(at, parseInt(digits, 16));
  return unknownItem(at, null, `"${text}" is neither a byte in hex nor a command of this panel`);
}

/** Null unless every opcode has one known number of parameters, and the bytes come out even. */
function splitByCounts(bytes: readonly Item[], target: CommandTarget): Item[][] | null {
  const commands: Item[][] = [];
  for (let i = 0; i < bytes.length;) {
    const opcode = bytes[i].number.value;
    // A zero is far likelier one parameter too many than a NOP.
    const counts = opcode ? target.parameterCounts(opcode) : [];
    if (counts.length !== 1 || i + counts[0] >= bytes.length) return null;
    commands.push(bytes.slice(i, (i += 1 + counts[0])));
  }
  return commands;
}
