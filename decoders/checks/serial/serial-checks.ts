/** Runs every check of the serial bus and the reset pin on what was measured. */
import type { Wiring } from '../../buses/roles.ts';
import type { SerialMeasurements } from '../../control/register-port.ts';
import type { Panel } from '../../panels/panel.ts';
import type { Acquisition } from '../acquisition.ts';
import type { Finding } from '../finding.ts';
import { checkLengths, tooMuchTraffic } from './length.ts';
import { checkRegisters } from './registers.ts';
import { checkResetPulses, checkSerialTiming } from './timing.ts';

/** `vsyncTicks` are the leading edges of VSYNC, rising. */
export function checkSerial(
  { panel, wiring }: { readonly panel: Panel | null; readonly wiring: Wiring },
  measured: SerialMeasurements,
  vsyncTicks: readonly number[],
  acquisition: Acquisition,
): Finding[] {
  const { transactions, timing, resetPulses, stoppedAt } = measured;
  return [
    ...checkLengths(panel, transactions, acquisition),
    ...(stoppedAt === null ? [] : [tooMuchTraffic(stoppedAt, transactions.length, acquisition)]),
    ...checkSerialTiming({ panel, wiring, timing, transactions, vsyncTicks }, acquisition),
    ...checkRegisters(panel, measured, vsyncTicks, acquisition),
    ...checkResetPulses(panel, resetPulses, acquisition),
  ];
}
