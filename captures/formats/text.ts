/** Tells the captures that are text apart, once any gzip and UTF-16 are undone. */
import { InputError } from '../input-error.ts';
import { headOf } from '../text/text-chunks.ts';
import type { Recording, Source } from './format.ts';
import { refuseDecodedTable } from './other-files.ts';

const MAX_STRAY_ZEROS = 4;
const VCD_KEYWORD = /^[ \t]*\$(date|version|timescale|comment|scope|var|attrbegin)\s/m;

export async function readText(source: Source): Promise<Recording> {
  const head = await headOf(source);
  if (head.bytes.subarray(0, 4096).filter((byte) => byte === 0).length > MAX_STRAY_ZEROS) {
    throw new InputError(
      `${source.name} is neither a VCD nor a table.`,
      'If it is compressed, unpack it: only text is read through gzip. For bare samples, add --raw-width and --samplerate.',
    );
  }
  const front = head.bytes.toString('latin1', 0, 4096);
  if (VCD_KEYWORD.test(front)) return (await import('./vcd/vcd.ts')).readVcd(source);
  refuseDecodedTable(source.name, front);
  return (await import('./csv/csv.ts')).readCsv(source, head);
}
