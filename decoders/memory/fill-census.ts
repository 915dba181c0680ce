/** Holds each fill's pixels against its window and the memory, and keeps what does not agree. */
import { type Incident, Incidents } from '../measure/incidents.ts';
import { LONGEST_SIDE, type PixelDepth, wireBitsOf } from '../model/command-bus.ts';
import type { Rectangle } from '../report/report.ts';
import { type Display, inMemory, transposed } from './addressing.ts';
import type { Fill } from './fill.ts';
import { contains, overlap, union } from './rectangles.ts';

export type WindowFault =
  /** An end comes before its start. */
  | 'reversed'
  /** Pixels go where there is no memory, or where there would be if the axes were exchanged. */
  | 'outside'
  | 'turned'
  /** The pixels are those of a window one smaller, or one larger. */
  | 'too-large'
  | 'too-small';

/** The fills that were made with one depth set, or with none. */
export interface DepthUse {
  readonly first: Fill;
  fills: number;
  /** For each depth, the words of the fills whose windows it explains. */
  readonly explained: Map<PixelDepth, number>;
}

export interface FillMeasurements {
  readonly fills: number;
  readonly pixels: number;
  readonly words: number;
  readonly last: Fill | null;
  /** All that was drawn: in the host's columns and rows, and in the memory's. */
  readonly extent: Rectangle | null;
  readonly reached: Rectangle | null;
  readonly windowFaults: readonly Incident<{ fault: WindowFault; fill: Fill }>[];
  readonly depths: ReadonlyMap<PixelDepth | null, DepthUse>;
  /** The first fill whose window the capture does not show. */
  readonly blind: Fill | null;
}

const DRAWABLE: Rectangle = { x: 0, y: 0, width: LONGEST_SIDE, height: LONGEST_SIDE };

/** Working libraries plot one pixel through a window of two by two. */
const LEAST_LEANING_SIDE = 3;

export class FillCensus {
  private readonly totals = { fills: 0, pixels: 0, words: 0 };
  private readonly windowFaults = new Incidents<{ fault: WindowFault; fill: Fill }>();
  private readonly depths = new Map<PixelDepth | null, DepthUse>();
  private last: Fill | null = null;
  private blind: Fill | null = null;
  private extent: Rectangle | null = null;
  private reached: Rectangle | null = null;

  constructor(private readonly display: Display) {}

  /** A fill that is cut may have had more to come. */
  add(fill: Fill, isCut: boolean): void {
    const { totals } = this;
    totals.fills++;
    totals.pixels += fill.pixels;
    totals.words += fill.words;
    this.last = fill;
    if (!fill.isWindowKnown) this.blind ??= fill;
    this.addDrawn(fill);
    this.addDepth(fill);
    // A window that is one too large for a whole screen also hangs over the memory's edge.
    const fault = fill.isWindowKnown && ((isCut ? null : sizeFault(fill)) ?? this.placeFault(fill));
    if (fault) this.windowFaults.add(fault, { fault, fill }, fill);
  }

  finish(): FillMeasurements {
    const { totals, last, extent, reached, depths, blind } = this;
    return { ...totals, last, extent, reached, depths, blind, windowFaults: this.windowFaults.all };
  }

  private addDrawn({ drawn, addressing }: Fill): void {
    const shown = drawn && overlap(drawn, DRAWABLE);
    if (!shown) return;
    const memory = this.display.profile.controller?.memory;
    const turned = addressing.swapAxes ? transposed(shown) : shown;
    this.extent = union(this.extent, shown);
    this.reached = union(this.reached, memory ? inMemory(shown, addressing, memory) : turned);
  }

  private addDepth(fill: Fill): void {
    const { depth: set } = fill.write;
    const { wordBits } = this.display;
    const use = this.depths.get(set) ?? {
      first: fill,
      fills: 0,
      explained: new Map<PixelDepth, number>(),
    };
    this.depths.set(set, use);
    use.fills++;
    if (!fill.isWindowKnown) return;
    const times = (depth: PixelDepth): number =>
      fill.words / Math.ceil((fill.room * wireBitsOf(depth, wordBits)) / wordBits);
    // No host sends 12 bits by mistake, while three quarters of a window are soon written.
    const others = set === null ? ([16, 18, 12] as const) : ([16, 18] as const);
    const depth =
      set !== null && Number.isInteger(times(set)) ? set : others.find((one) => times(one) === 1);
    if (depth) use.explained.set(depth, (use.explained.get(depth) ?? 0) + fill.words);
  }

  private placeFault({ drawn, room, addressing }: Fill): WindowFault | null {
    if (room === 0) return 'reversed';
    const size = this.display.profile.controller?.memory;
    const memory = size ? { x: 0, y: 0, ...size } : DRAWABLE;
    const [set, other] = addressing.swapAxes
      ? [transposed(memory), memory]
      : [memory, transposed(memory)];
    if (!drawn || contains(set, drawn)) return null;
    if (!contains(other, drawn)) return 'outside';
    return addressing.isKnown ? 'turned' : null;
  }
}

/** A host may stop short, or go round again, so only the slip of an inclusive end counts. */
function sizeFault({ area: { width, height }, pixels }: Fill): WindowFault | null {
  if (pixels % width === 0 || Math.min(width, height) < LEAST_LEANING_SIDE) return null;
  const fitsWith = (by: number): boolean => [height, height + by].includes(pixels / (width + by));
  return fitsWith(-1) ? 'too-large' : fitsWith(1) ? 'too-small' : null;
}
