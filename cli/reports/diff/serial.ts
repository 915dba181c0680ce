/** Compares the registers that two captures end with, and the order of their writes. */
import { diffArrays } from 'diff';
import { formatBytes, formatCount, formatList } from '../../../decoders/measure/quantities.ts';
import type { Command, RegisterSummary, Report } from '../../../decoders/report/report.ts';
import {
  actionOf,
  bytesOf,
  contentOf,
  describeField,
  valueOf,
  wordOf,
} from '../wording/commands.ts';
import type { Outcome } from './comparison.ts';

/** Past this many edits, two sequences are simply unlike, and lining them up takes long. */
const MOST_EDITS = 1000;
const WORDS_SHOWN = 6;
const BYTES_SHOWN = 8;
const PARAMETERS_SHOWN = 16;

export function compareRegisters(a: Report, b: Report): Outcome[] {
  if (a.panel?.id !== b.panel?.id || ![a, b].some(knowsRegisters)) return [];
  const blind = [a, b].find((report) => !knowsRegisters(report));
  if (blind) return [`Registers: ${blind.capture.name} has no serial pins and no --init.`];

  const names = new Set([...a.registers, ...b.registers].map(({ register }) => register));
  return [...names].flatMap((name) => {
    const [first, second] = [a, b].map(({ registers }) =>
      registers.find((r) => r.register === name),
    );
    const [inA, inB] = [first, second].map((one) => (one ? contentOf(one) : valueOf(null)));
    if (inA === inB) return [];
    return { what: name, a: describeRegister(first, second), b: describeRegister(second, first) };
  });
}

export function compareWrites(a: Report, b: Report): Outcome[] {
  const deaf = [a, b].filter(({ signals }) => !hasControlBus(signals));
  if (deaf.length === 2) return [];
  if (deaf.length === 1) return [`Writes: ${deaf[0].capture.name} has no serial pins.`];

  const blind = [a, b]
    .filter(({ commands }) => !commands.every(isRead))
    .map(({ capture, signals }) => {
      const why = 'sda' in signals ? 'was saved without the bytes of long ones' : 'has no SDA';
      return `The bits of transfers: ${capture.name} ${why}, so only their number was compared.`;
    });
  const [setUpA, setUpB] = [a, b].map(({ commands }) => withoutDrawing(commands));
  const unlisted = [a, b]
    .filter(({ commandsLeftOut }) => commandsLeftOut)
    .map(({ capture }) => `Commands: ${capture.name} has more than its report lists.`);
  return [...compareBuses(a, b), ...compareSequences(setUpA, setUpB), ...blind, ...unlisted];
}

function hasControlBus(signals: Report['signals']): boolean {
  return 'scl' in signals || 'wr' in signals;
}

/** How much is drawn depends on when a capture stops, so the pictures stand for windows and pixels. */
function withoutDrawing(commands: readonly Command[]): Command[] {
  return commands.filter(
    ({ pixels, fields }) => pixels === undefined && !('XS' in fields || 'YS' in fields),
  );
}

function compareBuses({ commandBus: a }: Report, { commandBus: b }: Report): Outcome[] {
  if (!a || !b) return [];
  const [drawnA, drawnB] = [a.drawing, b.drawing];
  const pairs = [
    ['Bus', a.bus, b.bus],
    ['Bits a pixel', drawnA?.bitsPerPixel, drawnB?.bitsPerPixel],
    [
      'Top left of the windows',
      ...[drawnA, drawnB].map((one) =>
        one ? `column ${one.extent.x}, row ${one.extent.y}` : undefined,
      ),
    ],
  ];
  return pairs.flatMap(([what, inA, inB]) =>
    inA === undefined || inB === undefined || inA === inB
      ? []
      : { what: String(what), a: String(inA), b: String(inB) },
  );
}

function compareSequences(a: Command[], b: Command[]): Outcome[] {
  const edits = diffArrays(a, b, {
    comparator: mayBeSame,
    maxEditLength: MOST_EDITS,
  });
  if (!edits) {
    const [inA, inB] = [a, b].map(describeRun);
    return [{ what: `More than ${formatCount(MOST_EDITS)} transfers`, a: inA, b: inB }];
  }

  const outcomes: Outcome[] = [];
  let position = 1;
  for (const [i, { added, removed, value }] of edits.entries()) {
    const next = edits.at(i + 1);
    if (removed) {
      outcomes.push(...compareRuns(position, value, next?.added ? next.value : []));
    } else if (added && !(i > 0 && edits[i - 1].removed)) {
      outcomes.push(...compareRuns(position, [], value));
    }
    if (!added) position += value.length;
  }
  return outcomes;
}

function isRead({ word, bytes }: Command): boolean {
  return word !== null || bytes !== undefined;
}

function mayBeSame(a: Command, b: Command): boolean {
  if (a.opcode !== undefined)
    return a.opcode === b.opcode && a.parameters?.join() === b.parameters?.join();
  if (a.bits !== b.bits) return false;
  if (!isRead(a) || !isRead(b)) return true;
  return a.word === b.word && (a.bytes ?? []).every((byte, at) => byte === b.bytes?.[at]);
}

/** Long transfers that stand in each other's place are compared byte by byte. */
function compareRuns(position: number, a: readonly Command[], b: readonly Command[]): Outcome[] {
  const what = `${[...a, ...b][0].opcode === undefined ? 'Transfer' : 'Command'} ${formatCount(position)}`;
  const whole = { what, a: describeRun(a), b: describeRun(b) };
  if (a.length !== b.length || !a.some(({ bytes }) => bytes)) return [whole];
  if (a.length > 1) return a.flatMap((one, i) => compareRuns(position + i, [one], [b[i]]));
  const [[{ bytes: first }], [{ bytes: second }]] = [a, b];
  if (!first || !second) return [whole];

  const length = Math.max(first.length, second.length);
  const unlike = Array.from({ length }, (_, at) => at).filter((at) => first[at] !== second[at]);
  if (unlike.length === 0) return [whole];
  const [from] = unlike;
  const [inA, inB] = [first, second].map((bytes) => {
    const shown = formatBytes(bytes.slice(from, from + BYTES_SHOWN));
    return shown === ''
      ? 'ends before it'
      : shown + (bytes.length > from + BYTES_SHOWN ? ' …' : '');
  });
  const share = `${formatCount(unlike.length)} of ${formatCount(length, 'byte')}`;
  return [{ what: `${what}: ${share}, from offset ${formatCount(from)}`, a: inA, b: inB }];
}

function knowsRegisters({ signals, registers }: Report): boolean {
  return (
    registers.length > 0 && (hasControlBus(signals) || registers.some((r) => r.basis !== 'default'))
  );
}

/** Its value, and the fields in which it is unlike the other side's. */
function describeRegister(own?: RegisterSummary, other?: RegisterSummary): string {
  if (!own) return 'not written';
  const fields = Object.entries(own.fields)
    .filter(
      ([name, { value }]) =>
        !other || !(name in other.fields) || other.fields[name].value !== value,
    )
    .map(describeField);
  const value = contentOf(own) + (own.basis === 'default' ? ' by default' : '');
  return fields.length > 0 ? `${value} (${fields.join('; ')})` : value;
}

function describeRun(commands: readonly Command[]): string {
  const words = commands.map(
    (c) =>
      `${wordOf(c)}${c.parameters?.length ? ` ${bytesOf(c, PARAMETERS_SHOWN)}` : ''} (${actionOf(c)})`,
  );
  return formatList(words, WORDS_SHOWN) || 'nothing';
}
