/** Zip members as one store of samples. */
import { type Member, totalSize } from '../zip/member.ts';
import { memberBytes } from '../zip/member-bytes.ts';
import type { Source } from './format.ts';
import type { SampleStore } from './interleaved-samples.ts';

export function archivedSamples(source: Source, members: readonly Member[]): SampleStore {
  return {
    size: totalSize(members),
    isCutOff: source.log.damage !== null,
    bytes: (from, to) => memberBytes(source, members, { from, to }),
  };
}
