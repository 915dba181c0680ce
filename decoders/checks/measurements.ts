/** All that a pass leaves behind, as data. Checks and evidence read nothing else of the capture. */
import type { Activity } from '../buses/read-buses.ts';
import type { Role } from '../buses/roles.ts';
import type { Tally } from '../measure/tally.ts';
import type { SerialMeasurements } from '../control/control-port.ts';
import type { MemoryMeasurements } from '../memory/memory-meter.ts';
import type { VideoMeasurements } from '../raster/video-measurements.ts';

export interface Measurements extends Activity {
  readonly video: VideoMeasurements;
  readonly serial: SerialMeasurements;
  /** The pins that had any. */
  readonly spikes: readonly (readonly [Role, Tally])[];
  /** Null unless the commands are DCS. */
  readonly memory: MemoryMeasurements | null;
}
