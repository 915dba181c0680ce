/** Reads a saved report back, or says why it cannot be trusted. */
import { decode } from '@msgpack/msgpack';
import { InputError } from '../../../captures/input-error.ts';
import { decodeVerbatim } from '../../../captures/text/decode-text.ts';
import type { Report } from '../../../decoders/report/report.ts';
import { checksumOf } from './msgpack.ts';
import { savedFormatOf } from './recognise.ts';
import { savedReportSchema } from './schema.ts';

const VERSION: Report['schemaVersion'] = 1;

/** Takes the bytes of a MessagePack or JSON report. `name` is for messages. */
export function loadReport(bytes: Uint8Array, name = 'The file'): Report {
  const damaged = (how: string): InputError =>
    new InputError(
      `${name} is a damaged report: ${how}.`,
      'Get the file again, or analyze its capture again.',
    );
  const notAReport = new InputError(
    `${name} is ${bytes.length === 0 ? 'empty' : 'not a saved report'}.`,
    'Give a file written by --msgpack or --json. For a capture, use "panelscope analyze".',
  );

  const format = savedFormatOf(bytes);
  if (format === null) throw notAReport;
  let content: Record<string, unknown>;
  try {
    content = (
      format === 'json' ? JSON.parse(decodeVerbatim(bytes)) : decode(bytes)
    ) as typeof content;
  } catch (error) {
    throw damaged(`it is cut off or corrupt (${(error as Error).message.slice(0, 200)})`);
  }

  const { checksum, ...saved } = content;
  if (saved.schemaVersion === undefined) throw notAReport;
  if (typeof saved.schemaVersion === 'number' && saved.schemaVersion > VERSION) {
    throw new InputError(
      `${name} is a version ${saved.schemaVersion} report, newer than the version ${VERSION} that this panelscope reads.`,
      'Upgrade panelscope.',
    );
  }
  const issue = savedReportSchema.safeParse(saved).error?.issues[0];
  if (issue) throw damaged(`at ${issue.path.map(String).join('.')}, ${issue.message}`);
  if (format === 'msgpack' && checksum !== undefined && checksum !== checksumOf(saved)) {
    throw damaged('its checksum does not match its contents');
  }

  // Not the parsed copy: that would reorder keys and drop those that a later release added.
  const report = saved as unknown as Report;
  const dangling = danglingIndex(report);
  if (dangling) throw damaged(dangling);
  return report;
}

function danglingIndex({ checks, causes, frames, evidence }: Report): string | undefined {
  const ofChecks = [
    ...causes.flatMap((cause) => cause.checks),
    ...(evidence?.waveforms.map((waveform) => waveform.check) ?? []),
  ];
  if (ofChecks.some((index) => index >= checks.length)) return 'it refers to a check that it lacks';
  const lacksFrame = evidence?.pictures.some(({ frame }) => frame >= frames.length);
  return lacksFrame ? 'it refers to a frame that it lacks' : undefined;
}
