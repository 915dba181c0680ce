import { isSampled, type TimeBase } from '../../../captures/capture.ts';
import type { SpikePins } from '../spikes.ts';
import { SERIAL_BUS as PIN } from './layout.ts';

/** A fast host may release CS between two transfers for no longer than this. */
const SHORTEST_RELEASE_NS = 10;

/** The pins on which a pulse of one sample is a spike. `isCsActiveLow`: that much is known. */
export function serialSpikePins(timeBase: TimeBase, isCsActiveLow: boolean): SpikePins {
  const clock = PIN.scl;
  if (!isSampled(timeBase)) return { pins: 0, clock };
  const pins = PIN.sda | PIN.reset | PIN.dc;
  if ((timeBase.tickNs ?? Infinity) <= SHORTEST_RELEASE_NS) return { pins: pins | PIN.cs, clock };
  return isCsActiveLow ? { pins: pins | PIN.cs, clock, meantHigh: PIN.cs } : { pins, clock };
}
