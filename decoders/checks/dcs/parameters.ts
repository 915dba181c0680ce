/** Holds the number of each command's parameters against the profile. */
import type { Sent } from '../../control/dcs/interpreter.ts';
import type { Incident } from '../../measure/incidents.ts';
import { formatBytes, formatCount } from '../../measure/quantities.ts';
import { countsInWords, parametersOf } from '../../panels/commands.ts';
import { type Finding, makeFinding } from '../finding.ts';
import type { Fix } from '../fix.ts';
import { placesAt } from '../places.ts';
import type { CommandCase } from './command-case.ts';

const ABOUT = { id: 'dcs.parameters', title: 'Parameters' };
const BYTES_SHOWN = 8;

/** Working drivers do both, and the controller makes the best of it, so this only warns. */
export function checkParameters(given: CommandCase): Finding[] {
  const { miscounts, transactions, leftOut } = given.commands;
  const trials = transactions.length + leftOut;
  if (miscounts.length > 0)
    return miscounts.flatMap((miscount) => describe(miscount, trials, given));
  const message = 'Every command that the profile describes has its number of parameters.';
  return trials > 0 ? [makeFinding({ ...ABOUT, status: 'pass', message, count: trials })] : [];
}

function describe(
  { detail, count, spans }: Incident<Sent>,
  trials: number,
  given: CommandCase,
): Finding[] {
  const { known: command, words, parameters, before } = detail;
  if (!command) return [];
  const { name, source } = command;
  const [least] = command.parameters?.find(([, high]) => high >= words) ?? [];
  const most = command.parameters?.at(-1)?.[1] ?? 0;
  const surplus = parameters.slice(most);
  const kept = parametersOf(command, (field) => before.fields[field.name].value);
  const whole = Array.from(
    { length: least ?? most },
    (_, at) => parameters.at(at) ?? kept.at(at) ?? 0,
  );
  const writes = [{ command, parameters: whole }];
  const times = count > 1 ? ` (${formatCount(count, 'time')})` : '';
  const resend = (occasion: string): Fix => ({ kind: 'send', writes, occasion });
  const fault =
    least === undefined
      ? {
          headline: `${name} has too many parameters`,
          effect:
            'The surplus is ignored. If it was meant for a command that got lost, that setting is never made.',
          advice: [
            resend(
              `and look for a lost command byte ahead of ${formatBytes(surplus.slice(0, BYTES_SHOWN))}`,
            ),
          ],
        }
      : {
          headline: `${name} has too few parameters`,
          effect:
            'The missing ones keep their old values, and some controllers ignore the whole command.',
          advice: [
            command.default
              ? resend('to leave the missing ones as they were')
              : `Send all ${least}, and see that D/C is high for each of them.`,
          ],
        };
  const message = `${name} is sent with ${formatCount(words, 'parameter')}${times}; it takes ${countsInWords(command)}.`;
  return [
    makeFinding({
      ...ABOUT,
      ...fault,
      status: 'warn',
      message,
      source,
      count,
      trials,
      places: placesAt(spans, given.analyzer),
    }),
  ];
}
