/** One pass over a capture: each block goes to the control bus, then to the pixel bus. */
import type { Field } from './buses/pixel/field.ts';
import { PIXEL_BUS } from './buses/pixel/layout.ts';
import { PixelBus } from './buses/pixel/pixel-bus.ts';
import { type BusDecoder, readBuses } from './buses/read-buses.ts';
import { bitOf, type Layout, rolesOf, wiredPins, type Wiring } from './buses/roles.ts';
import { serialSpikePins } from './buses/serial/spike-pins.ts';
import { SpikeFilter, type Spikes } from './buses/spikes.ts';
import type { Measurements } from './checks/measurements.ts';
import { RegisterPort } from './control/register-port.ts';
import { hintsFor } from './modes/hints.ts';
import { type DecodedField, ModeDetector } from './modes/mode-detector.ts';
import { VideoMeter } from './raster/video-measurements.ts';
import type { Setup } from './setup.ts';

export interface PassListeners {
  /** Its words are valid until the promise settles. */
  readonly onField: (field: DecodedField, number: number) => Promise<void> | void;
  /** They see each block before it is decoded. */
  readonly taps?: readonly BusDecoder[];
  /** Whether the pass may end at this tick. */
  readonly isDone?: (tick: number) => boolean;
  readonly onProgress?: (done: number) => void;
}

export async function runPass(
  setup: Setup,
  { onField, taps = [], isDone, onProgress }: PassListeners,
): Promise<Measurements> {
  const { capture, options, panel, candidates, supplied, window } = setup;
  const { wiring } = setup.signals;
  const { timeBase } = capture;
  const probes = { timeBase, pins: wiredPins(wiring, PIXEL_BUS) };
  const { spiBits, spiMode } = options;
  const port = new RegisterPort({ panel, wiring, timeBase, spiBits, spiMode, supplied });
  const { timeline } = port;
  const skewNs = options.skewNs ?? 0;
  const pixelBus = new PixelBus({
    probes,
    skewNs,
    timeline,
    hintsFor: (state) => hintsFor(setup, state),
  });
  const modes = new ModeDetector({
    panel,
    host: setup.host,
    candidates,
    probes,
    options,
    timeline,
  });
  const meter = new VideoMeter();

  const deliver = async (fields: Iterable<DecodedField>): Promise<void> => {
    for (const field of fields) await onField(field, meter.add(field));
  };
  const decode = async (fields: Iterable<Field>): Promise<void> => {
    for (const field of fields) await deliver(modes.push(field));
  };
  const video: BusDecoder = { layout: PIXEL_BUS, push: (block) => decode(pixelBus.push(block)) };
  const control = new SpikeFilter(port, serialSpikePins(timeBase, panel !== null));

  const poweredTick = setup.powerUp?.endTick ?? 0;
  const fromTick = Math.max(window.fromTick ?? 0, poweredTick);
  if (panel && fromTick > poweredTick) {
    // The window limits what is judged, not what the panel knows.
    const own = Object.fromEntries(rolesOf(wiring, port.layout).map((r) => [r, wiring[r]]));
    await readBuses(capture, own, [control], { fromTick: poweredTick, toTick: fromTick });
    control.found.clear();
    port.forgetTraffic();
  }
  const activity = await readBuses(capture, wiring, [...taps, control, video], {
    fromTick,
    toTick: window.toTick,
    isDone,
    onProgress,
  });
  control.finish();
  await decode(pixelBus.finish());
  await deliver(modes.finish());
  return {
    ...activity,
    // The capture is no shorter for its power-up.
    tick: setup.powerUp ? (window.fromTick ?? 0) : activity.tick,
    video: meter.finish(pixelBus.segments),
    serial: port.finish(),
    spikes: [
      ...byRole(pixelBus.spikes, wiring, PIXEL_BUS),
      ...byRole(control.found, wiring, port.layout),
    ],
  };
}

function byRole(spikes: Spikes, wiring: Wiring, layout: Layout): Measurements['spikes'] {
  return rolesOf(wiring, layout).flatMap((role) => {
    const tally = spikes.get(bitOf(role, layout));
    return tally ? [[role, tally] as const] : [];
  });
}
