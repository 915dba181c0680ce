/** Every format: how to know it by its content, and its reader, which is loaded only when needed. */
import { readBytes } from '../disk-file.ts';
import { InputError } from '../input-error.ts';
import type { Reader, Source } from './format.ts';

interface Format {
  /** @param head the first bytes of the file, as Latin-1 */
  matches(head: string, source: Source): boolean;
  load(): Promise<Reader>;
}

const HEAD_BYTES = 4096;
/** A ChronoVu file has no signature, only always the same size. */
const CHRONOVU_BYTES = (8 << 20) + 5;

const throughSigrok = (format?: string) => async (): Promise<Reader> => {
  const { readThroughSigrok } = await import('../sigrok/convert.ts');
  return (source) => readThroughSigrok(source, format ?? source.options.inputFormat ?? '');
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
  { matches: looksLikeText, load: async () => (await import('./text.ts')).readText },
];

export function readerFor(source: Source): Promise<Reader> {
  const head = readBytes(source.path, 0, HEAD_BYTES).toString('latin1');
  const format = FORMATS.find((candidate) => candidate.matches(head, source));
  if (format) return format.load();
  throw new InputError(
    `${source.name} is in no format that panelscope knows by its content.`,
    'Give a .sr, .dsl, .vcd or .csv file or a Saleae binary export. For bare samples, add --raw-width and --samplerate; for a format that sigrok-cli reads, add --input-format.',
  );
}

/** Gzip counts as text, and so does UTF-16, whose every other byte may be zero. */
function looksLikeText(head: string): boolean {
  if (['\x1f\x8b', '\xff\xfe', '\xfe\xff'].some((mark) => head.startsWith(mark))) return true;
  const controls = head.replace(/[\0\t-\r -\xff]/g, '');
  return !head.includes('\0\0\0') && controls.length * 20 <= head.length;
}
