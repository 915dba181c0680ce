/** The init that a capture holds, with its delays, as source for a host. */
import { InputError } from '../../captures/input-error.ts';
import type { InitWrite } from '../../decoders/hosts/init/sequence.ts';
import { type InitEntry, writeInit } from '../../decoders/hosts/init/write.ts';
import {
  formatCount,
  formatHex,
  formatList,
  formatTime,
} from '../../decoders/measure/quantities.ts';
import { groupBy } from '../../decoders/measure/statistics.ts';
import type { InitFormat } from '../../decoders/options/init-formats.ts';
import type { Command, Report } from '../../decoders/report/report.ts';
import { clip } from './budget.ts';
import { sourceText } from './host-source.ts';

/** The standard commands that mark where an init starts and ends, and that come before pixels. */
const [SLPOUT, DISPON, CASET, RASET] = [0x11, 0x29, 0x2a, 0x2b];
/** A shorter pause is the host's own slowness, and no format could hold it. */
const SHORTEST_DELAY_MS = 0.95;

/** @throws InputError if the report holds no init, or the format is for another kind of panel */
export function renderInit(report: Report, format: InitFormat = 'c'): string {
  const { commands, capture, panel } = report;
  const reasons = reasonsToLeaveOut(commands);
  const kept = commands.filter((command) => !reasons.has(command));
  if (kept.length === 0) {
    throw new InputError(
      `${capture.name} holds no init: ${commands.length > 0 ? summaryOf(reasons) : 'no write was decoded'}.`,
      'Capture the serial or command bus from power-on or reset, and name the panel with --panel.',
    );
  }
  const entries = kept.map((command, i): InitEntry => ({
    write: writeOf(command),
    label: command.register,
    delayMs: pauseMs(command, kept.at(i + 1)),
  }));
  const wordBits = kept[0].opcode === undefined ? bitsOf(kept[0]) : null;
  const written = writeInit(entries, format, wordBits);
  const remarks = [
    `The init${panel ? ` of the ${panel.name}` : ''} in ${capture.name}, as panelscope decoded it.`,
    kept[0].timeNs === null
      ? 'The capture has no times, so the delays are missing. Add those that the datasheet asks for.'
      : 'Each delay is the host’s pause, to the nearest millisecond. Those under 1 ms are left out.',
    'The reset pin, the supplies and the waits before the first write and after the last are not in it.',
    ...(reasons.size > 0 ? [`Left out: ${summaryOf(reasons)}.`] : []),
    ...doubtsOn(kept, report),
  ];
  return sourceText({ ...written, remarks: [...remarks.map(clip), ...written.remarks] });
}

/** An init ends where the host starts to draw with the display on. */
function reasonsToLeaveOut(commands: readonly Command[]): Map<Command, string> {
  const reasons = new Map<Command, string>();
  const turnedOn = commands.findIndex(({ opcode, accepted }) => opcode === DISPON && accepted);
  const end = commands.findIndex(({ pixels }, i) => turnedOn >= 0 && i > turnedOn && pixels);
  const first = commands.find(({ accepted, access }) => accepted && access !== 'read');
  let leadsToPixels = false;
  for (const [i, command] of [...commands.entries()].reverse()) {
    const { opcode, pixels, accepted, access, word } = command;
    const setsWindow = opcode === CASET || opcode === RASET;
    leadsToPixels = !!pixels || (leadsToPixels && setsWindow);
    if (leadsToPixels) reasons.set(command, 'of drawing');
    else if (end >= 0 && i > end) reasons.set(command, 'after the first picture');
    else if (access === 'read') reasons.set(command, 'of reading');
    else if (!accepted) reasons.set(command, 'that the panel ignored');
    else if (opcode === undefined && (command.taken ?? word) === null)
      reasons.set(command, 'with unknown bits');
    else if (opcode === undefined && first && bitsOf(command) !== bitsOf(first)) {
      reasons.set(command, 'of another length');
    }
  }
  return reasons;
}

function summaryOf(reasons: ReadonlyMap<Command, string>): string {
  const noun = [...reasons.keys()].some(({ opcode }) => opcode !== undefined)
    ? 'command'
    : 'transfer';
  return [...groupBy(reasons.values(), String)]
    .map(([reason, { length }]) => `${formatCount(length, noun)} ${reason}`)
    .join(', ');
}

function doubtsOn(kept: readonly Command[], { capture, commandsLeftOut }: Report): string[] {
  const noted = kept.flatMap(({ opcode, register, timeNs, notes }) => {
    const name = register ?? (opcode === undefined ? 'A word' : formatHex(opcode, 8));
    const when = timeNs === null ? '' : ` at ${formatTime(timeNs)}`;
    return notes.length > 0 ? `${name}${when}: ${notes.join(' ')}` : [];
  });
  const isStandard = kept.some(({ opcode, register }) => opcode !== undefined && register !== null);
  const wakes = kept.some(({ opcode }) => opcode === SLPOUT);
  return [
    ...(capture.partial ? ['The capture is cut off or damaged, so the init may go on.'] : []),
    ...(commandsLeftOut
      ? [
          `The report is too long to list ${formatCount(commandsLeftOut, 'late command')}; those are missing.`,
        ]
      : []),
    ...(isStandard && !wakes
      ? ['It has no SLPOUT, so the capture may hold only a part of it.']
      : []),
    ...(noted.length > 0 ? [formatList(noted, undefined, ' ')] : []),
  ];
}

function writeOf({ opcode, parameters = [], word, taken }: Command): InitWrite {
  return opcode === undefined
    ? { kind: 'word', word: taken?.word ?? word ?? 0 }
    : { kind: 'command', opcode, parameters };
}

function bitsOf({ bits, taken }: Command): number {
  return taken?.bits ?? bits;
}

/** The time of what is left out counts, since the panel had it to settle in. */
function pauseMs({ timeNs, durationNs = 0 }: Command, next?: Command): number {
  if (timeNs === null || !next?.timeNs) return 0;
  const ms = (next.timeNs - timeNs - durationNs) / 1e6;
  return ms < SHORTEST_DELAY_MS ? 0 : Math.round(ms);
}
