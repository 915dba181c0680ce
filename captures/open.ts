/** Opens a capture of any format. */
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { withinWindow } from './blocks/time-window.ts';
import type { Capture } from './capture.ts';
import { readArchive } from './formats/archive.ts';
import type { OpenOptions } from './formats/format.ts';
import { InputError } from './input-error.ts';
import { ReadingLog } from './reading-log.ts';

export type { OpenOptions };

export async function openCapture(path: string, options: OpenOptions = {}): Promise<Capture> {
  const log = new ReadingLog();
  const name = basename(path);
  const { size } = await stat(path).catch(() => {
    throw new InputError(`${path} cannot be read.`, 'Check the path.');
  });
  const recording = await readArchive({ path, name, size, options, log });
  return {
    ...recording,
    name,
    files: [path],
    notes: log.notes,
    get damage() {
      return log.damage;
    },
    read: (selection, options = {}) =>
      withinWindow(
        recording.read(selection, options),
        options.fromTick ?? 0,
        options.toTick ?? Infinity,
      ),
    close: () => Promise.resolve(),
  };
}
