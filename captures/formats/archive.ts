/** Tells the captures that are zip archives apart, by their members. */
import { InputError } from '../input-error.ts';
import { readDirectory } from '../zip/directory.ts';
import type { Recording, Source } from './format.ts';
import { readSigrokSession } from './sigrok-session.ts';

export async function readArchive(source: Source): Promise<Recording> {
  const { name, log } = source;
  const directory = readDirectory(source);
  const members = [...directory.values()];
  if (members.some(({ method }) => method === 'unsupported')) {
    throw new InputError(
      `${name} is a zip archive that is encrypted, damaged or not compressed with deflate.`,
      'Give the capture as the analyzer saved it.',
    );
  }
  if (directory.has('metadata')) return readSigrokSession(source, directory);
  if (directory.has('header')) {
    return (await import('./dsview-session.ts')).readDsviewSession(source, directory);
  }
  if (members.some((member) => /^(meta\.json|digital-\d+\.bin)$/.test(member.name))) {
    return (await import('./saleae-session/session.ts')).readSaleaeSession(source, directory);
  }
  throw log.damage
    ? new InputError(
        `${log.damage} Its description of the channels is lost.`,
        'Copy or save the capture again.',
      )
    : new InputError(
        `${name} is a zip archive, but neither a sigrok nor a DSView nor a Saleae session.`,
        'If it holds a capture, unpack it and give that.',
      );
}
