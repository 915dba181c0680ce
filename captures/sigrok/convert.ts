/** Reads the formats that only sigrok knows, by having sigrok-cli convert them to a session. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { readArchive } from '../formats/archive.ts';
import type { Recording, Source } from '../formats/format.ts';
import { InputError } from '../input-error.ts';
import { SigrokCli } from './sigrok-cli.ts';

const TIMEOUT_MS = 10 * 60_000;
const REMEDY = 'Check the file, and --input-format against the list that "sigrok-cli -L" prints.';

/** @param format a value for sigrok-cli's `-I`, with any options */
export async function readThroughSigrok(source: Source, format: string): Promise<Recording> {
  const path = source.scratchPath('converted.sr');
  const args = ['-I', format, '-i', resolve(source.path), '-o', path];
  const purpose = `read ${source.name} as ${format}`;
  await new SigrokCli(source.options.sigrokCli).ask(purpose, REMEDY, args, {
    timeoutMs: TIMEOUT_MS,
  });
  // It exits 0 even where it understood nothing.
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (!size)
    throw new InputError(`sigrok-cli found no samples in ${source.name} as ${format}.`, REMEDY);
  const recording = await readArchive({ ...source, path, size });
  return { ...recording, format: `sigrok:${format.split(':')[0]}` };
}
