/** Arduino_GFX: named operations, each followed by its bytes. */
import { unknownAt } from '../../source.ts';
import { type Item, wideOpcode } from '../item.ts';
import type { CommandTarget } from '../sequence.ts';
import type { TableShape } from './table.ts';

/** How many bytes each operation takes: of opcode, then of data. `counted`: a count comes first. */
const OPERATIONS = new Map<string, readonly [opcode: number, data: number | 'counted']>([
  ['BEGIN_WRITE', [0, 0]],
  ['END_WRITE', [0, 0]],
  ['DELAY', [0, 1]],
  ['WRITE_COMMAND_8', [1, 0]],
  ['WRITE_C8_D8', [1, 1]],
  ['WRITE_C8_D16', [1, 2]],
  ['WRITE_C8_BYTES', [1, 'counted']],
  ['WRITE_DATA_8', [0, 1]],
  ['WRITE_DATA_16', [0, 2]],
  ['WRITE_BYTES', [0, 'counted']],
  ['WRITE_COMMAND_16', [2, 0]],
  ['WRITE_C16_D16', [2, 2]],
  ['WRITE_COMMAND_BYTES', [0, 'counted']],
]);

const isOperation = ({ text }: Item): boolean => OPERATIONS.has(text);

export const arduinoGfx: TableShape<CommandTarget> = {
  title: 'an Arduino_GFX table',
  probe: ({ items }) => items.some(({ text }) => text.startsWith('WRITE_') && OPERATIONS.has(text)),

  read({ items }, recorder) {
    const starts = items.flatMap((item, i) => (i === 0 || isOperation(item) ? i : []));
    starts.forEach((start, n) => {
      const [operation, ...bytes] = items.slice(start, starts.at(n + 1));
      const { text } = operation;
      const [opcodeBytes, size] = OPERATIONS.get(text) ?? [0, NaN];
      const [opcode, count] = [
        bytes.splice(0, opcodeBytes),
        size === 'counted' ? bytes.shift() : null,
      ];
      const expected = size === 'counted' ? count?.number.value : size;
      if (opcode.length < opcodeBytes || bytes.length !== expected) {
        const reason = isOperation(operation)
          ? `${text} is not followed by as many bytes as it takes`
          : `${text} is no operation of Arduino_GFX`;
        const unknowns = count?.number.unknowns ?? [unknownAt(operation, reason)];
        if (opcodeBytes === 0 && /BYTES|DATA/.test(text))
          recorder.doubtfulData(operation, unknowns);
        else recorder.doubtfulWrites(unknowns);
      } else if (text === 'DELAY') recorder.delay(bytes[0]);
      else if (text === 'WRITE_COMMAND_BYTES') for (const byte of bytes) recorder.command(byte);
      else if (opcodeBytes === 0) recorder.data(bytes);
      else recorder.command(opcodeBytes === 1 ? opcode[0] : wideOpcode(operation), bytes);
    });
  },
};
