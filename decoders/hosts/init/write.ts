/** Writes an init in a host's terms. What a format cannot express is named in its comments. */
import { InputError } from '../../../captures/input-error.ts';
import { formatCount, formatHex } from '../../measure/quantities.ts';
import type { InitFormat } from '../../options/init-formats.ts';
import type { WrittenSource } from '../source.ts';
import type { InitWrite } from './sequence.ts';

/** A write, the name that a comment gives it, and the whole milliseconds that follow it. */
export interface InitEntry {
  readonly write: InitWrite;
  readonly label: string | null;
  readonly delayMs: number;
}

type CommandWrite = Extract<InitWrite, { kind: 'command' }>;
type CommandEntry = InitEntry & { readonly write: CommandWrite };

/** Both panel-mipi-dbi and ESPHome keep a delay in a byte. */
const LONGEST_DELAY_MS = 255;
/** Beyond this the host had stopped, and a page of delay lines would help nobody. */
const MOST_DELAY_LINES = 40;

const byte = (value: number): string => formatHex(value, 8);

/** `wordBits` is null for a controller's commands. */
export function writeInit(
  entries: readonly InitEntry[],
  format: InitFormat,
  wordBits: number | null,
): WrittenSource {
  const commands = entries.filter((entry): entry is CommandEntry => entry.write.kind === 'command');
  if (wordBits === null) return WRITERS[format](commands);
  if (format === 'c') return wordsAsC(entries, wordBits);
  throw new InputError(
    `The ${format} format holds DCS commands, and this panel takes ${wordBits}-bit words.`,
    'Write the init as C.',
  );
}

const WRITERS: Readonly<Record<InitFormat, (entries: readonly CommandEntry[]) => WrittenSource>> = {
  c: (entries) => ({
    remarks: ['The rows have the layout of ESP-IDF’s init tables.'],
    comment: 'c',
    lines: [
      '#include <stddef.h>',
      '#include <stdint.h>',
      '',
      'typedef struct {',
      '    int cmd;',
      '    const void *data;',
      '    size_t data_bytes;',
      '    unsigned int delay_ms;',
      '} lcd_init_cmd_t;',
      '',
      'const lcd_init_cmd_t lcd_init_cmds[] = {',
      ...entries.map(({ write: { opcode, parameters }, label, delayMs }) => {
        const { length } = parameters;
        const data = length > 0 ? `(const uint8_t[]){${parameters.map(byte).join(', ')}}` : 'NULL';
        return labelled(`    {${byte(opcode)}, ${data}, ${length}, ${delayMs}},`, '//', label);
      }),
      '};',
    ],
  }),

  'mipi-dbi': (entries) =>
    lineByLine(entries, {
      remark: 'Linux’s mipi-dbi-cmd makes panel-mipi-dbi’s firmware file of this.',
      head: [],
      // A NOP with one parameter is the format's delay.
      takes: ({ opcode, parameters: { length } }) => length <= 255 && (opcode > 0 || length !== 1),
      command: (bytes) => `command ${bytes.join(' ')}`,
      delay: (ms) => `delay ${ms}`,
    }),

  esphome: (entries) =>
    lineByLine(entries, {
      remark:
        'This goes into an entry of "display". ESPHome sends commands of its own around it, ' +
        'such as MADCTL, SLPOUT and DISPON, and its options for them win.',
      head: ['init_sequence:'],
      takes: ({ parameters }) => parameters.length < 254,
      command: (bytes) => `  - [${bytes.join(', ')}]`,
      delay: (ms) => `  - delay ${ms}ms`,
    }),
};

interface LineFormat {
  readonly remark: string;
  readonly head: readonly string[];
  takes(command: CommandWrite): boolean;
  command(bytes: readonly string[]): string;
  delay(ms: number): string;
}

function lineByLine(entries: readonly CommandEntry[], format: LineFormat): WrittenSource {
  const remarks = new Set([format.remark]);
  const lines = entries.flatMap(({ write, label, delayMs }) => {
    const { opcode, parameters } = write;
    const ms = Math.min(delayMs, LONGEST_DELAY_MS * MOST_DELAY_LINES);
    if (ms < delayMs)
      remarks.add(`A pause of ${delayMs} ms after ${byte(opcode)} is cut to ${ms} ms.`);
    const delays = Array.from({ length: Math.ceil(ms / LONGEST_DELAY_MS) }, (_, i) =>
      format.delay(Math.min(LONGEST_DELAY_MS, ms - i * LONGEST_DELAY_MS)),
    );
    if (format.takes(write)) {
      return [labelled(format.command([opcode, ...parameters].map(byte)), '#', label), ...delays];
    }
    const count = formatCount(parameters.length, 'parameter');
    remarks.add(`Left out, as this format cannot express it: ${byte(opcode)} with ${count}.`);
    return delays;
  });
  return { remarks: [...remarks], comment: 'hash', lines: [...format.head, ...lines] };
}

function wordsAsC(entries: readonly InitEntry[], bits: number): WrittenSource {
  const type = `uint${[16, 32].find((width) => width >= bits) ?? 64}_t`;
  const head = [
    '#include <stdint.h>',
    '',
    `void lcd_write(${type} word);`,
    'void delay_ms(unsigned int ms);',
    '',
    'void lcd_init(void)',
    '{',
  ];
  const calls = entries.flatMap(({ write, label, delayMs }) => [
    ...(write.kind === 'word'
      ? [labelled(`    lcd_write(${formatHex(write.word, bits)});`, '//', label)]
      : []),
    ...(delayMs > 0 ? [`    delay_ms(${delayMs});`] : []),
  ]);
  return {
    remarks: [`lcd_write() is to send one word of ${bits} bits, the top bit first.`],
    comment: 'c',
    lines: [...head, ...calls, '}'],
  };
}

/** A name from a profile or a saved report could end the comment, so only plain ones are shown. */
function labelled(code: string, marker: string, label: string | null): string {
  return label !== null && /^\w{1,40}$/.test(label) ? `${code}  ${marker} ${label}` : code;
}
