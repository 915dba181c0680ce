/** Runs every check of the serial bus and the reset pin on what was measured. */
import { serialAssumptions } from '../../control/assumptions.ts';
import type { SerialMeasurements } from '../../control/register-port.ts';
import { summarizeRegisters } from '../../control/register-summary.ts';
import type { Check, Command, RegisterSummary } from '../../report/report.ts';
import type { Acquisition } from '../acquisition.ts';
import { checkLengths, tooMuchTraffic } from './length.ts';
import { checkRegisters } from './registers.ts';
import { checkResetPulses, checkSerialTiming } from './timing.ts';

export interface SerialResult {
  commands: Command[];
  registers: RegisterSummary[];
  checks: Check[];
  assumptions: string[];
}

/** `vsyncTicks` are the leading edges of VSYNC, rising. */
export function judgeSerial(
  measured: SerialMeasurements,
  vsyncTicks: readonly number[],
  acquisition: Acquisition,
): SerialResult {
  const { panel, wiring, transactions, history, timer, resetPulses, stoppedAt } = measured;
  return {
    checks: [
      ...checkLengths(panel, transactions, acquisition),
      ...(stoppedAt === null ? [] : [tooMuchTraffic(stoppedAt, transactions.length, acquisition)]),
      ...checkSerialTiming({ panel, wiring, timer, transactions, vsyncTicks }, acquisition),
      ...checkRegisters(panel, transactions, history, vsyncTicks, acquisition),
      ...checkResetPulses(panel, resetPulses, acquisition),
    ],
    commands: transactions.map(({ command }) => command),
    registers: summarizeRegisters(panel, history),
    assumptions: serialAssumptions(panel, transactions, {
      hasCs: wiring.cs !== undefined,
      hasVideo: vsyncTicks.length > 0,
    }),
  };
}
