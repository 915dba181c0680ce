/** Reads a whole capture and says what it holds. */
import type { OpenOptions } from '../../captures/open.ts';
import { formatCount, formatSampleRate, formatTime } from '../../decoders/measure/quantities.ts';
import { describeCapture } from '../../decoders/report/capture-summary.ts';
import type { CaptureSummary } from '../../decoders/report/report.ts';
import { withCapture } from '../files/with-capture.ts';
import type { Io } from '../io.ts';
import { bullets, labelled, page, section } from '../reports/terminal/layout.ts';
import type { ExitCode } from '../subcommand.ts';
import { withProgress } from '../terminal/progress.ts';
import { type Screen, screenOf } from '../terminal/screen.ts';
import { alignColumns, plain } from '../terminal/text.ts';
import { checkJson, type JsonFlag, showResult } from './show-result.ts';

export async function showInfo(
  [path]: readonly string[],
  flags: OpenOptions & JsonFlag,
  io: Io,
): Promise<ExitCode> {
  const summary = await withCapture(path, flags, async (capture) => {
    await checkJson(flags, [path, ...capture.files]);
    return withProgress(capture.name, io, (onProgress) => describeCapture(capture, { onProgress }));
  });
  await showResult(describe(summary, screenOf(io.stdout, io)), summary, flags, io);
  return 0;
}

function describe(summary: CaptureSummary, screen: Screen): string {
  const { samples, durationNs, channels } = summary;
  const length = [
    durationNs !== null && formatTime(durationNs),
    samples !== null && formatCount(samples, summary.timeBase === 'per-clock' ? 'clock' : 'sample'),
    summary.partial && 'partial',
  ];
  const facts = [
    ['Format', summary.format],
    ['Rate', describeRate(summary)],
    ['Length', length.filter(Boolean).join(', ') || 'unknown'],
  ] as const;
  const rows = channels.map(({ name, edges }, i) => [
    `@${i}`,
    name,
    edges > 0 ? formatCount(edges, 'edge') : 'constant',
  ]);
  const table = alignColumns(rows).map((row, i) =>
    (channels[i].edges > 0 ? String : screen.paint.dim)(`  ${row.join('  ')}`),
  );
  return page([
    section(plain(summary.name), labelled(facts, screen), screen),
    section(formatCount(channels.length, 'channel'), table, screen),
    section('Notes', bullets(summary.notes, screen), screen),
  ]);
}

function describeRate({ timeBase, sampleRateHz, durationNs }: CaptureSummary): string {
  const rate = formatSampleRate(sampleRateHz ?? 0);
  return {
    stated: rate,
    inferred: `${rate}, inferred from the timestamps`,
    supplied: `${rate}, as supplied`,
    'unknown-rate': 'not stated; give --samplerate to measure times',
    exact:
      durationNs === null
        ? 'none; --samplerate gives the steps in a second'
        : 'none: a simulator’s times are exact',
    'per-clock': `one row per bus clock${sampleRateHz === null ? '; --samplerate gives the clock’s rate' : `, at ${rate}`}`,
  }[timeBase];
}
