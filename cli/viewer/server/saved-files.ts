/** The files that the page's buttons save. The browser writes them, so no path is ever asked for. */
import { parse } from 'node:path';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { Span } from '../../../captures/capture.ts';
import { writeSigrokSession } from '../../../captures/formats/sigrok-session-writer.ts';
import { InputError } from '../../../captures/input-error.ts';
import { resample } from '../../../captures/resample.ts';
import type { Explorer } from '../../../decoders/explorer/explorer.ts';
import type { TracedPicture, View } from '../../../decoders/explorer/model.ts';
import { formatCount } from '../../../decoders/measure/quantities.ts';
import { encodePng } from '../../../decoders/pictures/png.ts';
import { provenanceOf } from '../../../decoders/provenance.ts';
import { channelsToKeep, sessionOf } from '../../jobs/cut.ts';
import { renderHtml } from '../../reports/html/page.ts';
import type { SavedFile } from '../protocol.ts';

/** With 63 channels, as much as a cut may hold. A simulator's ticks are thinned out to fit. */
const MOST_SAMPLES = 1 << 24;

export async function ticketFile(explorer: Explorer): Promise<SavedFile> {
  const { report, setup, gatherEvidence } = explorer;
  const provenance = await provenanceOf({ ...setup, options: { ...setup.options, digest: true } });
  const html = renderHtml({ ...report, provenance, evidence: await gatherEvidence() });
  return { name: named(explorer, '.html'), bytes: Buffer.from(html) };
}

export function frameFile(
  explorer: Explorer,
  picture: TracedPicture,
  { frame, view }: { frame: number; view: View },
): SavedFile {
  return {
    name: named(explorer, `-frame-${frame}-${view}.png`),
    bytes: encodePng(picture.draw(view)),
  };
}

/** Its last channel is high over `mark`. */
export async function cutFile(explorer: Explorer, span: Span, mark: Span): Promise<SavedFile> {
  const { capture, options } = explorer.setup;
  const samples = span.endTick - span.tick;
  if (samples > MOST_SAMPLES && capture.timeBase.kind !== 'exact') {
    throw new InputError(
      `The screen shows ${formatCount(samples, 'sample')}, and a cut holds up to ${formatCount(MOST_SAMPLES)}.`,
      'Zoom in.',
    );
  }
  const kept = await channelsToKeep(capture, options);
  const excerpt = await resample(capture, kept, span, [mark]);
  if (!excerpt) throw new InputError('The screen shows nothing of the capture.', 'Zoom out.');
  const out = new PassThrough();
  const session = sessionOf(capture, kept, excerpt, '!cursor');
  const [bytes] = await Promise.all([buffer(out), writeSigrokSession(out, session)]);
  return { name: named(explorer, `-cut-${excerpt.tick}.sr`), bytes };
}

function named({ report }: Explorer, ending: string): string {
  return parse(report.capture.name).name.replace(/[^\p{L}\p{N}_.-]/gu, '_') + ending;
}
