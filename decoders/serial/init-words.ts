/** The words that were written before a capture began: as text, in a file, or in an earlier capture. */
import { createReadStream, existsSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../../captures/input-error.ts';
import { openCapture } from '../../captures/open.ts';
import { decodeText } from '../panels/decode-text.ts';
import type { Panel } from '../panels/panel.ts';
import type { SerialPort } from '../panels/serial-port.ts';
import { resolveSignals } from '../signals/resolve.ts';
import { selectionOf } from '../signals/roles.ts';
import { SerialBus } from './serial-bus.ts';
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
  if (text === null) return wordsOfCapture(spec, panel);
  try {
    return parseWords(text, word, spec);
  } catch (listError) {
    // Text that is no list may be a VCD or CSV capture; if it is not, the list's fault is the news.
    const capture = await openCapture(spec).catch(() => null);
    if (!capture) throw listError;
    await capture.close();
    return wordsOfCapture(spec, panel);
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

async function wordsOfCapture(path: string, panel: Panel): Promise<number[]> {
  const capture = await openCapture(path);
  try {
    const { cs, scl, sda, reset } = (await resolveSignals(capture, {})).wiring;
    if (cs === undefined || scl === undefined || sda === undefined) {
      throw new InputError(
        `${path}: CS, SCL and SDA were not all found in it.`,
        'Name its channels so, or give the words themselves.',
      );
    }
    const wiring = { cs, scl, sda, ...(reset === undefined ? {} : { reset }) };
    const bus = new SerialBus({ panel, wiring, timeBase: capture.timeBase });
    for await (const block of capture.read(selectionOf(wiring))) bus.push(block);
    const words = bus.wordsInForce();
    const fault =
      (capture.damage === null ? null : `it is damaged (${capture.damage})`) ??
      (words === null ? 'some of its transfers cannot be read for sure' : null) ??
      (words?.length === 0 ? `it holds no write that the ${panel.name} accepts` : null);
    if (fault === null) return words ?? [];
    throw new InputError(
      `${path}: ${fault}.`,
      'Capture the init sequence again, at a higher rate, or give the words themselves.',
    );
  } finally {
    await capture.close();
  }
}
