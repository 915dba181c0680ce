/** Decodes writes that come from a driver's source rather than from a capture. */
import { type Analyzer, NO_CAPTURE } from './checks/analyzer.ts';
import { checkCommands } from './checks/dcs/dcs-checks.ts';
import { asCheck } from './checks/finding.ts';
import { Spec } from './checks/spec.ts';
import { checkScreen } from './checks/video/screen.ts';
import { applyCommands, SOURCE_TIME } from './control/dcs/apply-commands.ts';
import { summarizeCommands } from './control/dcs/command-summary.ts';
import { expectationsOf } from './control/expectations.ts';
import { decodeWords } from './decode-words.ts';
import { commandsOf, type InitSequence, wordsOf } from './hosts/init/sequence.ts';
import { stateAt } from './model/timeline.ts';
import { ANY_VIDEO } from './panels/limits.ts';
import type { Panel } from './panels/panel.ts';

export type DecodedInit = ReturnType<typeof decodeWords>;

/** The writes are applied in turn, to a panel that has just been powered on. */
export function decodeInit(panel: Panel, init: InitSequence): DecodedInit {
  return panel.controller ? decodeCommands(panel, init) : decodeWords(panel, wordsOf(init));
}

function decodeCommands(panel: Panel, init: InitSequence): DecodedInit {
  const { commands, timeline } = applyCommands(panel, commandsOf(init));
  const analyzer: Analyzer = { ...NO_CAPTURE, timeBase: SOURCE_TIME };
  // A list with no delay at all is a list of settings, and says nothing of time.
  const isTimed = init.hasAllDelays && init.steps.some(({ kind }) => kind === 'delay');
  const { findings, notes, assumptions } = checkCommands({
    profile: panel,
    commands: isTimed ? commands : { ...commands, waits: [] },
    timeline,
    analyzer,
  });
  const hasWaits = commands.waits.some(({ tally }) => tally.count > 0);
  const untimed =
    !isTimed && hasWaits ? ['The waits are not judged, as not every delay is given.'] : [];
  return {
    expects: expectationsOf(panel, stateAt(timeline, Infinity)),
    commands: commands.transactions.map(({ command: { durationNs, ...command }, tick }) => ({
      ...command,
      // Whole microseconds, without the tick that each command takes.
      timeNs: isTimed ? Math.floor(tick / 1000) * 1000 : null,
    })),
    registers: summarizeCommands(commands, timeline),
    checks: [
      ...findings,
      ...checkScreen(timeline, null, new Spec(panel, ANY_VIDEO, NO_CAPTURE)),
    ].map(asCheck),
    notes: [...notes, ...untimed],
    assumptions: [...new Set(assumptions)],
  };
}
