/**
 * Frames from a controller's memory. A frame is cropped to all that the capture ever draws, and its
 * depth may show only in its windows, so one pass measures and later ones draw.
 */
import type { Capture } from '../captures/capture.ts';
import { InputError } from '../captures/input-error.ts';
import type { Measurements } from './checks/measurements.ts';
import { extentOf, memorySizeOf, type PixelSource } from './memory/canvas.ts';
import { depthsShown, type MemoryMeasurements } from './memory/memory-meter.ts';
import { MemoryPainter } from './memory/memory-painter.ts';
import type { Frame } from './model/frame.ts';
import type { AnalyzeOptions } from './options/options.ts';
import { runPass } from './pass.ts';
import type { FrameSummary } from './report/report.ts';
import { type Setup, setUp } from './setup.ts';

export interface TracedFrame extends Frame {
  /** Null for a pixel that was never written. */
  sourceOf(x: number, y: number): PixelSource | null;
}

export interface MemoryFrames {
  readonly count: number;
  /** Reads the capture again, up to that frame. */
  fetch(index: number): Promise<TracedFrame>;
}

/** Measures again if the windows show that the host's pixels have another depth than was taken. */
export async function withDepthsSettled(
  setup: Setup,
  measured: Measurements,
): Promise<Measurements> {
  const sentDepths = measured.memory && depthsShown(measured.memory);
  if (!sentDepths?.size) return measured;
  const { serial, memory } = await runPass(setup, { sentDepths });
  return { ...measured, serial, memory };
}

/** Lists the frames, after `earlier` ones of video, and hands their pixels to `onFrame`. */
export async function memoryFramesOf(
  setup: Setup,
  memory: MemoryMeasurements | null,
  earlier: number,
): Promise<FrameSummary[]> {
  if (!memory?.extent) return [];
  const { view = 'wire', onFrame } = setup.options;
  const { tickNs } = setup.capture.timeBase;
  const { width, height } =
    view === 'wire' ? extentOf(memory) : (memory.display.glass ?? memorySizeOf(memory));
  const frames = memory.frames.map(({ tick, endTick, complete, canTear }, field): FrameSummary => ({
    width,
    height,
    complete,
    field,
    parity: null,
    timeNs: tickNs === null ? null : Math.round(tick * tickNs),
    memory: { tick, endTick, canTear },
  }));
  if (!onFrame) return frames;
  const painter = new MemoryPainter(memory, { views: [view] }, async (drawn) => {
    const summary = frames[drawn.index];
    const image = drawn.image(view);
    const frame = {
      ...image,
      rgb: image.rgb.slice(),
      index: earlier + drawn.index,
      complete: summary.complete,
    };
    const file = await onFrame(frame);
    if (typeof file === 'string') frames[drawn.index] = { file, ...summary };
  });
  await runPass(setup, { sentDepths: memory.sentDepths, painter });
  return frames;
}

/** For fetching single frames, with the place in the capture of each pixel. The capture must stay open. */
export async function openMemoryFrames(
  capture: Capture,
  options: AnalyzeOptions = {},
): Promise<MemoryFrames> {
  const setup = await setUp(capture, options);
  const { memory } = await withDepthsSettled(setup, await runPass(setup, options));
  const { view = 'wire' } = options;
  const count = memory?.extent ? memory.frames.length : 0;
  const fetch = async (index: number): Promise<TracedFrame> => {
    const found: TracedFrame[] = [];
    if (memory && index < count) {
      const painter = new MemoryPainter(memory, { views: [view], isTraced: true }, (drawn) => {
        if (drawn.index !== index) return;
        painter.stop();
        const sourceOf = (x: number, y: number): PixelSource | null => drawn.sourceOf(view, x, y);
        found.push({
          ...drawn.image(view),
          index,
          complete: memory.frames[index].complete,
          sourceOf,
        });
      });
      await runPass(setup, {
        sentDepths: memory.sentDepths,
        painter,
        isDone: () => found.length > 0,
      });
    }
    if (found.length > 0) return found[0];
    throw new InputError(
      `${capture.name} has no frame ${index} from memory writes.`,
      `It has ${count}, counted from 0.`,
    );
  };
  return { count, fetch };
}
