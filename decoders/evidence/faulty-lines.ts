/** Every line of a kept frame that a finding applies to; the findings themselves keep only a few. */
import type { TimeBase, TransitionBlock } from '../../captures/capture.ts';
import { clockLevelAfter } from '../buses/pixel/wire-format.ts';
import { bitOf, PIN, type Role } from '../buses/roles.ts';
import type { Scene } from '../modes/mode-detector.ts';
import { panelWindow } from '../modes/windows.ts';
import { leastNs } from '../panels/limits.ts';
import type { VideoMeasurements } from '../raster/video-measurements.ts';
import type { Check, Report } from '../report/report.ts';

/** The pins that break one side's limit, and the ticks below which a change surely does. */
interface Breach {
  readonly side: string;
  readonly pins: number;
  readonly ticks: number;
}

export class FaultyLines {
  private readonly broken: Check[];
  private readonly breaches: Breach[];
  private readonly latchLevel: number;
  /** At most one to each few clocks of the kept fields. */
  private readonly breachTicks: number[] = [];
  private lastLatch = -Infinity;
  private readonly lastChange: number[];

  constructor(
    report: Report,
    private readonly video: VideoMeasurements,
    { kind, tickNs }: TimeBase,
    private readonly fields: readonly number[],
  ) {
    this.broken = report.checks.filter(({ status }) => status === 'fail' || status === 'warn');
    this.latchLevel = clockLevelAfter(report.video.at(0)?.latchEdge ?? 'rising');
    this.breaches = this.broken.flatMap(({ id, signals, limit, unit }) => {
      const side = /^(?:data|hsync|vsync|de)\.(setup|hold)$/.exec(id)?.[1];
      if (!side || !unit || tickNs === null) return [];
      const pins = signals.reduce((mask, role) => mask | (1 << bitOf(role as Role)), 0);
      const ticks =
        leastNs({ min: limit?.min ?? 0, unit }) / tickNs - (kind === 'exact' ? 0 : 0.999);
      return { side, pins, ticks: Math.max(ticks, 0.5) };
    });
    this.lastChange = this.breaches.map(() => -Infinity);
  }

  push({ before, count, ticks, levels, startTick, endTick }: TransitionBlock): void {
    const spans = this.fields.map((field) => this.video.lines.spanOf(field));
    if (!spans.some((span) => span.startTick < endTick && startTick < span.endTick)) return;
    this.breaches.forEach(({ side, pins, ticks: least }, index) => {
      let [latch, change] = [this.lastLatch, this.lastChange[index]];
      for (let i = 0, previous = before; i < count; previous = levels[i++]) {
        const changed = levels[i] ^ previous;
        const latches = (changed & PIN.dclk) !== 0 && (levels[i] & PIN.dclk) === this.latchLevel;
        if (latches) latch = ticks[i];
        if (changed & pins) change = ticks[i];
        const isNew = side === 'setup' ? latches : (changed & pins) !== 0;
        if (isNew && Math.abs(latch - change) < least) this.note(change);
      }
      this.lastChange[index] = change;
      if (index === this.breaches.length - 1) this.lastLatch = latch;
    });
  }

  of(scene: Scene, field: number): number[] {
    const { picture, expectation } = scene;
    const { lines } = scene.field;
    const has = (id: string): boolean => this.broken.some((check) => check.id === id);
    const window = expectation && has('h.back_porch') ? panelWindow(scene, expectation) : null;
    const outside = picture.lines.filter(
      ({ start, end }) => window && (start < window.x || end > window.x + window.width),
    );
    const ticks = [
      ...this.breachTicks,
      ...scene.field.codeFaults.map(({ tick }) => tick),
      ...outside.map(({ line }) => line.tick),
      ...lines.flatMap(({ period, tick }) =>
        has('h.period') &&
        period &&
        Math.abs(period.clocks - (picture.lineClocks ?? 0)) > period.slack
          ? tick
          : [],
      ),
      ...this.broken.flatMap(({ id, places }) =>
        /^(v|spi|reg|config|sync|power)\./.test(id) ? [] : places.map(({ tick }) => tick),
      ),
    ].sort((a, b) => a - b);
    const { startTick, endTick } = this.video.lines.spanOf(field);
    const rows = new Set<number>();
    let row = -1;
    for (const tick of ticks.filter((at) => at >= startTick && at < endTick)) {
      while (row + 1 < lines.length && lines[row + 1].tick <= tick) row++;
      if (row >= 0) rows.add(row);
    }
    return [...rows];
  }

  private note(tick: number): void {
    const clockTicks = this.video.runs[0].format.clock.periodTicks;
    if (Math.abs(tick - (this.breachTicks.at(-1) ?? -Infinity)) > 16 * clockTicks)
      this.breachTicks.push(tick);
  }
}
