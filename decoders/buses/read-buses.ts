/** Reads a capture for several buses at once, and gives each decoder its own layout. */
import type { Capture, ReadOptions, Span, TransitionBlock } from '../../captures/capture.ts';
import { EdgeCounter } from '../../captures/edge-counter.ts';
import { bitOf, BUSES, type Layout, type Role, rolesOf, wiredPins, type Wiring } from './roles.ts';

export interface BusDecoder {
  readonly layout: Layout;
  /** Bits outside the layout may hold anything. A bus with no channel gets no blocks. */
  push(block: TransitionBlock): Promise<void> | void;
}

/** What was read, and how often each role changed in it. */
export interface Activity extends Span {
  readonly edges: Partial<Record<Role, number>>;
}

/** The buses that share the 32 bits of one read, each with the place of its lowest bit. */
type Shifts = Map<Layout, number>;

/** Each block goes to the decoders in turn. `isDone` ends a read after the block it is asked about. */
export async function readBuses(
  capture: Capture,
  wiring: Wiring,
  decoders: readonly BusDecoder[],
  { isDone, ...options }: ReadOptions & { readonly isDone?: (tick: number) => boolean } = {},
): Promise<Activity> {
  const reads = planReads(wiring);
  const edges: Activity['edges'] = {};
  let counter = new EdgeCounter();
  for (const [index, shifts] of reads.entries()) {
    const bits = [...shifts].flatMap(([layout, shift]) =>
      rolesOf(wiring, layout).map((role) => [role, shift + bitOf(role, layout)] as const),
    );
    const selection = new Array<number | null>(32).fill(null);
    for (const [role, bit] of bits) selection[bit] = wiring[role] ?? null;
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
    for (const [role, bit] of bits) edges[role] = counter.edges()[bit];
  }
  return { edges, tick: counter.startTick, endTick: counter.endTick };
}

/** A bus that finds no room is read by itself, ahead of those that depend on it. */
function planReads(wiring: Wiring): Shifts[] {
  const widthOf = (pins: number): number => 32 - Math.clz32(pins);
  const reads: Shifts[] = [new Map<Layout, number>()];
  let shift = 0;
  for (const layout of BUSES.filter((bus) => wiredPins(wiring, bus) !== 0)) {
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
