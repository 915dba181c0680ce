/** Reads a host's source, and what the options add to it, from disk. */
import { createReadStream, existsSync } from 'node:fs';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../../captures/input-error.ts';
import { unreadable } from '../../captures/locate.ts';
import { rateOf } from '../../captures/quantities.ts';
import { decodeText } from '../../captures/text/decode-text.ts';
import type { AnalyzeOptions } from '../options/options.ts';
import { FILE_AND_NAME } from '../options/values.ts';
import { numberOf } from './c/literals.ts';
import { type BuildSettings, MAX_SOURCE_BYTES, type SourceFile, tooLarge } from './source.ts';

export type BuildOptions = Pick<AnalyzeOptions, 'define' | 'undefine' | 'include'>;

/** `FILE:NAME` as its path and its name, which may be empty. A file may have a colon in its own. */
export function fileAndName(spec: string): [path: string, name: string] {
  const path = existsSync(spec) ? spec : (spec.match(FILE_AND_NAME.paths)?.[0] ?? spec);
  return [path, spec.slice(path.length + 1)];
}

/** All of a source, and one byte too many of a larger file. */
export function firstBytesOf(path: string): Promise<Buffer> {
  return buffer(createReadStream(path, { end: MAX_SOURCE_BYTES })).catch((error: unknown) => {
    throw unreadable(path, error);
  });
}

/** Its name has no folder, as no report names one. */
export async function loadSource(path: string): Promise<SourceFile> {
  const bytes = await firstBytesOf(path);
  const text = decodeText(bytes);
  if (text === null) {
    const remedy = 'Give a source file. "dtc -I dtb -O dts" makes one of a compiled device tree.';
    throw new InputError(`${path} is not text.`, remedy);
  }
  if (bytes.length > MAX_SOURCE_BYTES) throw tooLarge(path);
  return { name: basename(path), text };
}

export async function buildSettingsOf(options: BuildOptions): Promise<BuildSettings> {
  const { define = [], undefine = [], include = [] } = options;
  return {
    defines: new Map([
      ...define.map(definitionOf),
      ...undefine.map((name) => [name, null] as const),
    ]),
    headers: await Promise.all(include.map(loadSource)),
  };
}

/** `NAME=VALUE`, or as for a compiler a bare `NAME`, which is 1. */
function definitionOf(text: string): readonly [string, number | null] {
  const [, name, value = '1'] = /^([^=\s]+)\s*(?:=\s*(.*))?$/s.exec(text) ?? [];
  const number = /^(?:true|false|y)$/.test(value)
    ? Number(value !== 'false')
    : (numberOf(value)?.value ?? rateOf(value));
  if (name && number !== null) return [name, number];
  throw new InputError(
    `--define ${text} gives no name a number.`,
    'Write it like LCD_HBP=40, clock=9MHz or BOARD_A.',
  );
}
