/** An init as the user gives it: as text, in `FILE` or `FILE:NAME`, or in an earlier capture. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../../captures/input-error.ts';
import { openCapture } from '../../../captures/open.ts';
import { decodeText } from '../../../captures/text/decode-text.ts';
import type { Panel } from '../../panels/panel.ts';
import { type BuildOptions, buildSettingsOf, fileAndName, firstBytesOf } from '../load-source.ts';
import { MAX_SOURCE_BYTES, tooLarge, TYPED } from '../source.ts';
import { initOfCapture } from './from-capture.ts';
import { readInit } from './read.ts';
import type { InitSequence } from './sequence.ts';
import { isMipiDbiFirmware, readMipiDbiFirmware } from './shapes/mipi-dbi.ts';
import { targetOf } from './target.ts';
import { faultOf } from './wording.ts';

const LOOKS_LIKE_PATH = /^[^\s=]*(?:\.[A-Za-z]\w*|\/[\w-]+)$/;
/** A table of samples would read as bytes, so these are tried as a capture first. */
const CAPTURE_ENDING = /\.(?:csv|vcd)$/i;

/**
 * Writes that the source does not settle are left out, and listed as unresolved.
 * @param readStdin gives the text that `-` stands for
 */
export async function loadInit(
  spec: string,
  panel: Panel,
  options: BuildOptions = {},
  readStdin?: () => Promise<string>,
): Promise<InitSequence> {
  const [target, build] = [targetOf(panel), await buildSettingsOf(options)];
  const [path, chosen] = fileAndName(spec);
  const names = chosen.split(/[,+]/).filter(Boolean);
  if (path === '-' && readStdin) {
    return readInit({ name: 'stdin', text: await readStdin() }, target, build, names);
  }
  if (!existsSync(path)) {
    if (!LOOKS_LIKE_PATH.test(path)) return readInit({ name: TYPED, text: spec }, target, build);
    throw new InputError(
      `${path} does not exist.`,
      'Give the writes themselves, a file of them, or a capture.',
    );
  }

  const name = basename(path);
  const bytes = await firstBytesOf(path).catch(() => null);
  if (bytes && target.kind === 'commands' && isMipiDbiFirmware(bytes)) {
    return readMipiDbiFirmware(name, bytes, target);
  }
  const text = bytes && decodeText(bytes);
  if (text === null) return initOfCapture(await openCapture(path), panel);
  const asText = (): InitSequence => {
    if (bytes && bytes.length > MAX_SOURCE_BYTES) throw tooLarge(name);
    return readInit({ name, text }, target, build, names);
  };
  return textOrCapture(path, asText, panel);
}

/**
 * Every write of the init.
 * @throws InputError if the source does not settle one
 */
export async function loadWholeInit(
  spec: string,
  panel: Panel,
  options: BuildOptions = {},
): Promise<InitSequence> {
  const init = await loadInit(spec, panel, options);
  const error = faultOf(init, targetOf(panel));
  if (error) throw error;
  return init;
}

/** Text that is no init may be a VCD or CSV capture. */
async function textOrCapture(
  path: string,
  asText: () => InitSequence,
  panel: Panel,
): Promise<InitSequence> {
  const target = targetOf(panel);
  let init: InitSequence | null = null;
  let fault: InputError | null;
  try {
    init = asText();
    fault = faultOf(init, target);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fault = error;
  }
  const isText = !fault && (target.kind === 'words' || !CAPTURE_ENDING.test(path));
  const capture = isText ? null : await openCapture(path).catch(() => null);
  if (capture) {
    return initOfCapture(capture, panel).catch((error: unknown) => {
      if (!(error instanceof InputError) || !fault) throw error;
      const asList = fault.problem.split('\n')[0];
      throw new InputError(`${error.problem}\nAs a list of writes: ${asList}`, error.remedy);
    });
  }
  return init ?? asText();
}
