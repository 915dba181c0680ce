/** Tallies fields into a stretch, for as long as they share its mode. */
import { MAYBE_EARLIER, MAYBE_LATER, UNSEEN } from '../buses/pixel/doubts.ts';
import type { Field, Line } from '../buses/pixel/field.ts';
import { Tally } from '../measure/tally.ts';
import type { DecodedField, VideoMode } from '../modes/mode-detector.ts';
import { activeSize, byteOrderOf, coveredColumns } from '../modes/windows.ts';
import { trailingLanes } from '../pictures/picture-extent.ts';
import { sizeOf } from '../pictures/placement.ts';
import { type Stretch, StretchTallies } from './stretch.ts';

/** Data on more than this share of a line leaves no room for a sync and two porches. */
const WIDEST_PICTURE = 0.98;

export class StretchMeter {
  readonly stretch: Stretch;
  private hasShownMode = false;
  private firstOfFrame: { readonly lines: number; readonly tick: number } | null = null;

  constructor(field: DecodedField) {
    this.stretch = Object.assign(
      new StretchTallies(),
      { startTick: field.startTick },
      modeOf(field),
    );
  }

  accepts({ format, candidate, expectation, isSettled }: DecodedField): boolean {
    const own = this.stretch;
    return (
      format === own.format &&
      candidate?.mode.id === own.candidate?.mode.id &&
      candidate?.standard === own.candidate?.standard &&
      expectation?.key === own.expectation?.key &&
      isSettled === own.isSettled
    );
  }

  add(field: DecodedField): void {
    const { picture } = field;
    if (field.complete && !this.hasShownMode) {
      Object.assign(this.stretch, modeOf(field));
      this.hasShownMode = picture.evidence !== 'blank';
    }
    this.stretch.isUnprobed &&= picture.evidence === 'unprobed';
    this.stretch.hasMarks ||= picture.evidence === 'marks';
    this.addLines(field.lines, picture.lineClocks);
    this.addPeriod(field);
    this.addCodeFaults(field);
    if (field.complete) this.stretch.fields++;
    if (picture.evidence === 'junk' || neverRests(field)) this.stretch.junkFields++;
    else this.addPicture(field);
  }

  private addLines(lines: readonly Line[], usualClocks: number | null): void {
    let isInSpan = false;
    const isGated = this.stretch.format.clock.kind === 'gated';
    for (const { period, sync, tick } of lines) {
      // The pause is a finding of its own, and leaves the line's counts meaningless.
      if (period?.paused && (!isGated || period.clocks === 0)) {
        isInSpan = false;
        continue;
      }
      if (sync) this.stretch.hsyncClocks.add(sync.clocks, tick, sync.slack);
      if (!period) continue;
      this.stretch.lineClocks.add(period.clocks, tick, period.slack);
      this.stretch.lineTicks.add(period.ticks, tick);
      const isSteady = !period.paused && period.clocks === usualClocks && period.slack === 0;
      if (isSteady) {
        this.stretch.steady.clocks += period.clocks;
        this.stretch.steady.ticks += period.ticks;
        if (!isInSpan) this.stretch.steady.spans++;
      }
      isInSpan = isSteady;
    }
  }

  private addPeriod({ period, sync, parity, startTick }: Field): void {
    if (sync) {
      this.stretch.vsyncClocks.add(sync.clocks, startTick, sync.slack);
      this.stretch.vsyncTicks.add(sync.ticks, startTick);
    }
    const first = this.firstOfFrame;
    this.firstOfFrame = null;
    if (!period) return;
    this.stretch.fieldClocks.add(period.clocks, startTick);
    this.stretch.fieldTicks.add(period.ticks, startTick);
    if (period.lines === null) return;
    this.stretch.byParity[parity].period.add(period.lines, startTick);
    if (parity === 'odd') this.firstOfFrame = { lines: period.lines, tick: startTick };
    else if (first) this.stretch.frameLines.add(first.lines + period.lines, first.tick);
  }

  private addPicture(field: DecodedField): void {
    const { picture } = field;
    const isMarked = picture.evidence === 'marks';
    for (const extent of picture.lines) {
      if (isMarked) this.stretch.columns.addMarked(extent, extent.line.tick, extent.slack);
      else this.stretch.columns.addSeen(extent, extent.line.tick);
    }
    this.stretch.trailingLanes |= trailingLanes(field, this.stretch.active.clocks);
    if (picture.mayStartSooner && field.complete) this.stretch.columns.mayStartSooner = true;
    const columns = coveredColumns(field);
    if (columns && !isMarked)
      this.stretch.columns.addPicture(
        columns,
        picture.lines[0].line.tick,
        this.stretch.active.clocks,
      );
    if (!field.complete || !picture.rows) return;
    const rows = this.stretch.byParity[field.parity].picture;
    if (isMarked) {
      rows.addMarked(picture.rows, field.startTick, 0);
    } else if (fillsVerticalBlanking(field)) {
      this.stretch.junkFields++;
    } else {
      rows.addSeen(picture.rows, field.startTick);
      rows.addPicture(picture.rows, field.startTick, this.stretch.active.lines);
    }
  }

  private addCodeFaults({ codeFaults, words }: Field): void {
    if (codeFaults.length === 0) return;
    const slack = Number(words.some((word) => word & (MAYBE_EARLIER | MAYBE_LATER | UNSEEN)));
    for (const { kind, tick } of codeFaults) {
      const tally = this.stretch.codeFaults.get(kind) ?? new Tally();
      this.stretch.codeFaults.set(kind, tally);
      tally.add(0, tick, slack);
    }
  }
}

/** What is kept of a field once its words and lines are gone. */
function modeOf(field: DecodedField): VideoMode & Pick<Stretch, 'byteOrder' | 'active'> {
  const { format, seen, encoding, expectation, asked, isSettled } = field;
  const { candidate, programmed, isModeSeen, fits } = field;
  const decision = { candidate, programmed, isModeSeen, fits };
  const [byteOrder, active] = [byteOrderOf(field), activeSize(field)];
  return { ...decision, format, seen, encoding, expectation, asked, isSettled, byteOrder, active };
}

/** Data that outgrows the window and runs on to the sync is a bus left undriven, not picture. */
function neverRests(field: DecodedField): boolean {
  const { evidence, columns, lineClocks } = field.picture;
  const { clocks } = activeSize(field);
  if (evidence !== 'data' || !columns || lineClocks === null) return false;
  if (clocks === null) return columns.end - columns.start > WIDEST_PICTURE * lineClocks;
  const syncClocks = field.picture.lines[0].line.sync?.clocks ?? 0;
  return (
    columns.end - columns.start > clocks &&
    (columns.end >= lineClocks - 1 || columns.start <= syncClocks + 1)
  );
}

/** Some hosts repeat a line all through vertical blanking. */
function fillsVerticalBlanking(field: DecodedField): boolean {
  const [height, { length }] = [sizeOf(field.picture.rows), field.lines];
  return height === length && length > (activeSize(field).lines ?? Infinity);
}
