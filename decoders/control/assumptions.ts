/** What a decoding of the serial bus leaned on: the profile's assumptions, and the format found. */
import type { SerialFormat } from '../buses/serial/format.ts';
import type { Panel } from '../panels/panel.ts';
import { fieldsOf } from '../panels/register-state.ts';
import type { Transaction } from './command-log.ts';

export function serialAssumptions(
  panel: Panel | null,
  {
    transactions,
    foundFormat,
  }: { transactions: readonly Transaction[]; foundFormat?: Partial<SerialFormat> },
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
    hasCs || transactions[0].command.opcode !== undefined
      ? null
      : 'CS is not probed, so words are counted from the capture’s first SCL edge.',
    foundFormat?.latchEdge === 'falling'
      ? 'SDA changes as SCL rises, so it was read as SCL falls (SPI mode 1 or 2). For the other edge, give --spi-mode 0.'
      : null,
    foundFormat?.csActive === 'high'
      ? 'SCL runs only while CS is high, so CS was taken as active high.'
      : null,
    word,
    transactions.some(({ fit }) => fit === 'long') ? keeps : null,
    hasVideo && writes.length > 0 ? takesEffect : null,
    ...touched.map(({ assumption }) => assumption),
  ];
  return [...new Set(leanedOn.filter((text) => typeof text === 'string'))];
}
