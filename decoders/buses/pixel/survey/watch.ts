/** Whether the wire still keeps to its format. One line tells that, at a fraction of a survey's cost. */
import { countBefore, sliceOf } from '../../../../captures/blocks/time-window.ts';
import type { TransitionBlock } from '../../../../captures/capture.ts';
import { preamblesIn, readCode } from '../framing/bt656-codes.ts';
import type { SyncRole } from '../latched.ts';
import { DATA_PINS, PIN } from '../layout.ts';
import {
  differs,
  isUndersampled,
  reliesOnLineLength,
  SAME_WITHIN,
  type WireFormat,
} from '../wire-format.ts';
import { surveyClock } from './clock.ts';
import { edgeOf, latchedWords, type Probes, type WireHints } from './survey.ts';

/** Where no pin marks lines, this many clocks stand in for one: more than a line of BT.656. */
const UNMARKED_LINE_CLOCKS = 2048;
/** DE has the other polarity if the data changes this many times as often outside it as within. */
const MOSTLY_OUTSIDE = 4;
/** Wherever a block ends, its last two lines hold a whole one. */
const LINES_LOOKED_AT = 2.1;

export class FormatWatch {
  readonly hints: WireHints;
  private readonly lineRole: SyncRole | null;

  constructor(
    readonly format: WireFormat,
    private readonly probes: Probes,
    hints: WireHints,
  ) {
    const { clock, active } = format;
    // The edge in use is kept until the data clearly suits the other.
    const isFree = 'edge' in clock && !hints.edge?.firm;
    this.hints = isFree ? { ...hints, edge: { value: clock.edge, firm: false } } : hints;
    this.lineRole = active.hsync ? 'hsync' : format.framing === 'de' ? 'de' : null;
  }

  /** So much of a block's end holds a whole line, and some to spare. */
  get lastLinesTicks(): number {
    const lineTicks = this.lineRole ? this.format.lineTicks : null;
    return Math.ceil(LINES_LOOKED_AT * (lineTicks ?? this.unmarkedLineTicks()));
  }

  /** The index at which the last line that keeps to the format ends; 0 if none does. */
  keptUpTo(block: TransitionBlock): number {
    for (let end = this.lineBefore(block, block.count); end > 0;) {
      const start = this.lineBefore(block, end);
      const line = sliceOf(block, Math.max(0, start), end);
      // A line may lie within a VSYNC pulse, but then the pulse ends.
      const hasVsyncTurned =
        this.isMostlyActive(line, 'vsync') && this.isMostlyActive(sliceOf(block, end), 'vsync');
      if (start >= 0 && !hasVsyncTurned && this.fits(line)) return end;
      end = start;
    }
    return 0;
  }

  /** The index at which the block's first line ends, or the block does. */
  firstLineEnd(block: TransitionBlock): number {
    if (!this.lineRole) return countBefore(block, block.startTick + this.unmarkedLineTicks());
    return this.nextPulse(block, this.lineRole, 1);
  }

  /** The index of the first leading edge from `from` on, or the block's count. */
  nextPulse(block: TransitionBlock, role: SyncRole, from: number): number {
    return this.leadingFrom(block, role, from, 1);
  }

  /** In all but VSYNC, of which one line tells too little. */
  fits(line: TransitionBlock): boolean {
    const { format } = this;
    const ticks = line.endTick - line.startTick;
    return (
      !(
        reliesOnLineLength(format) && differs(ticks, format.lineTicks ?? ticks, SAME_WITHIN.line)
      ) &&
      !this.isMostlyActive(line, 'hsync') &&
      this.fitsDe(line) &&
      this.fitsClock(line) &&
      this.fitsCodes(line)
    );
  }

  private fitsClock(line: TransitionBlock): boolean {
    const { clock } = this.format;
    // Lost edges make every line irregular.
    if (isUndersampled(this.format, this.probes.timeBase)) return true;
    const seen = this.probes.pins & PIN.dclk ? surveyClock(line) : null;
    if (!('edge' in clock)) return seen === null;
    if (!seen) return clock.kind === 'gated';
    const rounding = (seen.pauses + 1) / (seen.cycles * seen.periodTicks);
    return (
      (seen.isRegular || clock.kind === 'gated') &&
      !differs(seen.periodTicks, clock.periodTicks, SAME_WITHIN[clock.kind] + rounding) &&
      (!seen.clearance || edgeOf(seen, this.probes.timeBase, this.hints) === clock.edge)
    );
  }

  private fitsCodes(line: TransitionBlock): boolean {
    const { clock, framing } = this.format;
    const lanes = this.probes.pins & DATA_PINS;
    if (!('edge' in clock) || (framing !== 'embedded' && this.hints.preferSyncPins)) return true;
    const words = latchedWords(line, clock.edge);
    const codes = preamblesIn(words, lanes).map((at) => readCode(words[at + 3], lanes));
    if (framing === 'embedded') return codes.length > 0;
    const isPair = codes.length === 2 && codes[0].endsActive !== codes[1].endsActive;
    return !isPair || codes.some(({ wrongBits }) => wrongBits > 0);
  }

  private fitsDe({ before, count, levels }: TransitionBlock): boolean {
    if (!(this.probes.pins & PIN.de) || this.format.framing === 'embedded') return true;
    const level = this.activeLevel('de');
    if (level === null) return levels.every((pins) => !((pins ^ before) & PIN.de));
    if (this.lineRole === 'hsync') return (before & PIN.de) !== level;
    let [within, outside] = [1, 0];
    for (let i = 0, previous = before; i < count; previous = levels[i++]) {
      if (!((levels[i] ^ previous) & DATA_PINS)) continue;
      if ((levels[i] & PIN.de) === level) within++;
      else outside++;
    }
    return outside < MOSTLY_OUTSIDE * within;
  }

  private isMostlyActive(line: TransitionBlock, role: SyncRole): boolean {
    const { startTick, endTick } = line;
    const [pin, level] = [PIN[role], this.activeLevel(role)];
    return level !== null && 2 * ticksAt(line, pin, level) > endTick - startTick;
  }

  /** The index at which the line ahead of `end` begins; -1 if that is not in the block. */
  private lineBefore(block: TransitionBlock, end: number): number {
    if (this.lineRole) return this.leadingFrom(block, this.lineRole, end - 1, -1);
    return end > 0 ? countBefore(block, block.ticks[end - 1] - this.unmarkedLineTicks()) - 1 : -1;
  }

  private unmarkedLineTicks(): number {
    return UNMARKED_LINE_CLOCKS * this.format.clock.periodTicks;
  }

  /** The index of the nearest leading edge that way, or the first outside the block. */
  private leadingFrom(
    { before, count, levels }: TransitionBlock,
    role: SyncRole,
    from: number,
    way: 1 | -1,
  ): number {
    const [pin, level] = [PIN[role], this.activeLevel(role) ?? -1];
    let at = from;
    for (; at >= 0 && at < count; at += way)
      if ((levels[at] & pin) === level && ((at > 0 ? levels[at - 1] : before) & pin) !== level)
        break;
    return at;
  }

  private activeLevel(role: SyncRole): number | null {
    const active = this.format.active[role];
    return active && (active === 'high' ? PIN[role] : 0);
  }
}

/** How long a pin is at a level, from the block's first transition on. */
function ticksAt(
  { count, ticks, levels, endTick }: TransitionBlock,
  pin: number,
  level: number,
): number {
  let total = 0;
  for (let i = 0; i < count; i++)
    if ((levels[i] & pin) === level) total += (i + 1 < count ? ticks[i + 1] : endTick) - ticks[i];
  return total;
}
