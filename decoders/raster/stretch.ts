/** Everything measured on consecutive fields that share a mode and the panel's settings. */
import type { CodeFaultKind, Field, Line } from '../buses/pixel/field.ts';
import { MAYBE_EARLIER, MAYBE_LATER } from '../buses/pixel/latched.ts';
import { Tally } from '../measure/tally.ts';
import type { ByteOrder, Parity } from '../model/video.ts';
import type { Scene } from '../modes/mode-detector.ts';
import { activeSize, byteOrderOf, coveredColumns } from '../modes/windows.ts';
import { sizeOf } from '../pictures/placement.ts';
import { Axis } from './axis.ts';

/** A scene without its words and lines, which is all that needs keeping of it. */
export type Traits = Omit<Scene, 'field' | 'picture' | 'covered' | 'state'> & {
  readonly byteOrder: ByteOrder;
};

export class FieldTallies {
  readonly period = new Tally();
  readonly picture = new Axis();
}

export class Stretch {
  readonly startTick: number;
  /** Of its first complete field with a picture, or failing that its first. */
  scene: Traits;
  completeFields = 0;
  /** Fields in which the bus never rested. */
  junkFields = 0;
  hasMarks = false;
  /** Neither data nor DE is there to show where the picture is. */
  isUnprobed = true;

  readonly lineClocks = new Tally();
  readonly lineTicks = new Tally();
  readonly hsyncClocks = new Tally();
  readonly columns = new Axis();
  /** Over the lines of usual length in which the clock never paused. */
  readonly steady = { clocks: 0, ticks: 0, spans: 0 };

  readonly fields: Record<Parity, FieldTallies> = {
    odd: new FieldTallies(),
    even: new FieldTallies(),
  };
  readonly fieldClocks = new Tally();
  readonly fieldTicks = new Tally();
  readonly frameLines = new Tally();
  readonly vsyncClocks = new Tally();
  readonly vsyncTicks = new Tally();
  /** Slack 1 marks a fault in a field that has doubtful words. */
  readonly codeFaults = new Map<CodeFaultKind, Tally>();

  private isSettledOnScene = false;
  private firstOfFrame: { readonly lines: number; readonly tick: number } | null = null;

  constructor(scene: Scene) {
    this.startTick = scene.field.startTick;
    this.scene = traitsOf(scene);
  }

  get active(): ReturnType<typeof activeSize> {
    return activeSize(this.scene);
  }

  accepts({ run, candidate, expectation, isSettled }: Scene): boolean {
    const own = this.scene;
    return (
      run === own.run &&
      candidate?.mode.id === own.candidate?.mode.id &&
      candidate?.standard === own.candidate?.standard &&
      expectation?.key === own.expectation?.key &&
      isSettled === own.isSettled
    );
  }

  add(scene: Scene): void {
    const { field, picture } = scene;
    if (field.complete && !this.isSettledOnScene) {
      this.scene = traitsOf(scene);
      this.isSettledOnScene = picture.evidence !== 'blank';
    }
    this.isUnprobed &&= picture.evidence === 'unprobed';
    this.hasMarks ||= picture.evidence === 'marks';
    this.addLines(field.lines, picture.lineClocks);
    this.addPeriod(field);
    this.addCodeFaults(field);
    if (field.complete) this.completeFields++;
    if (picture.evidence === 'junk' || neverRests(scene)) this.junkFields++;
    else this.addPicture(scene);
  }

  private addLines(lines: readonly Line[], usualClocks: number | null): void {
    let isInSpan = false;
    const isGated = this.scene.run.format.clock.kind === 'gated';
    for (const { period, sync, tick } of lines) {
      // The pause is a finding of its own, and leaves the line's counts meaningless.
      if (period?.paused && (!isGated || period.clocks === 0)) {
        isInSpan = false;
        continue;
      }
      if (sync) this.hsyncClocks.add(sync.clocks, tick, sync.slack);
      if (!period) continue;
      this.lineClocks.add(period.clocks, tick, period.slack);
      this.lineTicks.add(period.ticks, tick);
      const isSteady = !period.paused && period.clocks === usualClocks && period.slack === 0;
      if (isSteady) {
        this.steady.clocks += period.clocks;
        this.steady.ticks += period.ticks;
        if (!isInSpan) this.steady.spans++;
      }
      isInSpan = isSteady;
    }
  }

  private addPeriod({ period, sync, parity, startTick }: Field): void {
    if (sync) {
      this.vsyncClocks.add(sync.clocks, startTick, sync.slack);
      this.vsyncTicks.add(sync.ticks, startTick);
    }
    const first = this.firstOfFrame;
    this.firstOfFrame = null;
    if (!period) return;
    this.fieldClocks.add(period.clocks, startTick);
    this.fieldTicks.add(period.ticks, startTick);
    if (period.lines === null) return;
    this.fields[parity].period.add(period.lines, startTick);
    if (parity === 'odd') this.firstOfFrame = { lines: period.lines, tick: startTick };
    else if (first) this.frameLines.add(first.lines + period.lines, first.tick);
  }

  private addPicture(scene: Scene): void {
    const { field, picture } = scene;
    const isMarked = picture.evidence === 'marks';
    for (const extent of picture.lines) {
      if (isMarked) this.columns.addMarked(extent, extent.line.tick, extent.slack);
      else this.columns.addSeen(extent, extent.line.tick);
    }
    const columns = coveredColumns(scene);
    if (columns && !isMarked)
      this.columns.addPicture(columns, picture.lines[0].line.tick, this.active.clocks);
    if (!field.complete || !picture.rows) return;
    const rows = this.fields[field.parity].picture;
    if (isMarked) {
      rows.addMarked(picture.rows, field.startTick, 0);
    } else if (fillsVerticalBlanking(scene)) {
      this.junkFields++;
    } else {
      rows.addSeen(picture.rows, field.startTick);
      rows.addPicture(picture.rows, field.startTick, this.active.lines);
    }
  }

  private addCodeFaults({ codeFaults, words }: Field): void {
    if (codeFaults.length === 0) return;
    const slack = Number(words.some((word) => word & (MAYBE_EARLIER | MAYBE_LATER)));
    for (const { kind, tick } of codeFaults) {
      const tally = this.codeFaults.get(kind) ?? new Tally();
      this.codeFaults.set(kind, tally);
      tally.add(0, tick, slack);
    }
  }
}

function traitsOf(scene: Scene): Traits {
  const { run, seen, candidate, programmed, isModeSeen, fits, encoding, expectation, isSettled } =
    scene;
  return {
    run,
    seen,
    candidate,
    programmed,
    isModeSeen,
    fits,
    encoding,
    expectation,
    isSettled,
    byteOrder: byteOrderOf(scene),
  };
}

/** Data that outgrows the window and runs on to the sync is a bus left undriven or held, not picture. */
function neverRests(scene: Scene): boolean {
  const { evidence, columns, lineClocks } = scene.picture;
  const { clocks } = activeSize(scene);
  if (evidence !== 'data' || !columns || lineClocks === null) return false;
  if (clocks === null) return columns.end - columns.start > 0.98 * lineClocks;
  const syncClocks = scene.picture.lines[0].line.sync?.clocks ?? 0;
  return (
    columns.end - columns.start > clocks &&
    (columns.end >= lineClocks - 1 || columns.start <= syncClocks + 1)
  );
}

/** Some hosts repeat a line all through vertical blanking. */
function fillsVerticalBlanking(scene: Scene): boolean {
  const [height, { length }] = [sizeOf(scene.picture.rows), scene.field.lines];
  return height === length && length > (activeSize(scene).lines ?? Infinity);
}

export function isInterlaced({ fields }: Stretch): boolean {
  const period = fields.odd.period.usual ?? fields.even.period.usual;
  return period !== null && !Number.isInteger(period);
}
