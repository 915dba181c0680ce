/** Every line of a kept frame that a finding applies to; the findings themselves keep only a few. */
import type { Span, TransitionBlock } from '../../captures/capture.ts';
import { type Lane, PIN, PIXEL_BUS } from '../buses/pixel/layout.ts';
import { clockLevelAfter, type WireFormat } from '../buses/pixel/wire-format.ts';
import type { BusDecoder } from '../buses/read-buses.ts';
import type { Analyzer } from '../checks/analyzer.ts';
import type { Finding } from '../checks/finding.ts';
import { scopeOf } from '../checks/ids.ts';
import { tooNearTicks } from '../checks/setup-hold.ts';
import type { DecodedField } from '../modes/mode-detector.ts';
import { panelWindow } from '../modes/windows.ts';

/** One mark in so many clocks is enough to find every line. */
const CLOCKS_A_MARK = 16;

export class FaultyLines implements BusDecoder {
  readonly layout = PIXEL_BUS;
  private readonly broken: Finding[];
  /** The pins that break one side's limit, and when they and the clock last changed. */
  private readonly breaches: {
    side: string;
    pins: number;
    least: number;
    latch: number;
    change: number;
  }[];
  private readonly breachTicks: number[] = [];

  constructor(
    findings: readonly Finding[],
    private readonly fields: readonly Span[],
    private readonly format: WireFormat | undefined,
    analyzer: Analyzer,
  ) {
    this.broken = findings.filter(({ status }) => status === 'fail' || status === 'warn');
    this.breaches = this.broken.flatMap(({ side, row, signals }) => {
      if (!side || !row) return [];
      const pins = signals.reduce((mask, role) => mask | PIXEL_BUS[role as Lane], 0);
      return {
        side,
        pins,
        least: tooNearTicks(row, analyzer),
        latch: -Infinity,
        change: -Infinity,
      };
    });
  }

  push({ before, count, ticks, levels, startTick, endTick }: TransitionBlock): void {
    const clock = this.format?.clock;
    if (!clock || !('edge' in clock) || this.format.recovery) return;
    if (!this.fields.some((field) => field.tick < endTick && startTick < field.endTick)) return;
    const latchLevel = clockLevelAfter(clock.edge);
    for (const breach of this.breaches) {
      const { side, pins, least } = breach;
      let { latch, change } = breach;
      for (let i = 0, previous = before; i < count; previous = levels[i++]) {
        const changed = levels[i] ^ previous;
        const latches = (changed & PIN.dclk) !== 0 && (levels[i] & PIN.dclk) === latchLevel;
        if (latches) latch = ticks[i];
        if (changed & pins) change = ticks[i];
        const isNew = side === 'setup' ? latches : (changed & pins) !== 0;
        if (isNew && Math.abs(latch - change) < least) this.mark(change, clock.periodTicks);
      }
      Object.assign(breach, { latch, change });
    }
  }

  of(field: DecodedField): number[] {
    const { picture, expectation, lines, startTick, endTick } = field;
    const has = (id: string): boolean => this.broken.some((check) => check.id === id);
    const window = expectation && has('h.back_porch') ? panelWindow(field, expectation) : null;
    const outside = picture.lines.filter(
      ({ start, end }) => window && (start < window.x || end > window.x + window.width),
    );
    const ticks = [
      ...this.breachTicks,
      ...field.codeFaults.map(({ tick }) => tick),
      ...outside.map(({ line }) => line.tick),
      ...lines.flatMap(({ period, tick }) =>
        has('h.period') &&
        period &&
        Math.abs(period.clocks - (picture.lineClocks ?? 0)) > period.slack
          ? tick
          : [],
      ),
      ...this.broken.flatMap(({ id, places }) =>
        ['clock', 'line'].includes(scopeOf(id)) ? places.map(({ tick }) => tick) : [],
      ),
    ].sort((a, b) => a - b);

    const rows = new Set<number>();
    let row = -1;
    for (const tick of ticks.filter((at) => at >= startTick && at < endTick)) {
      while (row + 1 < lines.length && lines[row + 1].tick <= tick) row++;
      if (row >= 0) rows.add(row);
    }
    return [...rows];
  }

  private mark(tick: number, clockTicks: number): void {
    if (Math.abs(tick - (this.breachTicks.at(-1) ?? -Infinity)) > CLOCKS_A_MARK * clockTicks)
      this.breachTicks.push(tick);
  }
}
