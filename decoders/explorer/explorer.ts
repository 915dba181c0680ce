/** Analyzes a capture, and keeps what it takes to show any place in it at once. */
import type { Capture, Span } from '../../captures/capture.ts';
import { ChannelIndex } from '../../captures/ranges/channel-index.ts';
import { touching } from '../../captures/ranges/spans.ts';
import type { Spool } from '../../captures/ranges/spool.ts';
import { type Analysis, analysisOf } from '../analyze.ts';
import type { Role } from '../buses/roles.ts';
import { viewOptionsOf } from '../frames/views.ts';
import type { AnalyzeOptions } from '../options/options.ts';
import type { FrameSummary } from '../report/report.ts';
import { type Setup, setUp } from '../setup.ts';
import { selectionOf, type Slot, slotsOf } from './channel-groups.ts';
import { FieldStore, type StoredField } from './field-store.ts';
import { memoryPicturesOf } from './memory-picture.ts';
import type { TracedPicture } from './model.ts';
import { RasterClocks, showsEachEdge } from './raster-clocks.ts';
import { RasterPicture } from './raster-picture.ts';
import { type Strobe, strobesOf } from './strobes.ts';
import { WordLog } from './word-log.ts';

export interface Explorer extends Analysis {
  readonly setup: Setup;
  readonly slots: readonly Slot[];
  /** The first group of channels, which has the buses. */
  readonly channels: ChannelIndex;
  /** Any other is read when it is first asked for. */
  readonly group: (number: number) => Promise<ChannelIndex>;
  readonly strobes: readonly Strobe[];
  readonly raster: RasterClocks;
  readonly words: WordLog;
  /** One for each of the report's frames. */
  readonly pictures: readonly TracedPicture[];
}

export type Stage = 'analyzing' | 'drawing' | 'indexing';

/** With these, a screen of ten seconds at 200 MS/s never reads over 2.5 MB of samples. */
const BINS = { buses: 1 << 22, others: 1 << 17 };
/** Two latching edges are never nearer than this share of their usual distance, however sampled. */
const PART_OF_A_CLOCK = 0.6;

/** The capture and the spool must stay open for as long as it is used. */
export async function explore(
  opened: Capture,
  options: AnalyzeOptions,
  spool: Spool,
  onProgress: (stage: Stage, done: number) => void = () => undefined,
): Promise<Explorer> {
  const during = (stage: Stage) => (done: number) => {
    onProgress(stage, done);
  };
  const setup = await setUp(opened, { ...options, onProgress: during('analyzing') });
  const { capture, signals } = setup;
  const fields = new FieldStore(spool, viewOptionsOf(setup.options, signals.wiring));
  const words = new WordLog(spool);
  const analysis = await analysisOf(setup, {
    onField: fields.add.bind(fields),
    onWords: words.add.bind(words),
  });
  words.endPage();
  const { memory, video } = analysis.measured;
  const fromMemory = memory?.extent
    ? await memoryPicturesOf(setup, { memory, words, spool }, during('drawing'))
    : [];

  const slots = slotsOf(capture.channels, signals.wiring);
  const strobes = strobesOf(setup, analysis, slots);
  const channels = await ChannelIndex.of(capture, selectionOf(slots, 0), spool, {
    ...setup.window,
    mostBins: BINS.buses,
    clockPin: countedOf(strobes)?.pin,
    onProgress: during('indexing'),
  });
  const groups = [Promise.resolve(channels)];
  const group = (number: number): Promise<ChannelIndex> =>
    (groups[number] ??= ChannelIndex.of(capture, selectionOf(slots, number), spool, {
      ...setup.window,
      mostBins: BINS.others,
    }));

  const raster = new RasterClocks(fields, channels, video.lines);
  const fromRaster = analysis.report.frames
    .filter((frame) => !frame.memory)
    .map((frame) => new RasterPicture(fieldsOf(frame, fields, setup), raster));
  const pictures = [...fromRaster, ...fromMemory];
  return { ...analysis, setup, slots, channels, group, strobes, raster, words, pictures };
}

/** A woven frame is higher than its first field. */
function fieldsOf(
  { field, height }: FrameSummary,
  { fields }: FieldStore,
  { options }: Setup,
): StoredField[] {
  const isWoven = height !== fields[field].crops[options.view ?? 'wire']?.window.height;
  return fields.slice(field, field + (isWoven ? 2 : 1));
}

/** The clock that a length is told in. */
function countedOf(strobes: readonly Strobe[]): Strobe | undefined {
  return strobes.find(({ stretches }) => stretches.length > 0);
}

export interface ClockCount {
  readonly role: Role;
  readonly clocks: number;
  /** They are edges that were counted, and not a length divided by the period. */
  readonly isCounted: boolean;
}

/** The latching edges after `tick`, up to `endTick` and at it. Null where there is no clock. */
export async function clocksIn(explorer: Explorer, span: Span): Promise<ClockCount | null> {
  const format = touching(explorer.raster.store.fields, span).at(0)?.format;
  if (format && format.clock.kind !== 'absent' && !showsEachEdge(format)) {
    const clocks = (span.endTick - span.tick) / format.clock.periodTicks;
    return { role: 'dclk', clocks, isCounted: format.clock.kind === 'implicit' };
  }
  const strobe = countedOf(explorer.strobes);
  if (!strobe) return null;
  // A setup time ends on a latching edge, but is not a clock long.
  const share = (span.endTick - span.tick) / strobe.periodTicks;
  if (share < PART_OF_A_CLOCK) return { role: strobe.role, clocks: share, isCounted: false };
  const { edge } = touching(strobe.stretches, span).at(0) ?? strobe.stretches[0];
  const from = await explorer.channels.clockAt(span.tick);
  const to = await explorer.channels.clockAt(span.endTick);
  const nextLatches = from.isHigh !== (edge === 'rising');
  const clocks = Math.floor((to.edges - from.edges + Number(nextLatches)) / 2);
  return { role: strobe.role, clocks, isCounted: true };
}
