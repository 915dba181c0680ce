/** Every format: how to know it by its content, and its reader, which is loaded only when needed. */
import { readBytes } from '../disk-file.ts';
import { InputError } from '../input-error.ts';
import type { Reader, Source } from './format.ts';
import { otherFormatError } from './other-files.ts';

interface Format {
  /** @param head the first bytes of the file, as Latin-1 */
  matches(head: string, source: Source): boolean;
  load(): Promise<Reader>;
}

/** A KingstVIS session has its signature only after some kilobytes of settings. */
const HEAD_BYTES = 1 << 16;
const TEXT_TEST_BYTES = 4096;
/** A ChronoVu file has no signature, only always the same size. */
const CHRONOVU_BYTES = (8 << 20) + 5;

const throughSigrok = (format?: string) => async (): Promise<Reader> => {
  const { readThroughSigrok } = await import('../sigrok/convert.ts');
  return (source) => readThroughSigrok(source, format ?? source.options.inputFormat ?? '');
};

const TEXT: Format = {
  matches: looksLikeText,
  load: async () => (await import('./text.ts')).readText,
};

/** The first match wins. */
const FORMATS: readonly Format[] = [
  { matches: (_, { options }) => options.inputFormat !== undefined, load: throughSigrok() },
  {
    matches: (_, { options }) => options.rawWidth !== undefined,
    load: async () => (await import('./raw-binary.ts')).readRawBinary,
  },
  {
    matches: (head) => head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06'),
    load: async () => (await import('./archive.ts')).readArchive,
  },
  {
    matches: (head) => head.startsWith('<SALEAE>'),
    load: async () => (await import('./saleae/saleae-export.ts')).readSaleaeExport,
  },
  { matches: (head) => head.startsWith('trace32 '), load: throughSigrok('trace32_ad') },
  { matches: (head) => head.startsWith('Version\x11'), load: throughSigrok('logicport') },
  {
    matches: (head, { size }) => size === CHRONOVU_BYTES && !looksLikeText(head),
    load: throughSigrok('chronovu-la8'),
  },
  TEXT,
];

export function readerFor(source: Source): Promise<Reader> {
  const head = headOf(source);
  const { inputFormat, rawWidth } = source.options;
  const refusal = (inputFormat ?? rawWidth) === undefined && otherFormatError(source.name, head);
  if (refusal) throw refusal;
  const format = FORMATS.find((candidate) => candidate.matches(head, source));
  if (format) return format.load();
  throw new InputError(
    `${source.name} is in no format that panelscope knows by its content.`,
    'Give a .sr, .dsl, .sal, .vcd or .csv file or a Saleae binary export. For bare samples, add --raw-width and --samplerate; for a format that sigrok-cli reads, add --input-format.',
  );
}

/** Whether the file starts as a binary capture does, be it one that can be read or not. */
export function hasSignature(source: Source): boolean {
  const head = headOf(source);
  if (otherFormatError(source.name, head)) return true;
  return FORMATS.some((format) => format !== TEXT && format.matches(head, source));
}

function headOf({ path }: Source): string {
  return readBytes(path, 0, HEAD_BYTES).toString('latin1');
}

/** Gzip counts as text, and so does UTF-16, whose every other byte may be zero. */
function looksLikeText(head: string): boolean {
  if (['\x1f\x8b', '\xff\xfe', '\xfe\xff'].some((mark) => head.startsWith(mark))) return true;
  const front = head.slice(0, TEXT_TEST_BYTES);
  const controls = front.replace(/[\0\t-\r -\xff]/g, '');
  return !front.includes('\0\0\0') && controls.length * 20 <= front.length;
}
