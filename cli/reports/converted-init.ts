/** An init from one host's source, as source for another. */
import type { InitSequence } from '../../decoders/hosts/init/sequence.ts';
import { accountOf } from '../../decoders/hosts/init/wording.ts';
import { type InitEntry, writeInit } from '../../decoders/hosts/init/write.ts';
import type { InitFormat } from '../../decoders/options/init-formats.ts';
import type { Command } from '../../decoders/report/report.ts';
import { sourceText } from './host-source.ts';

/** `commands` are the init's writes, decoded. */
export function renderConvertedInit(
  init: InitSequence,
  commands: readonly Command[],
  format: InitFormat,
): string {
  const { steps } = init;
  const entries: InitEntry[] = [];
  steps.forEach((write, i) => {
    if (write.kind === 'delay') return;
    const next = steps.at(i + 1);
    const delayMs = next?.kind === 'delay' ? Math.ceil(next.ms) : 0;
    entries.push({ write, label: commands.at(entries.length)?.register ?? null, delayMs });
  });
  const written = writeInit(
    entries,
    format,
    entries[0].write.kind === 'word' ? commands[0].bits : null,
  );
  const [first] = steps;
  const remarks = [
    ...accountOf(init),
    ...(first.kind === 'delay'
      ? [`Left out: ${first.ms} ms of delay before the first write.`]
      : []),
    ...(init.hasAllDelays ? [] : ['Not all the delays are known. Add those that are missing.']),
  ];
  return sourceText({ ...written, remarks: [...remarks, ...written.remarks] });
}
