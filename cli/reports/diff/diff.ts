/** Compares two reports. Only what both sides measured, beyond their doubt, can differ. */
import type { Report } from '../../../decoders/report/report.ts';
import { compareFindings, compareMeasurements } from './checks.ts';
import type { Comparison, Difference, Outcome, Topic } from './comparison.ts';
import { comparePictures } from './pictures.ts';
import { compareRegisters, compareWrites } from './serial.ts';
import { compareVideo } from './video.ts';

const COMPARERS: readonly (readonly [Topic, (a: Report, b: Report) => Outcome[]])[] = [
  ['findings', compareFindings],
  ['timing', compareVideo],
  ['timing', compareMeasurements],
  ['registers', compareRegisters],
  ['writes', compareWrites],
  ['pictures', comparePictures],
];

export function diffReports(a: Report, b: Report): Comparison {
  const differences: Difference[] = [];
  const notCompared = [a, b]
    .filter(({ capture }) => capture.partial)
    .map(({ capture }) => `${capture.name} is cut off or damaged: only its first part was read.`);
  for (const [topic, compare] of COMPARERS) {
    for (const outcome of compare(a, b)) {
      if (typeof outcome === 'string') notCompared.push(outcome);
      else differences.push({ topic, ...outcome });
    }
  }
  return { a: a.capture.name, b: b.capture.name, differences, notCompared };
}
