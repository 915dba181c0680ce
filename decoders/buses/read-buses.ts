/** Reads a capture for several buses at once, and gives each decoder its own layout. */
import { type SampleReader, sampleReaderOf } from '../../captures/blocks/sample-reading.ts';
import type { SelectedSamples } from '../../captures/blocks/selected-samples.ts';
import type {
  Capture,
  ReadOptions,
  Selection,
  Span,
  TransitionBlock,
} from '../../captures/capture.ts';
import { EdgeCounter } from '../../captures/edge-counter.ts';
import {
  bitOf,
  BUSES,
  type Layout,
  type Role,
  rolesOf,
  selectionOf,
  wiredPins,
  type Wiring,
} from './roles.ts';

export interface BusDecoder {
  readonly layout: Layout;
  /** Bits outside the layout may hold anything. A bus with no channel gets no blocks. */
  push(block: TransitionBlock): Promise<void> | void;
  /** Where the capture has samples, it is given those in place of blocks while any of its pins changes. */
  pushSamples?(samples: SelectedSamples): Promise<void> | void;
}

/** What was read, and how often each role changed in it. */
export interface Activity extends Span {
  readonly edges: Partial<Record<Role, number>>;
}

/** The buses that share the 32 bits of one read, each with the place of its lowest bit. */
type Shifts = Map<Layout, number>;

interface BusReadOptions extends ReadOptions {
  /** Ends the read after the block that it is asked about. */
  readonly isDone?: (tick: number) => boolean;
}

/** Each block goes to a bus ahead of those that depend on it, and to its decoders in turn. */
export function readBuses(
  capture: Capture,
  wiring: Wiring,
  decoders: readonly BusDecoder[],
  options: BusReadOptions = {},
): Promise<Activity> {
  const read = sampleReaderOf(capture);
  return read && rolesOf(wiring).length > 0
    ? readSamples(read, wiring, decoders, options)
    : readTransitions(capture, wiring, decoders, options);
}

async function readSamples(
  read: SampleReader,
  wiring: Wiring,
  decoders: readonly BusDecoder[],
  { isDone, ...options }: BusReadOptions,
): Promise<Activity> {
  const buses = wiredBuses(wiring).toReversed();
  const selections = buses.map((layout) => selectionOf(wiring, layout));
  const edges: Activity['edges'] = {};
  let span: Span | undefined;
  for await (const selected of read(selections, options)) {
    const { buffer } = selected[0];
    const counts = buffer.countEdges();
    span = { tick: span?.tick ?? buffer.startTick, endTick: buffer.endTick };
    for (const [index, layout] of buses.entries()) {
      const samples = selected[index];
      let isStill = true;
      for (const role of rolesOf(wiring, layout)) {
        const count = counts[samples.selection[bitOf(role, layout)] ?? 0];
        edges[role] = (edges[role] ?? 0) + count;
        isStill &&= count === 0;
      }
      await deliver(
        samples,
        isStill,
        decoders.filter((decoder) => decoder.layout === layout),
      );
    }
    if (isDone?.(buffer.endTick)) break;
  }
  return { edges, tick: 0, endTick: 0, ...span };
}

async function deliver(
  samples: SelectedSamples,
  isStill: boolean,
  decoders: readonly BusDecoder[],
): Promise<void> {
  const byBlocks = decoders.filter((decoder) => isStill || !decoder.pushSamples);
  if (byBlocks.length > 0) {
    for (const block of isStill ? [samples.stillBlock()] : samples.blocks())
      for (const decoder of byBlocks) await decoder.push(block);
  }
  if (!isStill) for (const decoder of decoders) await decoder.pushSamples?.(samples);
}

async function readTransitions(
  capture: Capture,
  wiring: Wiring,
  decoders: readonly BusDecoder[],
  { isDone, ...options }: BusReadOptions,
): Promise<Activity> {
  const reads = planReads(wiring);
  const edges: Activity['edges'] = {};
  let counter = new EdgeCounter();
  for (const [index, shifts] of reads.entries()) {
    const selection = sharedSelectionOf(wiring, shifts);
    const onProgress = (done: number): void => options.onProgress?.((index + done) / reads.length);
    counter = new EdgeCounter();
    for await (const block of capture.read(selection, { ...options, onProgress })) {
      const changed = counter.add(block);
      for (const decoder of decoders) {
        const shift = shifts.get(decoder.layout);
        if (shift !== undefined) await decoder.push(shiftedDown(block, shift, changed));
      }
      if (isDone?.(block.endTick)) break;
    }
    for (const [role, bit] of bitsOf(wiring, shifts)) edges[role] = counter.edges()[bit];
  }
  return { edges, tick: counter.startTick, endTick: counter.endTick };
}

function wiredBuses(wiring: Wiring): Layout[] {
  return BUSES.filter((bus) => wiredPins(wiring, bus) !== 0);
}

function bitsOf(wiring: Wiring, shifts: Shifts): (readonly [Role, number])[] {
  return [...shifts].flatMap(([layout, shift]) =>
    rolesOf(wiring, layout).map((role) => [role, shift + bitOf(role, layout)] as const),
  );
}

function sharedSelectionOf(wiring: Wiring, shifts: Shifts): Selection {
  const selection = new Array<number | null>(32).fill(null);
  for (const [role, bit] of bitsOf(wiring, shifts)) selection[bit] = wiring[role] ?? null;
  return selection;
}

/** A bus that finds no room is read by itself, ahead of those that depend on it. */
function planReads(wiring: Wiring): Shifts[] {
  const widthOf = (pins: number): number => 32 - Math.clz32(pins);
  const reads: Shifts[] = [new Map<Layout, number>()];
  let shift = 0;
  for (const layout of wiredBuses(wiring)) {
    if (shift + widthOf(wiredPins(wiring, layout)) > 32) {
      reads.unshift(new Map());
      shift = 0;
    }
    reads[0].set(layout, shift);
    shift += widthOf(Math.max(...Object.values(layout)));
  }
  return reads;
}

/** The busiest bus comes first and needs no copy; the others rest in most blocks. */
function shiftedDown(block: TransitionBlock, shift: number, changed: number): TransitionBlock {
  if (shift === 0) return block;
  const count = changed >>> shift === 0 ? 0 : block.count;
  const levels = block.levels.slice(0, count);
  for (let i = 0; i < count; i++) levels[i] >>>= shift;
  return { ...block, before: block.before >>> shift, count, levels };
}
