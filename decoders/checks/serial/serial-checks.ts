/** Runs every check of the serial bus and the reset pin on what was measured. */
import type { Check, Command, RegisterSummary } from '../../report/report.ts';
import { serialAssumptions } from '../../serial/assumptions.ts';
import { summarizeRegisters } from '../../serial/register-summary.ts';
import type { SerialMeasurements } from '../../serial/serial-bus.ts';
import type { Bench } from '../bench.ts';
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
  bench: Bench,
): SerialResult {
  const { panel, wiring, entries, history, timer, resetPulses, stoppedAt } = measured;
  return {
    checks: [
      ...checkLengths(panel, entries, bench),
      ...(stoppedAt === null ? [] : [tooMuchTraffic(stoppedAt, entries.length, bench)]),
      ...checkSerialTiming({ panel, wiring, timer, entries, vsyncTicks }, bench),
      ...checkRegisters(panel, entries, history, vsyncTicks, bench),
      ...checkResetPulses(panel, resetPulses, bench),
    ],
    commands: entries.map(({ command }) => command),
    registers: summarizeRegisters(panel, history),
    assumptions: serialAssumptions(panel, entries, {
      hasCs: wiring.cs !== undefined,
      hasVideo: vsyncTicks.length > 0,
    }),
  };
}
