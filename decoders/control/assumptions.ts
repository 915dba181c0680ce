/** Which of a profile's assumptions about its serial port a decoding leaned on. */
import type { Panel } from '../panels/panel.ts';
import { fieldsOf } from '../panels/register-state.ts';
import type { Transaction } from './command-log.ts';

export function serialAssumptions(
  panel: Panel | null,
  transactions: readonly Transaction[],
  { hasCs, hasVideo }: { hasCs: boolean; hasVideo: boolean },
): string[] {
  if (transactions.length === 0) return [];
  const { word, keeps, takesEffect } = panel?.serial?.assumptions ?? {};
  const writes = transactions
    .filter(({ written }) => written !== null)
    .map(({ command }) => command);
  const touched = fieldsOf(panel).filter(
    ({ name, assumption }) =>
      assumption !== null && writes.some(({ fields }) => Object.hasOwn(fields, name)),
  );
  const leanedOn = [
    hasCs ? null : 'CS is not probed, so words are counted from the capture’s first SCL edge.',
    word,
    transactions.some(({ fit }) => fit === 'long') ? keeps : null,
    hasVideo && writes.length > 0 ? takesEffect : null,
    ...touched.map(({ assumption }) => assumption),
  ];
  return [...new Set(leanedOn.filter((text) => typeof text === 'string'))];
}
