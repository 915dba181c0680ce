/** Tells the captures that are zip archives apart, by their members. */
import { InputError } from '../input-error.ts';
import { readDirectory } from '../zip/directory.ts';
import type { Recording, Source } from './format.ts';
import { readSigrokSession } from './sigrok-session.ts';

export async function readArchive(source: Source): Promise<Recording> {
  const directory = await readDirectory(source);
  if (directory.has('metadata')) return readSigrokSession(source, directory);
  throw new InputError(`${source.name} is a zip archive, but no capture.`, 'Unpack it.');
}
