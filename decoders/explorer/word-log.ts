/** Every word of the control bus, as the analysis read it. Of a register port, each is one bit. */
import type { Span } from '../../captures/capture.ts';
import { countWhile, touching } from '../../captures/ranges/spans.ts';
import type { Spool, StoredColumns } from '../../captures/ranges/spool.ts';
import { DOUBTFUL, type Words } from '../buses/strobe/words.ts';
import type { LatchedWord } from './model.ts';
import { Recent } from './recent.ts';

export interface ControlWord extends LatchedWord {
  readonly value: number;
  readonly isCommand: boolean;
}

interface Page extends Span {
  readonly stored: StoredColumns;
}

/** Small enough for its count to say how busy the bus is at some place. */
const PAGE_WORDS = 1024;
const PAGES_HELD = 16;
/** A command is stored with this bit, in place of the doubt. */
const COMMAND = DOUBTFUL;

export class WordLog {
  /** The stretches of the capture that hold words, in order. */
  readonly pages: Page[] = [];
  private readonly loaded = new Recent<Page, ControlWord[]>(PAGES_HELD);
  private readonly ticks = new Float64Array(PAGE_WORDS);
  private readonly lengths = new Float64Array(PAGE_WORDS);
  private readonly values = new Float64Array(PAGE_WORDS);
  private count = 0;

  constructor(private readonly spool: Spool) {}

  add(words: Words): void {
    const { values, ticks, endTicks } = words;
    words.replay(
      (from, to) => {
        for (let at = from; at < to; at++)
          this.put(values[at] & ~DOUBTFUL, ticks[at], endTicks[at]);
      },
      (event) => {
        if (event.kind === 'command') this.put(event.word | COMMAND, event.tick, event.endTick);
      },
    );
  }

  /** Call it after the last words. */
  endPage(): void {
    const { ticks, lengths, values, count } = this;
    if (count === 0) return;
    const stored = this.spool.addColumns([ticks, lengths, values], count);
    this.pages.push({ tick: ticks[0], endTick: ticks[count - 1] + lengths[count - 1], stored });
    this.count = 0;
  }

  /** Null if there may be many more than `most`. */
  during(span: Span, most: number): ControlWord[] | null {
    const pages = touching(this.pages, span);
    if ((pages.length - 2) * PAGE_WORDS > most) return null;
    return pages.flatMap((page) => touching(this.wordsOf(page), span));
  }

  /** The last few that began by `tick`. */
  upTo(tick: number, count: number): ControlWord[] {
    const end = countWhile(this.pages, (page) => page.tick <= tick);
    const words = this.pages.slice(Math.max(0, end - 2), end).flatMap((page) => this.wordsOf(page));
    const begun = countWhile(words, (word) => word.tick <= tick);
    return words.slice(Math.max(0, begun - count), begun);
  }

  /** The one that is on the bus, or ended less than its own length or its own spacing ago. */
  at(tick: number): ControlWord | null {
    const words = this.upTo(tick, 2);
    const word = words.at(-1);
    if (!word) return null;
    const length = word.endTick - word.tick || word.tick - words[0].tick;
    return tick <= word.endTick + length ? word : null;
  }

  private put(value: number, tick: number, endTick: number): void {
    const at = this.count++;
    this.ticks[at] = tick;
    this.lengths[at] = endTick - tick;
    this.values[at] = value;
    if (this.count === PAGE_WORDS) this.endPage();
  }

  private wordsOf(page: Page): ControlWord[] {
    return this.loaded.get(page, () => {
      const [ticks, lengths, values] = this.spool.readColumns(page.stored);
      return Array.from(ticks, (tick, at) => ({
        tick,
        endTick: tick + lengths[at],
        value: values[at] & ~COMMAND,
        isCommand: (values[at] & COMMAND) !== 0,
      }));
    });
  }
}
