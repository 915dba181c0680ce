/** Holds the time from one command to the next against the waits that the controller needs. */
import type { Span } from '../../../captures/capture.ts';
import { formatQuantity, formatTime } from '../../measure/quantities.ts';
import { RESET_PIN } from '../../panels/controller.ts';
import type { Wait } from '../../panels/panel.ts';
import { untimedReason } from '../analyzer.ts';
import type { Finding } from '../finding.ts';
import { judge, skipLimit } from '../judge.ts';
import { capitalized } from '../phrases.ts';
import { timeReadings } from '../readings.ts';
import type { CommandCase } from './command-case.ts';

const EFFECT =
  'The controller may lose what is sent too soon: the screen stays dead, or is rotated or in wrong colours, perhaps only on a cold start.';

export function checkWaits(given: CommandCase): Finding[] {
  const { commands, analyzer } = given;
  return commands.waits.flatMap(({ wait, tally }): Finding[] => {
    if (tally.count === 0 || wait.habit !== null) return [];
    const untimed = untimedReason(analyzer);
    if (untimed) return [skipLimit(wait, untimed)];
    return judge(wait, timeReadings(tally, wait.unit, null, analyzer), analyzer).map((finding) => {
      const place = finding.places.at(0);
      const [after, before] = place
        ? namesAround(place, wait, given)
        : [afterOf(wait), beforeOf(wait)];
      const title = `Wait from ${after} to ${before}`;
      const message = finding.message.replace(finding.title, `The wait from ${after} to ${before}`);
      if (finding.status !== 'fail' && finding.status !== 'warn')
        return { ...finding, title, message };
      return {
        ...finding,
        title,
        message,
        headline: `${capitalized(before)} comes too soon after ${after}`,
        effect: EFFECT,
        advice: [{ kind: 'wait', ms: wait.min ?? 0, after, before: beforeOf(wait) }],
      };
    });
  });
}

/** The waits that no datasheet asks for, and that the host leaves out. */
export function shortHabits({ commands, analyzer }: CommandCase): string[] {
  const { tickNs } = analyzer.timeBase;
  return commands.waits.flatMap(({ wait, tally: { min } }) => {
    if (wait.habit === null || min === null || tickNs === null) return [];
    const usualMs = wait.min ?? 0;
    if ((min + 1) * tickNs >= usualMs * 1e6) return [];
    return `The host waits ${formatTime(min * tickNs, 3)} after ${afterOf(wait)}, where most wait ${formatQuantity(usualMs, 'ms')}. ${wait.habit}`;
  });
}

function afterOf({ after }: Wait): string {
  return after.map((name) => (name === RESET_PIN ? 'the reset pulse' : name)).join(' or ');
}

function beforeOf({ before }: Wait): string {
  return before?.join(' or ') ?? 'the next command';
}

/** Of all that a wait may lie between, the two that this one does. */
function namesAround({ tick, endTick }: Span, wait: Wait, { commands }: CommandCase): string[] {
  const first = commands.transactions.find((one) => one.tick <= tick && tick <= one.endTick);
  const second = commands.transactions.find((one) => one.tick === endTick);
  return [
    first?.command.register ?? (wait.after.includes(RESET_PIN) ? 'the reset pulse' : afterOf(wait)),
    second?.command.register ?? beforeOf(wait),
  ];
}
