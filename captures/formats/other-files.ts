/** Files that are given for a capture and cannot be read as one, each with the export that can. */
import { InputError } from '../input-error.ts';

interface OtherFile {
  /** Holds for the front of the file, as Latin-1. */
  readonly signature: RegExp;
  readonly remedy: string;
}

export const LOGIC_2_EXPORT =
  'Open it in Logic 2, choose File > Export Raw Data, pick Binary or CSV, and give the exported folder.';

/* eslint-disable no-control-regex -- signatures are binary */
const OTHER_FORMATS: readonly (OtherFile & { readonly description: string })[] = [
  {
    // After the settings, which are XML.
    signature: /(^|>\s*)kvdat\0\0\0/,
    description: 'a KingstVIS session (.kvdat)',
    remedy: 'Open it in KingstVIS, choose Export Data, save the channels as CSV, and give that.',
  },
  {
    // A header block of 329 bytes, or a block that wraps the whole file in gzip.
    signature: /^(\0{7}\x01\x49|\xfe\0\0.{6}\0\0.{6}\x1f\x8b)/s,
    description: 'an FST waveform',
    remedy:
      'Convert it with GTKWave’s "fst2vcd -o dump.vcd FILE", or have the simulator dump VCD (Verilator: --trace, not --trace-fst; Icarus: vvp without -fst).',
  },
  {
    signature: /^GHDLwave\n/,
    description: 'a GHDL waveform (.ghw)',
    remedy: 'Run the simulation with --vcd=dump.vcd, and give that.',
  },
  {
    signature: /^\x7f.{1,16}Data save/s,
    description: 'a Saleae Logic 1 session (.logicdata)',
    remedy: 'Open it in Logic 1, choose Options > Export Data, pick CSV or VCD, and give that.',
  },
  {
    signature: /^<SALEAE>.{4}\x64\0\0\0/s,
    description: 'one channel out of a Saleae session',
    remedy: 'Give the .sal file itself, without unpacking it.',
  },
];
/* eslint-enable no-control-regex */

const DECODED_TABLES: readonly OtherFile[] = [
  {
    signature: /^\W*time_ns\W+bits\W+word\W/i,
    remedy: 'It is the register log that --csv writes. Give the capture that it was made from.',
  },
  {
    signature: /^\W*id\W+time ?\[/im,
    remedy:
      'Give the .dsl that DSView saves with File > Save, or the CSV or VCD of File > Export; not the export of the decoder’s list.',
  },
  {
    signature: /^\W*name\W+type\W+start_time/im,
    remedy: 'Give the .sal that Logic 2 saves, or the folder of File > Export Raw Data.',
  },
  {
    signature: /^\W*time ?\[s\]\W+(packet id|analyzer name|value\W+parity)/im,
    remedy:
      'Export the channels, not an analyzer’s results: File > Export Raw Data in Logic 2, Export Data in Logic 1 and KingstVIS.',
  },
];

/** Why a file that holds signals in some other format is refused; null if it is none of them. */
export function otherFormatError(name: string, head: string): InputError | null {
  const other = OTHER_FORMATS.find(({ signature }) => signature.test(head));
  return other ? new InputError(`${name} is ${other.description}.`, other.remedy) : null;
}

export function refuseDecodedTable(name: string, head: string): void {
  const table = DECODED_TABLES.find(({ signature }) => signature.test(head));
  if (!table) return;
  throw new InputError(
    `${name} is a table of decoded data, not of the signals themselves.`,
    table.remedy,
  );
}
