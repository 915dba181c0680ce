/** `--init-format`, and the file ending that stands in for it. */
import { extname } from 'node:path';
import { Option } from 'commander';
import { InputError } from '../../captures/input-error.ts';
import { INIT_FORMATS, type InitFormat } from '../../decoders/options/init-formats.ts';

export interface InitOutFlags {
  readonly initOut?: string;
  readonly initFormat?: InitFormat;
}

const FORMATS = Object.keys(INIT_FORMATS) as InitFormat[];

export function initFormatOption(): Option {
  return new Option('--init-format <format>', 'of --init-out, whatever its ending').choices(
    FORMATS,
  );
}

/** With no ending, as on standard output or in a folder, it is C. */
export function initFormatOf({ initOut, initFormat }: InitOutFlags): InitFormat {
  if (initOut === undefined && initFormat !== undefined) {
    throw new InputError('--init-format is the format of --init-out.', 'Add --init-out FILE.');
  }
  const ending = extname(initOut ?? '').toLowerCase() || INIT_FORMATS.c[0];
  const format =
    initFormat ?? FORMATS.find((id) => INIT_FORMATS[id].some((each) => each === ending));
  if (format) return format;
  throw new InputError(
    `--init-out: the ending ${ending} stands for no format.`,
    `Use ${FORMATS.map((id) => `${INIT_FORMATS[id][0]} for ${id}`).join(', ')}, or add --init-format.`,
  );
}
