/**
 * Every field of an analysis, to be had again at once. Its words are kept on disk, not latched anew:
 * a fold, or a word that the recovered clock decided, depends on far more than its own field.
 */
import type { Span } from '../../captures/capture.ts';
import type { Spool, Stored, StoredColumns } from '../../captures/ranges/spool.ts';
import { UNSEEN } from '../buses/pixel/doubts.ts';
import { CUT_OFF, type Field, type Line } from '../buses/pixel/field.ts';
import { DATA_PINS } from '../buses/pixel/layout.ts';
import {
  type Crop,
  panelCrop,
  rasterCrop,
  viewOf,
  type ViewOptions,
  wireCrop,
} from '../frames/views.ts';
import type { Image } from '../model/frame.ts';
import type { DecodedField } from '../modes/mode-detector.ts';
import { panelWindow } from '../modes/windows.ts';
import type { Rectangle } from '../report/report.ts';
import type { View } from './model.ts';
import { Recent } from './recent.ts';

export interface StoredField extends Span, Pick<Field, 'format' | 'firstClock' | 'folded'> {
  readonly number: number;
  readonly crops: Readonly<Record<View, Crop | null>>;
  /** Where the panel looks for the picture, in clocks and lines. */
  readonly expectedWindow: Rectangle | null;
  readonly lines: StoredColumns;
  readonly words: Stored & { readonly areBytes: boolean };
}

const UNMARKED = -1;
/** An interlaced picture repeats in every second field. */
const FIELDS_COMPARED = 2;
/** Those of a woven frame, and of the frame before it. */
export const FIELDS_HELD = 4;

export class FieldStore {
  readonly fields: StoredField[] = [];
  private readonly loaded = new Recent<StoredField, Field>(FIELDS_HELD);
  private readonly words = new Recent<StoredField['words'], Int32Array>(FIELDS_HELD);
  private readonly painted = new Recent<Crop, Image>(FIELDS_HELD);
  private latest: { bytes: Uint8Array; stored: StoredField['words'] }[] = [];

  constructor(
    private readonly spool: Spool,
    private readonly options: ViewOptions,
  ) {}

  /** The data bits that have a channel. */
  get lanes(): number {
    return this.options.lanes;
  }

  add(field: DecodedField, number: number): void {
    const { format, firstClock, folded, lines, expectation } = field;
    const wire = wireCrop(field, this.options);
    const panel = panelCrop(field, this.options);
    const columns = [
      lines.map(({ tick }) => tick),
      lines.map(({ clock }) => clock),
      lines.map(({ clocks }) => clocks),
      lines.map(({ window }) => window?.start ?? UNMARKED),
    ];
    this.fields.push({
      ...{ number, tick: field.startTick, endTick: field.endTick, format, firstClock, folded },
      crops: { wire, panel, raster: wire && rasterCrop(field, wire.window, this.options) },
      expectedWindow: expectation && panelWindow(field, expectation),
      lines: this.spool.addColumns(columns, lines.length),
      words: this.addWords(field),
    });
  }

  /** Only what it takes to find and to draw their words. */
  linesOf({ lines }: StoredField): Line[] {
    const [ticks, clocks, lengths, starts] = this.spool.readColumns(lines);
    return Array.from(ticks, (tick, row) => {
      const start = starts[row];
      const window = start === UNMARKED ? null : { start, end: start, slack: null };
      const unkept = { doubt: 0, period: null, sync: null };
      return { tick, clock: clocks[row], clocks: lengths[row], window, ...unkept };
    });
  }

  load(stored: StoredField): Field {
    return this.loaded.get(stored, () => {
      const words = this.words.get(stored.words, () => {
        const bytes = this.spool.read(stored.words);
        return stored.words.areBytes ? new Int32Array(bytes) : new Int32Array(bytes.buffer);
      });
      return { ...CUT_OFF, ...stored, startTick: stored.tick, lines: this.linesOf(stored), words };
    });
  }

  paint(stored: StoredField, crop: Crop): Image {
    return this.painted.get(crop, () => viewOf(this.load(stored), crop).paint());
  }

  /** A still picture is stored once. */
  private addWords({ words, folded }: Field): StoredField['words'] {
    const areBytes = this.options.lanes <= 0xff && folded?.isWhole !== false;
    const bytes = areBytes ? new Uint8Array(words) : new Uint8Array(withoutDoubts(words).buffer);
    const same = this.latest.find(
      (other) => other.stored.areBytes === areBytes && Buffer.compare(other.bytes, bytes) === 0,
    );
    if (same) return same.stored;
    const stored = { ...this.spool.add(bytes), areBytes };
    this.latest = [{ bytes, stored }, ...this.latest].slice(0, FIELDS_COMPARED);
    return stored;
  }
}

function withoutDoubts(words: Int32Array): Int32Array<ArrayBuffer> {
  const kept = new Int32Array(words.length);
  for (let i = 0; i < words.length; i++) kept[i] = words[i] & (DATA_PINS | UNSEEN);
  return kept;
}
