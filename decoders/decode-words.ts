/** Decodes words that come from a driver's source rather than from a capture. */
import type { Bench } from './checks/bench.ts';
import { checkRegisters } from './checks/serial/registers.ts';
import type { SerialResult } from './checks/serial/serial-checks.ts';
import type { Panel } from './panels/panel.ts';
import { serialAssumptions } from './serial/assumptions.ts';
import { CommandLog } from './serial/command-log.ts';
import { expectationsOf } from './serial/expectations.ts';
import { serialPortOf } from './serial/init-words.ts';
import { RegisterHistory } from './serial/register-history.ts';
import { summarizeRegisters } from './serial/register-summary.ts';
import { transferOf } from './serial/transfer-reader.ts';

/** There are no times: a place's tick is the index of its word. */
const NO_CAPTURE: Bench = {
  timeBase: { kind: 'per-clock', tickNs: null },
  skewNs: 0,
  locate: (span) => ({ ...span, timeNs: null, field: null, line: null, clock: null }),
};

/** The words are applied in turn, to a panel that has just been powered on. */
export function decodeWords(
  panel: Panel,
  words: readonly number[],
): SerialResult & { expects: string[] } {
  const wordBits = serialPortOf(panel).word.length;
  const { timeBase } = NO_CAPTURE;
  const history = new RegisterHistory(panel);
  const log = new CommandLog(
    { panel, timeBase, wordBits, legalPulseNs: 0, hasCs: true, hasSda: true },
    history,
  );
  words.forEach((word, index) => log.add(transferOf(word, wordBits, index)));
  return {
    expects: expectationsOf(panel, history.latest),
    commands: log.entries.map(({ command }) => command),
    registers: summarizeRegisters(panel, history),
    checks: checkRegisters(panel, log.entries, history, [], NO_CAPTURE),
    assumptions: serialAssumptions(panel, log.entries, { hasCs: true, hasVideo: false }),
  };
}
