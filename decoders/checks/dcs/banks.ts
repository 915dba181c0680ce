/** Finds a lost bank command, after which a controller's commands land in the bank before. */
import type { Transaction } from '../../control/command-log.ts';
import { formatBytes, formatCount } from '../../measure/quantities.ts';
import { type RegisterState, stateAt } from '../../model/timeline.ts';
import {
  commandAt,
  commandsSetting,
  type CommandWrite,
  selects,
  takesCount,
} from '../../panels/commands.ts';
import type { Controller, ControllerCommand } from '../../panels/controller.ts';
import { type Finding, makeFinding } from '../finding.ts';
import { placesAt } from '../places.ts';
import type { CommandCase } from './command-case.ts';

interface SentCommand extends Transaction {
  readonly opcode: number;
  readonly parameters: readonly number[];
}

interface Bank {
  readonly name: string;
  readonly select: CommandWrite;
}

/** The commands from one bank command up to the next. */
interface Run {
  readonly state: RegisterState;
  /** Null for none; undefined where the capture does not show it. */
  readonly bank: string | null | undefined;
  readonly sent: SentCommand[];
}

/** A shorter run of bytes could end any table by chance. */
const LEAST_TELLING_BYTES = 3;
/** One stray command is a slip of its own; this many that suit one other bank were meant for it. */
const LEAST_STRAYS = 2;
/** An init that is sent again and again has the same fault each time. */
const MOST_FINDINGS = 3;

const LOST = {
  id: 'dcs.parameters',
  title: 'Banks',
  explains: ['dcs.parameters'],
  effect:
    'That bank keeps its defaults, and the one before may be overwritten: the screen is most likely blank.',
};

export function checkBanks(given: CommandCase): Finding[] {
  const { controller } = given.profile;
  if (!controller) return [];
  const banks = Object.entries(controller.banks).flatMap(([name, values]): Bank[] => {
    const writes = commandsSetting(controller, values, () => null);
    return writes.length === 1 ? [{ name, select: writes[0] }] : [];
  });
  if (banks.length === 0) return [];
  const findings = runsOf(given, controller, banks).flatMap((run) => {
    const others = banks.filter(({ name }) => name !== run.bank);
    const swallowed = others.flatMap((bank) => swallowedIn(run, bank, controller, given));
    return swallowed.length > 0
      ? swallowed
      : others.flatMap((bank) => missingIn(run, bank, controller, given));
  });
  return [...new Map(findings.map((one) => [one.message, one])).values()].slice(0, MOST_FINDINGS);
}

function runsOf(
  { commands, timeline }: CommandCase,
  controller: Controller,
  banks: readonly Bank[],
): Run[] {
  const runs: Run[] = [];
  let isOpen = false;
  for (const transaction of commands.transactions) {
    const { opcode, parameters, accepted } = transaction.command;
    if (opcode === undefined || !parameters) continue;
    if (!accepted || banks.some(({ select }) => select.command.opcode === opcode)) {
      isOpen = false;
      continue;
    }
    const state = stateAt(timeline, transaction.tick - 1);
    const bank = bankOf(controller, state);
    if (!isOpen || runs.at(-1)?.bank !== bank) runs.push({ state, bank, sent: [] });
    runs.at(-1)?.sent.push({ ...transaction, opcode, parameters });
    isOpen = true;
  }
  return runs;
}

function bankOf({ banks }: Controller, state: RegisterState): Run['bank'] {
  const fields = Object.values(banks).flatMap((values) => Object.keys(values));
  if (fields.some((name) => state.fields[name].basis === 'default')) return undefined;
  return Object.keys(banks).find((name) => selects(banks[name], state)) ?? null;
}

function inBank(
  { commands }: Controller,
  { name }: Bank,
  { opcode }: SentCommand,
): ControllerCommand | undefined {
  return commands.find((command) => command.bank === name && command.opcode === opcode);
}

/** The bank command's parameters end those of the command before it: its opcode is lost, or went as data. */
function swallowedIn(run: Run, bank: Bank, controller: Controller, given: CommandCase): Finding[] {
  const { command, parameters: key } = bank.select;
  const at = run.sent.findIndex(
    ({ parameters }) =>
      parameters.length >= key.length &&
      key.every((byte, i) => byte === parameters.at(i - key.length)),
  );
  if (at < 0 || key.length < LEAST_TELLING_BYTES) return [];
  const carrier = run.sent[at];
  const own = carrier.parameters.slice(0, -key.length);
  const known = commandAt(controller, carrier.opcode, run.state);
  const isData = own.at(-1) === command.opcode && !(known && takesCount(known, own.length));
  const later = run.sent.slice(at + 1).filter((sent) => inBank(controller, bank, sent));
  const opcode = formatBytes([command.opcode]);
  const fate = isData ? `its ${opcode} is sent as data` : `its ${opcode} is missing`;
  const landing =
    later.length > 0
      ? ` ${formatCount(later.length, 'command')} of ${bank.name} then ${landedIn(later, run)}.`
      : '';
  return [
    makeFinding({
      ...LOST,
      status: later.length > 0 ? 'fail' : 'warn',
      headline: `The command that selects ${bank.name} is lost`,
      message: `${carrier.command.register ?? `Command ${formatBytes([carrier.opcode])}`} has ${formatCount(carrier.parameters.length, 'parameter')}, which end in ${formatBytes(key)}. That is ${command.name} for ${bank.name}, but ${fate}.${landing}`,
      source: command.source,
      places: placesAt([carrier, ...later], given.analyzer),
      advice: [
        {
          kind: 'send',
          writes: [bank.select],
          occasion: `as a command of its own, and end the one before after ${formatCount(own.length - Number(isData), 'parameter')}`,
        },
      ],
    }),
  ];
}

/** Commands that do not suit the selected bank suit another, and so does all that follows them. */
function missingIn(run: Run, bank: Bank, controller: Controller, given: CommandCase): Finding[] {
  const suits = (
    command: ControllerCommand | undefined,
    { parameters }: SentCommand,
  ): boolean | undefined => command && takesCount(command, parameters.length);
  const strays = run.sent.filter(
    (sent) =>
      !suits(commandAt(controller, sent.opcode, run.state), sent) &&
      suits(inBank(controller, bank, sent), sent),
  );
  if (run.bank === undefined || strays.length < LEAST_STRAYS) return [];
  const rest = run.sent.slice(run.sent.indexOf(strays[0]));
  const misfits = rest.filter((sent) => suits(inBank(controller, bank, sent), sent) === false);
  if (misfits.length >= strays.length) return [];
  const first = inBank(controller, bank, strays[0])?.name ?? '';
  return [
    makeFinding({
      ...LOST,
      status: 'warn',
      headline: `Nothing selects ${bank.name} ahead of its commands`,
      message: `${formatCount(strays.length, 'command')} have the opcodes and lengths of ${bank.name}’s, from ${first} on, but ${landedIn(strays, run)}.`,
      source: bank.select.command.source,
      places: placesAt(strays, given.analyzer),
      advice: [
        {
          kind: 'send',
          writes: [bank.select],
          occasion: `ahead of ${formatBytes([strays[0].opcode, ...strays[0].parameters])}`,
        },
      ],
    }),
  ];
}

function landedIn(sent: readonly SentCommand[], { bank }: Run): string {
  const place = bank === undefined ? 'the bank before' : (bank ?? 'no bank');
  return `${sent.length === 1 ? 'lands' : 'land'} in ${place}`;
}
