/** The firmware file of Linux's panel-mipi-dbi driver, and the text that it is made from. */
import { InputError } from '../../../../captures/input-error.ts';
import { type Item, numberItem, unknownItem } from '../item.ts';
import { Recorder } from '../recorder.ts';
import type { CommandTarget, InitSequence } from '../sequence.ts';
import type { Shape } from '../shape.ts';
import { integerOf, linesOf, MAX_QUOTED, type TextLine } from './plain-text.ts';

const MAGIC = Buffer.from('MIPI DBI\0\0\0\0\0\0\0');
const VERSION = 1;
const NAME = 'firmware';

export const mipiDbiText: Shape<CommandTarget> = {
  probe: (source) => linesOf(source).some(({ text }) => /^command\s+\d/.test(text)),

  read(source, target) {
    const recorder = new Recorder(target, { file: source.name, line: 1, name: NAME });
    for (const line of linesOf(source)) {
      const [keyword, ...rest] = line.text.split(/\s+/);
      const values = rest.map((text) => valueOf({ ...line, text }));
      if (keyword === 'command' && values.length > 0) record(values, recorder);
      else if (keyword === 'delay' && values.length === 1) {
        record([numberItem(line, 0), ...values], recorder);
      } else {
        const text = line.text.slice(0, MAX_QUOTED);
        recorder.refuse(line, `"${text}" is neither "command" with bytes nor "delay" with one`);
      }
    }
    return [recorder.finish('panel-mipi-dbi text')];
  },
};

export function isMipiDbiFirmware(bytes: Uint8Array): boolean {
  return MAGIC.equals(bytes.subarray(0, MAGIC.length));
}

export function readMipiDbiFirmware(
  file: string,
  bytes: Uint8Array,
  target: CommandTarget,
): InitSequence {
  const remedy = 'Make it again from its text with mipi-dbi-cmd, or give that text.';
  if (bytes.at(MAGIC.length) !== VERSION) {
    throw new InputError(`${file} is not version ${VERSION} of panel-mipi-dbi’s firmware.`, remedy);
  }
  const at = { file, line: 1 };
  const recorder = new Recorder(target, { ...at, name: NAME });
  for (let offset = MAGIC.length + 1; offset < bytes.length;) {
    const end = offset + 2 + (bytes.at(offset + 1) ?? 0);
    if (end > bytes.length) {
      throw new InputError(`${file} ends inside the command at byte ${offset}.`, remedy);
    }
    const values = [bytes[offset], ...bytes.subarray(offset + 2, end)];
    record(
      values.map((value) => numberItem(at, value)),
      recorder,
    );
    offset = end;
  }
  return recorder.finish('panel-mipi-dbi firmware');
}

/** A NOP with one parameter is a delay. */
function record([opcode, ...rest]: readonly Item[], recorder: Recorder): void {
  if (opcode.number.value !== 0 || rest.length !== 1) recorder.command(opcode, rest);
  else if (rest[0].number.value === null) recorder.leaveOpen(rest[0].number.unknowns);
  else recorder.delay(rest[0]);
}

function valueOf(at: TextLine): Item {
  const value = integerOf(at.text);
  if (value !== null && value <= 0xff) return numberItem(at, value);
  return unknownItem(at, null, `"${at.text.slice(0, MAX_QUOTED)}" is not a number from 0 to 255`);
}
