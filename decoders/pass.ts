/** One pass over a capture: each block goes to the control bus, then to the pixel bus. */
import type { Field } from './buses/pixel/field.ts';
import { PIXEL_BUS } from './buses/pixel/layout.ts';
import { PixelBus } from './buses/pixel/pixel-bus.ts';
import { type BusDecoder, readBuses } from './buses/read-buses.ts';
import { bitOf, type Layout, rolesOf, wiredPins, type Wiring } from './buses/roles.ts';
import { serialSpikePins } from './buses/serial/spike-pins.ts';
import type { Spikes } from './buses/spikes.ts';
import { SampleFeed } from './buses/strobe/sample-feed.ts';
import { SpikeFilter } from './buses/strobe/spike-filter.ts';
import type { Words } from './buses/strobe/words.ts';
import type { Measurements } from './checks/measurements.ts';
import { ControlPort } from './control/control-port.ts';
import { MemoryMeter, type MeterSetup, type Painter } from './memory/memory-meter.ts';
import type { SentDepths } from './model/command-bus.ts';
import { stateAt } from './model/timeline.ts';
import { hintsFor, longestPinLimitNs } from './modes/hints.ts';
import { type DecodedField, ModeDetector } from './modes/mode-detector.ts';
import { VideoMeter } from './raster/video-measurements.ts';
import type { Setup } from './setup.ts';

export interface PassListeners {
  /** Its words are valid until the promise settles. */
  readonly onField?: (field: DecodedField, number: number) => Promise<void> | void;
  /** Each block's words on the control bus. They are valid until it returns. */
  readonly onWords?: (words: Words) => void;
  /** Draws what is written to a controller's memory. */
  readonly painter?: Painter;
  /** What an earlier pass found of the depth of its pixels. */
  readonly sentDepths?: SentDepths;
  /** They see each block before it is decoded. */
  readonly taps?: readonly BusDecoder[];
  /** Whether the pass may end at this tick. */
  readonly isDone?: (tick: number) => boolean;
  readonly onProgress?: (done: number) => void;
}

export async function runPass(
  setup: Setup,
  {
    onField,
    onWords,
    painter,
    sentDepths = new Map(),
    taps = [],
    isDone,
    onProgress,
  }: PassListeners,
): Promise<Measurements> {
  const { capture, options, panel, candidates, window } = setup;
  const { wiring } = setup.signals;
  const { timeBase } = capture;
  const probes = { timeBase, pins: wiredPins(wiring, PIXEL_BUS) };
  const { spiBits, spiMode } = options;
  let memory: MemoryMeter | null = null;
  const port = new ControlPort({
    ...setup,
    wiring,
    timeBase,
    spiBits,
    spiMode,
    sentDepths,
    onWords,
    onMemory: (events, words) => memory?.take(events, words),
  });
  const { timeline } = port;
  const skewNs = options.skewNs ?? 0;
  const pixelBus = new PixelBus({
    probes,
    skewNs,
    nearNs: longestPinLimitNs(panel),
    timeline,
    hintsFor: (state) => hintsFor(setup, state),
  });
  const modes = new ModeDetector({
    // Video beside a controller that takes none is drawn as with no panel.
    panel: candidates.length > 0 ? panel : null,
    host: setup.host,
    candidates,
    probes,
    options,
    timeline,
  });
  const meter = new VideoMeter();

  const deliver = async (fields: Iterable<DecodedField>): Promise<void> => {
    for (const field of fields) {
      const number = meter.add(field);
      await onField?.(field, number);
    }
  };
  const decode = async (fields: Iterable<Field>): Promise<void> => {
    for (const field of fields) await deliver(modes.push(field));
  };
  const video: BusDecoder = {
    layout: PIXEL_BUS,
    push: (block) => decode(pixelBus.push(block)),
    pushSamples: (samples) => decode(pixelBus.pushSamples(samples)),
  };
  const control = new SpikeFilter(port, serialSpikePins(timeBase, panel !== null));

  const poweredTick = setup.powerUp?.endTick ?? 0;
  const fromTick = Math.max(window.fromTick ?? 0, poweredTick);
  if ((panel ?? setup.commandPort?.profile) && fromTick > poweredTick) {
    // The window limits what is judged, not what the panel knows.
    const own = Object.fromEntries(rolesOf(wiring, port.layout).map((r) => [r, wiring[r]]));
    await readBuses(capture, own, [control], { fromTick: poweredTick, toTick: fromTick });
    control.found.clear();
    port.forgetTraffic();
  }
  memory = memoryMeterFor(setup, { sentDepths, painter, initial: stateAt(timeline, Infinity) });
  const activity = await readBuses(
    capture,
    wiring,
    [...taps, new SampleFeed(control, port), video],
    {
      fromTick,
      toTick: window.toTick,
      isDone,
      onProgress,
    },
  );
  await control.finish();
  await decode(pixelBus.finish());
  await deliver(modes.finish());
  const serial = port.finish();
  return {
    ...activity,
    // The capture is no shorter for its power-up.
    tick: setup.powerUp ? (window.fromTick ?? 0) : activity.tick,
    video: meter.finish(pixelBus.segments),
    serial,
    memory: (await memory?.finish(serial.commands?.cutAt)) ?? null,
    spikes: [
      ...byRole(pixelBus.spikes, wiring, PIXEL_BUS),
      ...byRole(control.found, wiring, port.layout),
    ],
  };
}

function memoryMeterFor(
  { commandPort, glass, capture, options, signals }: Setup,
  ofPass: Pick<MeterSetup, 'sentDepths' | 'painter' | 'initial'>,
): MemoryMeter | null {
  if (!commandPort?.profile) return null;
  const { profile, bus, lanes } = commandPort;
  const display = { profile, glass, bus, wordBits: Math.max(8, lanes) };
  return new MemoryMeter({
    display,
    tickNs: capture.timeBase.tickNs,
    followsGlass: options.view === 'panel',
    hasTe: 'te' in signals.wiring,
    ...ofPass,
  });
}

function byRole(spikes: Spikes, wiring: Wiring, layout: Layout): Measurements['spikes'] {
  return rolesOf(wiring, layout).flatMap((role) => {
    const tally = spikes.get(bitOf(role, layout));
    return tally ? [[role, tally] as const] : [];
  });
}
