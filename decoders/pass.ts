/** One pass over a capture: each block goes to the serial bus, then to the video bus. */
import type { TransitionBlock } from '../captures/capture.ts';
import { EdgeCounter } from '../captures/edge-counter.ts';
import { type RunField, PixelBus } from './buses/pixel/pixel-bus.ts';
import type { Run } from './buses/pixel/segment-decoder.ts';
import { PIN, selectionOf, wiredPins } from './buses/roles.ts';
import { RegisterPort } from './control/register-port.ts';
import { hintsFor } from './modes/hints.ts';
import { ModeDetector, type Scene } from './modes/mode-detector.ts';
import type { Setup } from './setup.ts';

const CONTROL_PINS = PIN.cs | PIN.scl | PIN.sda | PIN.reset;

export interface PassListeners {
  /** Its words are valid until the promise settles. */
  readonly onScene: (scene: Scene) => Promise<void> | void;
  /** Sees each block before it is decoded. Returning true ends the pass there. */
  readonly onBlock?: (block: TransitionBlock) => boolean;
  readonly onProgress?: (done: number) => void;
}

export interface PassResult {
  readonly serial: RegisterPort;
  readonly edges: EdgeCounter;
  readonly runs: readonly Run[];
}

export async function runPass(
  setup: Setup,
  { onScene, onBlock, onProgress }: PassListeners,
): Promise<PassResult> {
  const { capture, options, panel, candidates, supplied, window } = setup;
  const { wiring } = setup.signals;
  const { timeBase } = capture;
  const probes = { timeBase, pins: wiredPins(wiring) };
  const runs: Run[] = [];
  const edges = new EdgeCounter();
  const serial = new RegisterPort({ panel, wiring, timeBase, spiBits: options.spiBits, supplied });
  const video = new PixelBus({
    probes,
    skewNs: options.skewNs ?? 0,
    hintsAt: (tick) => hintsFor(setup, serial.stateAfter(tick)),
    registerChanges: serial.changeTicks,
    onRunEnd: (run) => runs.push(run),
  });
  const statesDuring = serial.stateDuring.bind(serial);
  const interpreter = new ModeDetector({ panel, candidates, probes, options, statesDuring });
  const deliver = async (fields: Iterable<RunField>): Promise<void> => {
    for (const field of fields) for (const scene of interpreter.push(field)) await onScene(scene);
  };

  for await (const block of capture.read(selectionOf(wiring), { ...window, onProgress })) {
    if (onBlock?.(block)) return { serial, edges, runs };
    if (edges.add(block) & CONTROL_PINS) serial.push(block);
    else serial.skip(block);
    if (probes.pins & ~CONTROL_PINS) await deliver(video.push(block));
  }
  await deliver(video.finish());
  for (const scene of interpreter.finish()) await onScene(scene);
  return { serial, edges, runs };
}
