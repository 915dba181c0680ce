/** Follows the writes to a controller's memory: parts them into frames, and measures them. */
import type { Span } from '../../captures/capture.ts';
import type { Words } from '../buses/strobe/words.ts';
import type { MemoryEvent, MemoryWrite } from '../control/dcs/memory-events.ts';
import type { SentDepths } from '../model/command-bus.ts';
import type { RegisterState } from '../model/timeline.ts';
import { type Display, inMemory } from './addressing.ts';
import { type ByteOrderClues, ByteOrderMeter } from './byte-order.ts';
import { Fill } from './fill.ts';
import { FillCensus, type FillMeasurements } from './fill-census.ts';
import { FrameCutter, PICTURE_PIXELS } from './frame-cutter.ts';
import { lookOf } from './glass-view.ts';
import { type Landmark, Refreshes } from './tearing.ts';

/** From its first memory write to the end of its last. */
interface MemoryFrame extends Span {
  readonly complete: boolean;
  /** Null without TE. */
  readonly canTear: boolean | null;
}

export interface MemoryMeasurements extends FillMeasurements {
  readonly display: Display;
  readonly sentDepths: SentDepths;
  readonly frames: readonly MemoryFrame[];
  /** Further frames, which are all drawn into the last. */
  readonly framesLeftOut: number;
  /** When the last of all began. */
  readonly lastFrameTick: number;
  /** The words of an opening write that is left out, since nothing shows where it went. */
  readonly unplacedWords: number;
  readonly byteOrder: ByteOrderClues;
  readonly refreshTicks: number | null;
}

/** Whoever draws the pixels. Measuring alone never unpacks one. */
export interface Painter {
  /** A write begins, of this fill or of the same one as before. */
  startWrite(fill: Fill, tick: number): void;
  addWords(words: Words, from: number, to: number): void;
  endFrame(index: number, state: RegisterState): Promise<void> | void;
}

export interface MeterSetup {
  readonly display: Display;
  readonly sentDepths: SentDepths;
  readonly tickNs: number | null;
  /** A change in how the glass shows the memory is a frame too. */
  readonly followsGlass: boolean;
  readonly hasTe: boolean;
  readonly initial: RegisterState;
  readonly painter?: Painter;
}

/** Some minutes of animation. */
const MOST_FRAMES = 10_000;
/** Of the corners of a frame's first fills; those of its last one are always kept. */
const MOST_LANDMARKS = 32;

export class MemoryMeter {
  private readonly frames: { tick: number; endTick: number; landmarks: Landmark[] }[] = [];
  private readonly census: FillCensus;
  private readonly cutter: FrameCutter;
  private readonly byteOrder: ByteOrderMeter;
  private readonly refreshes = new Refreshes();
  private state: RegisterState;
  private fill: Fill | null = null;
  /** A write that has had no pixel yet, and may never have. */
  private pending: MemoryWrite | null = null;
  /** The pixel of the fill, and the tick, at which its present round of the window began. */
  private round = { pixel: 0, tick: NaN };
  private framesLeftOut = 0;
  private lastFrameTick = NaN;
  private unplacedWords = 0;

  constructor(private readonly setup: MeterSetup) {
    this.census = new FillCensus(setup.display);
    this.cutter = new FrameCutter(setup.tickNs);
    this.byteOrder = new ByteOrderMeter(setup.display.wordBits);
    this.state = setup.initial;
  }

  async take(events: readonly MemoryEvent[], words: Words): Promise<void> {
    for (const event of events) {
      for (const tick of this.follow(event, words)) await this.cut(tick);
      if (event.kind === 'state') this.state = event.state;
    }
  }

  /** `cutAt` is the last word's end, if the capture ends while data is still going by. */
  async finish(cutAt: number | undefined): Promise<MemoryMeasurements> {
    const { fill, frames, framesLeftOut, lastFrameTick, unplacedWords } = this;
    const { display, sentDepths, tickNs, painter } = this.setup;
    const endsInWrite = fill !== null && fill.endTick === cutAt && fill.pixels % fill.room !== 0;
    this.endFill(endsInWrite);
    if (frames.length > 0) await painter?.endFrame(frames.length - 1, this.state);
    const refresh = this.refreshes.finish(tickNs);
    return {
      ...this.census.finish(),
      display,
      sentDepths,
      frames: frames.map(({ landmarks, ...span }, index) => ({
        ...span,
        complete: !endsInWrite || index < frames.length - 1,
        canTear: refresh?.canTear(span, landmarks) ?? null,
      })),
      framesLeftOut,
      lastFrameTick,
      unplacedWords,
      byteOrder: this.byteOrder.finish(),
      refreshTicks: refresh?.periodTicks ?? null,
    };
  }

  /** Yields the tick of each new frame, ahead of anything of it being drawn. */
  private *follow(event: MemoryEvent, words: Words): Generator<number> {
    if (event.kind === 'write') this.pending = event.write;
    else if (event.kind === 'te') this.refreshes.addEdge(event.tick, event.isHigh);
    else if (event.kind === 'pixels') yield* this.addWords(words, event.from, event.to);
    else if (this.setup.followsGlass && this.fill) {
      const [was, is] = [this.state, event.state].map((state) => lookOf(this.setup.display, state));
      this.endRound();
      if (JSON.stringify(was) !== JSON.stringify(is) && this.cutter.hasRested(event.tick))
        yield event.tick;
    }
  }

  private *addWords(words: Words, start: number, end: number): Generator<number> {
    if (this.pending) yield* this.startWrite(this.pending);
    const { fill } = this;
    if (!fill) return;
    const isPicture = fill.room >= PICTURE_PIXELS && fill.addressing.wraps;
    for (let from = start; from < end;) {
      const left = isPicture ? fill.wordsUntil(this.round.pixel + fill.room) : Infinity;
      if (left <= 0) {
        this.endRound();
        this.round = { pixel: this.round.pixel + fill.room, tick: words.ticks[from] };
        yield words.ticks[from];
        continue;
      }
      const to = Math.min(end, from + left);
      if (fill.depth === 16) this.byteOrder.add(words.values, from, to, fill.wordsOfWrite);
      this.setup.painter?.addWords(words, from, to);
      fill.add(to - from, words.endTicks[to - 1]);
      from = to;
    }
  }

  private *startWrite(write: MemoryWrite): Generator<number> {
    const { display, sentDepths, painter } = this.setup;
    this.pending = null;
    if (write.continues && this.fill?.write.window === write.window) {
      this.fill.continue();
    } else {
      const fill = new Fill(write, display, sentDepths);
      if (fill.isWindowKnown) this.dropUnplaced();
      this.endFill(false);
      if (this.frames.length === 0 || this.cutter.cutsAt(write.tick, fill.area)) yield write.tick;
      this.fill = fill;
      this.round = { pixel: 0, tick: write.tick };
    }
    painter?.startWrite(this.fill, write.tick);
  }

  /** A capture may open after a write's window is set. Drawn at a guess, that would spoil the crop of all. */
  private dropUnplaced(): void {
    const { fill, frames } = this;
    if (!fill || fill.isWindowKnown || fill.tick !== frames[0].tick) return;
    const isGuessSound = fill.addressing.isKnown || fill.pixels % fill.room === 0;
    if (isGuessSound && !fill.write.continues) return;
    this.unplacedWords = fill.words;
    this.fill = null;
    frames.length = 0;
  }

  private cut(tick: number): Promise<void> | void {
    const { frames } = this;
    this.cutter.start((this.lastFrameTick = tick));
    if (frames.length === MOST_FRAMES) {
      this.framesLeftOut++;
      return;
    }
    if (frames.push({ tick, endTick: tick, landmarks: [] }) > 1)
      return this.setup.painter?.endFrame(frames.length - 2, this.state);
  }

  private endFill(isCut: boolean): void {
    this.endRound();
    if (this.fill) this.census.add(this.fill, isCut);
    this.fill = null;
  }

  /** Adds what the fill has drawn to the frame in hand, unless it has been added. */
  private endRound(): void {
    const { fill } = this;
    const frame = this.frames.at(-1);
    if (!fill || !frame || fill.endTick <= frame.endTick) return;
    frame.endTick = fill.endTick;
    this.cutter.addDrawn(fill.drawn, fill.endTick);
    if (this.setup.hasTe) frame.landmarks.splice(MOST_LANDMARKS, Infinity, ...this.cornersOf(fill));
  }

  private cornersOf({ drawn, addressing, endTick }: Fill): Landmark[] {
    const { profile, glass } = this.setup.display;
    if (!drawn) return [];
    const memory = profile.controller?.memory ??
      glass ?? { width: drawn.x + drawn.width, height: drawn.y + drawn.height };
    return [this.round.tick, endTick].flatMap((tick, end) => {
      const line = { ...drawn, y: drawn.y + end * (drawn.height - 1), height: 1 };
      const { y, height } = inMemory(line, addressing, memory);
      const shares = [y, y + height - 1].map((row) => row / memory.height);
      return shares.map((share) => ({ tick, row: addressing.refreshUpwards ? 1 - share : share }));
    });
  }
}

/** What the windows say that the host really sends, where that is not what was taken. */
export function depthsShown({ depths }: FillMeasurements): SentDepths {
  return new Map(
    [...depths].flatMap(([set, { explained, first }]) => {
      const [depth] = [...explained].sort((a, b) => b[1] - a[1]).at(0) ?? [first.depth];
      return depth === first.depth ? [] : [[set, depth] as const];
    }),
  );
}
