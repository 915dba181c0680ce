/** The frames of a capture in order: lists each one, and hands its pixels to whoever wants them. */
import type { Image } from '../model/frame.ts';
import type { DecodedField } from '../modes/mode-detector.ts';
import type { AnalyzeOptions } from '../options/options.ts';
import type { FrameSummary } from '../report/report.ts';
import { panelView, type ViewOptions, wireView, woven } from './views.ts';

type Entry = FrameSummary & { readonly image: Image | null };

export class FrameSequence {
  readonly frames: FrameSummary[] = [];
  /** An odd field that waits for its even one. */
  private odd: Entry | null = null;
  private isInterlaced = false;

  constructor(
    private readonly options: Pick<AnalyzeOptions, 'view' | 'weave' | 'onFrame'> & ViewOptions,
    private readonly tickNs: number | null,
  ) {}

  async add(field: DecodedField, number: number): Promise<void> {
    const { options, tickNs } = this;
    const { parity, period, startTick, folded } = field;
    if (period?.lines != null) this.isInterlaced = !Number.isInteger(period.lines);
    const view = (options.view === 'panel' ? panelView : wireView)(field, options);
    if (!view) return this.finish();
    const complete = field.complete && view.seenShare === 1;
    const entry: Entry = {
      width: view.width,
      height: view.height,
      complete,
      field: number,
      parity: this.isInterlaced || field.format.framing === 'embedded' ? parity : null,
      timeNs: tickNs === null ? null : Math.round(startTick * tickNs),
      ...(folded && {
        folded: { fields: folded.fields, seenShare: Math.floor(view.seenShare * 1e5) / 1e5 },
      }),
      image: options.onFrame ? view.paint() : null,
    };
    const { odd } = this;
    if (odd && complete && entry.parity === 'even' && odd.width === entry.width) {
      const image = odd.image && entry.image && woven(odd.image, entry.image);
      this.odd = { ...odd, height: odd.height + entry.height, parity: null, image };
      return this.finish();
    }
    await this.finish();
    if (options.weave && complete && entry.parity === 'odd') this.odd = entry;
    else await this.emit(entry);
  }

  /** Lets go of a field that waits. */
  async finish(): Promise<void> {
    const { odd } = this;
    this.odd = null;
    if (odd) await this.emit(odd);
  }

  private async emit({ image, ...summary }: Entry): Promise<void> {
    const index = this.frames.length;
    const file =
      image && (await this.options.onFrame?.({ ...image, index, complete: summary.complete }));
    this.frames.push(typeof file === 'string' ? { file, ...summary } : summary);
  }
}
