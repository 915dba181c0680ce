/** Decodes words that come from a driver's source rather than from a capture. */
import { transferOf } from './buses/serial/transfer.ts';
import { NO_CAPTURE } from './checks/analyzer.ts';
import { asCheck } from './checks/finding.ts';
import { missingInit } from './checks/serial/recommended-init.ts';
import { checkRegisters } from './checks/serial/registers.ts';
import { Spec } from './checks/spec.ts';
import { checkScreen } from './checks/video/screen.ts';
import { serialAssumptions } from './control/assumptions.ts';
import { CommandLog } from './control/command-log.ts';
import { expectationsOf } from './control/expectations.ts';
import { RegisterHistory } from './control/register-history.ts';
import { summarizeRegisters } from './control/register-summary.ts';
import { serialPortOf } from './hosts/init/target.ts';
import { ANY_VIDEO } from './panels/limits.ts';
import type { Panel } from './panels/panel.ts';
import type { Report } from './report/report.ts';

/** The words are applied in turn, to a panel that has just been powered on. */
export function decodeWords(
  panel: Panel,
  words: readonly number[],
): Pick<Report, 'commands' | 'registers' | 'checks' | 'assumptions' | 'notes'> & {
  expects: string[];
} {
  const wordBits = serialPortOf(panel).word.length;
  const { timeBase } = NO_CAPTURE;
  const history = new RegisterHistory(panel);
  const commands = new CommandLog(
    { panel, timeBase, wordBits, legalPulseNs: 0, hasCs: true, hasSda: true },
    history,
  );
  for (const [index, word] of words.entries()) commands.add(transferOf(word, wordBits, index));
  const { log } = commands;
  const spec = new Spec(panel, ANY_VIDEO, NO_CAPTURE);
  return {
    expects: expectationsOf(panel, history.latest),
    commands: log.transactions.map(({ command }) => command),
    registers: summarizeRegisters(panel, log),
    checks: [...checkRegisters(log, [], spec), ...checkScreen(log.timeline, null, spec)].map(
      asCheck,
    ),
    notes: missingInit(panel, log, [], ANY_VIDEO),
    assumptions: serialAssumptions(panel, log, { hasCs: true, hasVideo: false }),
  };
}
