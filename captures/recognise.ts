/** Says whether a file holds a capture, so that nothing is written over it. */
import { statSync } from 'node:fs';
import { readBytes } from './disk-file.ts';
import { hasSignature } from './formats/list.ts';
import { InputError } from './input-error.ts';
import { unreadable } from './locate.ts';
import { openCapture, sourceAt } from './open.ts';
import { ScratchFolder } from './scratch-folder.ts';
import { readDirectory } from './zip/directory.ts';
import { smallMemberText } from './zip/settings-member.ts';

/** A `cut` and a `recording` are sessions that panelscope itself wrote. */
export type CaptureKind = 'cut' | 'recording' | 'other';

/** No capture starts so, and trying a report as a table takes a while. */
const JSON_START = '{';
/** Any rate saves the pass over a table that would infer one. */
const ANY_RATE_HZ = 1e9;
/** sigrok's own programs begin with a section [global]. */
const WRITTEN_HERE = /^\[device 1\]\n/;
/** The last channel of a cut marks the place. */
const MARKER_CHANNEL = /^probe\d+=!.*\nunitsize=/m;

/** A capture that is damaged, or in a format that must be exported first, counts too. */
export async function captureKindOf(path: string): Promise<CaptureKind | null> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return null;
  try {
    const source = await sourceAt(path, {}, new ScratchFolder());
    if (readBytes(path, 0, 1).toString() === JSON_START) return null;
    if (!hasSignature(source)) return (await isTextCapture(path)) ? 'other' : null;
    const metadata = await smallMemberText(source, readDirectory(source).get('metadata'));
    if (metadata === null || !WRITTEN_HERE.test(metadata)) return 'other';
    return MARKER_CHANNEL.test(metadata) ? 'cut' : 'recording';
  } catch (error) {
    if (unreadable(path, error) instanceof InputError) return null;
    throw error;
  }
}

/** Tables are read so leniently that a few lines of any text may pass for the start of one. */
async function isTextCapture(path: string): Promise<boolean> {
  const capture = await openCapture(path, { sampleRateHz: ANY_RATE_HZ });
  await capture.close();
  return capture.format !== 'csv' || capture.damage === null || /\.[ct]sv$/i.test(path);
}
