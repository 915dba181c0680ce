/** A command as the report lists it. Only those that are listed cost this. */
import type { TimeBase } from '../../../captures/capture.ts';
import { type CommandFormat, strobesPerWord } from '../../buses/command-bus.ts';
import { formatBytes, formatCount, tidy } from '../../measure/quantities.ts';
import { depthSent, type SentDepths, wireBitsOf } from '../../model/command-bus.ts';
import { depthSet, parameterValue, writesMemory } from '../../panels/commands.ts';
import { inWords, meaningOf } from '../../panels/meanings.ts';
import type { Panel } from '../../panels/panel.ts';
import { programmedPoint } from '../../panels/settings.ts';
import type { Command } from '../../report/report.ts';
import { durationOf, type Transaction } from '../command-log.ts';
import type { Sent } from './interpreter.ts';

interface Context extends Pick<CommandFormat, 'bus' | 'lanes'> {
  readonly profile: Panel | null;
  readonly timeBase: TimeBase;
  readonly sentDepths: SentDepths;
}

export function transactionOf(sent: Sent, context: Context): Transaction {
  const { tick, endTick, opcode, known, before, words } = sent;
  const { bus, lanes, timeBase } = context;
  const command: Command = {
    timeNs: timeBase.tickNs === null ? null : tidy(tick * timeBase.tickNs),
    ...durationOf(sent, timeBase),
    bits: (1 + words) * strobesPerWord(bus) * lanes,
    word: opcode,
    accepted: !before.resetPinLow,
    access: known?.does === 'read' ? 'read' : 'write',
    register: known?.name ?? null,
    value: null,
    opcode,
    fields: {},
    changed: [],
    notes: [...sent.notes],
  };
  if (before.resetPinLow) command.notes.push('Ignored: the reset pin is low.');
  if (sent.isDoubtful) command.notes.push('A data pin changed in a latching edge’s sample.');
  const described = { ...command, ...dataOf(sent, command.notes, context) };
  return { tick, endTick, command: described, fit: null, written: null, oddities: [] };
}

function dataOf(sent: Sent, notes: string[], context: Context): Partial<Command> {
  const { known, before, parameters, words } = sent;
  const { profile, lanes, sentDepths } = context;
  if (profile && writesMemory(known)) {
    const wordBits = Math.max(8, lanes);
    const depth = depthSent(depthSet(profile, before), sentDepths);
    return { pixels: Math.floor((words * wordBits) / wireBitsOf(depth, wordBits)) };
  }
  if (known?.does === 'read') {
    const answer = `The data pins carried ${formatBytes(parameters.slice(0, 8))} in answer.`;
    return { parameters: [], notes: words > 0 ? [...notes, answer] : notes };
  }
  const unlisted = `${formatCount(words - parameters.length, 'more byte')} followed.`;
  return {
    parameters,
    value: words === 1 ? parameters[0] : null,
    notes: words > parameters.length ? [...notes, unlisted] : notes,
    ...(profile && fieldsOf(sent, profile, before.resetPinLow)),
  };
}

function fieldsOf(
  { known, before, parameters }: Sent,
  profile: Panel,
  isIgnored: boolean,
): Partial<Command> {
  const own = (known?.fields ?? [])
    .filter(({ lastByte }) => lastByte < parameters.length)
    .map((field) => ({ field, value: parameterValue(field, parameters) }));
  if (own.length === 0) return {};
  const programmed = programmedPoint(profile, before);
  const point = {
    ...programmed,
    valueOf: (name: string) =>
      own.find(({ field }) => field.name === name)?.value ?? programmed.valueOf(name),
  };
  const fields = own.map(
    ({ field, value }) =>
      [field.name, { value, meaning: inWords(meaningOf(field, point), value) }] as const,
  );
  const isTracked = !isIgnored && known?.does === null;
  const changed = own.filter(
    ({ field, value }) => isTracked && value !== before.fields[field.name].value,
  );
  return { fields: Object.fromEntries(fields), changed: changed.map(({ field }) => field.name) };
}
