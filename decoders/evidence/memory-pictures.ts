/** Chooses the few frames from memory that a report keeps, and draws each beside the whole memory. */
import type { MemoryMeasurements } from '../memory/memory-meter.ts';
import { type DrawnFrame, MemoryPainter } from '../memory/memory-painter.ts';
import { encodePng } from '../pictures/png.ts';
import type { Picture, Report } from '../report/report.ts';
import { granted, type Wish } from './wishes.ts';

const MOST_PICTURES = 5;

export class MemoryPictures {
  readonly pictures: Picture[] = [];
  readonly painter: MemoryPainter;
  private readonly reasons: ReadonlyMap<number, string>;
  /** The index in the report of the first frame from memory. */
  private readonly first: number;

  constructor(
    private readonly memory: MemoryMeasurements,
    private readonly report: Report,
  ) {
    const { frames } = memory;
    this.first = report.frames.length - frames.length;
    const wishes: Wish[] = [
      [frames.findLastIndex(({ complete }) => complete), 'the last complete frame'],
      ...report.causes.map(({ checks: [root] }): Wish => {
        const { title, places } = report.checks[root];
        return [
          frames.findLastIndex(({ tick }) => tick <= (places.at(0)?.tick ?? -1)),
          `the worst place of “${title}”`,
        ];
      }),
      [frames.findIndex(({ canTear }) => canTear), 'the first frame that can tear'],
      [0, 'the first frame'],
    ];
    this.reasons = new Map(granted(wishes, MOST_PICTURES));
    this.painter = new MemoryPainter(memory, { views: ['wire', 'memory'] }, (frame) => {
      this.keep(frame);
    });
  }

  get isDone(): boolean {
    return this.pictures.length === this.reasons.size;
  }

  private keep(frame: DrawnFrame): void {
    const reason = this.reasons.get(frame.index);
    if (reason === undefined) return;
    const { reached, display } = this.memory;
    const [wire, glass, whole] = (['wire', 'panel', 'memory'] as const).map((view) =>
      frame.image(view),
    );
    const { x = 0, y = 0, width = 0, height = 0 } = display.glass ?? {};
    const showsGlass =
      (this.report.panel ?? display.glass) !== null && Buffer.compare(wire.rgb, glass.rgb) !== 0;
    // The state at the end comes first, since that is what stays on the screen.
    this.pictures.unshift({
      frame: this.first + frame.index,
      reason,
      png: encodePng(wire),
      panelPng: showsGlass ? encodePng(glass) : null,
      raster: {
        png: encodePng(whole),
        clocks: whole.width,
        lines: whole.height,
        hSync: null,
        vSync: null,
        window: reached ?? { x: 0, y: 0, width: whole.width, height: whole.height },
        expectedWindow: display.glass && { x, y, width, height },
        faultyLines: [],
      },
    });
  }
}
