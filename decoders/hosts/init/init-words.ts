/** The words that were written before a capture began: as text, in a file, or in an earlier capture. */
import { createReadStream, existsSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { Capture } from '../../../captures/capture.ts';
import { InputError } from '../../../captures/input-error.ts';
import { openCapture } from '../../../captures/open.ts';
import { readBuses } from '../../buses/read-buses.ts';
import { ControlPort } from '../../control/control-port.ts';
import { stateAt } from '../../model/timeline.ts';
import { decodeText } from '../../../captures/text/decode-text.ts';
import type { Panel } from '../../panels/panel.ts';
import type { SerialPort } from '../../panels/serial-port.ts';
import { resolveSignals } from '../../signals/resolve.ts';
import { parseWords } from './word-list.ts';

/** A larger file can only be a capture. */
const MAX_LIST_BYTES = 64 * 1024;

export async function initWords(spec: string, panel: Panel): Promise<number[]> {
  const { word } = serialPortOf(panel);
  if (!existsSync(spec)) {
    if (!/^[^\s=]*(\.\w+|\/[\w-]+)$/.test(spec)) return parseWords(spec, word);
    throw new InputError(
      `${spec} does not exist.`,
      'Give words such as "051E 055F", a file of them, or a capture.',
    );
  }
  const text = await listIn(spec);
  if (text === null) return wordsOfCapture(await openCapture(spec), panel);
  try {
    return parseWords(text, word, spec);
  } catch (listError) {
    // Text that is no list may be a VCD or CSV capture.
    const capture = await openCapture(spec).catch(() => null);
    if (!capture || !(listError instanceof InputError)) throw listError;
    return wordsOfCapture(capture, panel).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `${error.problem}\nAs a list of words: ${listError.problem}`,
        error.remedy,
      );
    });
  }
}

export function serialPortOf(panel: Panel): SerialPort {
  if (panel.serial) return panel.serial;
  throw new InputError(
    `The profile of ${panel.name} describes no serial port.`,
    'Add "serial" and "registers" to it.',
  );
}

/** Null for anything but a small text file. */
async function listIn(path: string): Promise<string | null> {
  const bytes = await buffer(createReadStream(path, { end: MAX_LIST_BYTES })).catch(() => null);
  return bytes && bytes.length <= MAX_LIST_BYTES ? decodeText(bytes) : null;
}

/** Closes the capture. */
async function wordsOfCapture(capture: Capture, panel: Panel): Promise<number[]> {
  try {
    const { cs, scl, sda, reset } = (await resolveSignals(capture, {})).wiring;
    if (cs === undefined || scl === undefined || sda === undefined) {
      throw new InputError(
        `${capture.name}: CS, SCL and SDA were not all found in it.`,
        'Name its channels so, or give the words themselves.',
      );
    }
    const wiring = { cs, scl, sda, ...(reset === undefined ? {} : { reset }) };
    const port = new ControlPort({ panel, wiring, timeBase: capture.timeBase });
    await readBuses(capture, wiring, [port]);
    const refuse = (fault: string): never => {
      throw new InputError(
        `${capture.name}: ${fault}.`,
        'Capture the init sequence again, at a higher rate, or give the words themselves.',
      );
    };
    if (capture.damage !== null) refuse(`it is damaged (${capture.damage})`);
    const { transactions, timeline, lastResetTick, leftOut } = port.finish();
    const isUnsure = Object.values(stateAt(timeline, Infinity).fields).some(
      ({ doubtful }) => doubtful,
    );
    if (isUnsure || leftOut > 0) refuse('some of its transfers cannot be read for sure');
    const words = transactions.flatMap(({ endTick, written }) =>
      written !== null && endTick > lastResetTick ? written : [],
    );
    return words.length > 0 ? words : refuse(`it holds no write that the ${panel.name} accepts`);
  } finally {
    await capture.close();
  }
}
