/** Runs every check of the serial bus and the reset pin. `vsyncTicks` are VSYNC's leading edges. */
import type { Wiring } from '../../buses/roles.ts';
import type { SerialMeasurements } from '../../control/control-port.ts';
import type { Finding } from '../finding.ts';
import type { Spec } from '../spec.ts';
import { checkLengths } from './length.ts';
import { checkRegisters } from './registers.ts';
import { checkResetPulses, checkSerialTiming } from './timing.ts';

export function checkSerial(
  serial: SerialMeasurements,
  wiring: Wiring,
  vsyncTicks: readonly number[],
  spec: Spec,
): Finding[] {
  return [
    ...checkLengths(serial, spec),
    ...checkSerialTiming(serial, wiring, vsyncTicks, spec),
    ...checkRegisters(serial, vsyncTicks, spec),
    ...checkResetPulses(serial, spec),
  ];
}
