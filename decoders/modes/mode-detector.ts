/** Decides what each field means: its mode, its encoding, and what the panel expects of it. */
import type { Extent, Field } from '../buses/pixel/field.ts';
import { DATA_PINS } from '../buses/pixel/layout.ts';
import type { Probes } from '../buses/pixel/survey/survey.ts';
import type { WireFormat } from '../buses/pixel/wire-format.ts';
import type { HostTiming } from '../hosts/timing/host-timing.ts';
import { askedOnBus, type AskedTiming } from '../hosts/timing/on-the-wire.ts';
import { type PanelTimeline, type RegisterState, statesDuring } from '../model/timeline.ts';
import type { Encoding } from '../model/video.ts';
import type { AnalyzeOptions } from '../options/options.ts';
import { type Expectation, expectationOf } from '../panels/expectation.ts';
import type { Panel } from '../panels/panel.ts';
import { withHeldWord } from '../pictures/held-word.ts';
import { findPicture, type PictureExtent } from '../pictures/picture-extent.ts';
import { pixelGroup } from '../pictures/pixels.ts';
import { union } from '../pictures/placement.ts';
import {
  decideAlone,
  decideForPanel,
  type ModeDecision,
  type ModeEvidence,
} from './mode-decision.ts';
import { type Candidate, type Observation, rank } from './mode-scores.ts';
import { observe } from './observation.ts';

/** How a field is to be read, and what the panel expects of it. */
export interface VideoMode extends ModeDecision {
  readonly format: WireFormat;
  readonly seen: Observation;
  readonly encoding: Encoding;
  readonly expectation: Expectation | null;
  /** What `--expect` asks for, in this bus's clocks. */
  readonly asked: AskedTiming | null;
  /** False where a register took effect in mid-field, so that no one expectation holds. */
  readonly isSettled: boolean;
}

export interface DecodedField extends Field, VideoMode {
  readonly state: RegisterState;
  readonly picture: PictureExtent;
  /** All that the picture has covered in this segment, for a bus whose window is unknown. */
  readonly covered: { readonly columns: Extent | null; readonly rows: Extent | null };
}

export interface ModeDetectorSetup {
  readonly panel: Panel | null;
  readonly host: HostTiming | null;
  /** The panel's modes, or with no panel those of all built-in ones; `--mode` has narrowed them. */
  readonly candidates: readonly Candidate[];
  readonly probes: Probes;
  readonly options: Pick<AnalyzeOptions, 'mode' | 'encoding'>;
  readonly timeline: PanelTimeline;
}

/** Without a clock, edges wander by a sample, which must not change the size of later frames. */
function withLeeway(columns: Extent | null, { format }: Field): Extent | null {
  if (!columns || format.clock.kind !== 'absent') return columns;
  return { start: Math.max(0, columns.start - 1), end: columns.end + 1 };
}

export class ModeDetector {
  private last: DecodedField | null = null;
  /** A segment's cut-off first field shows too little, and waits for the next one to set the mode. */
  private waiting: Field | null = null;

  constructor(private readonly setup: ModeDetectorSetup) {}

  push(field: Field): DecodedField[] {
    if (field.lines.length === 0 && !field.period) return [];
    const stale = this.waiting?.format === field.format ? [] : this.finish();
    if (this.last?.format !== field.format) this.last = null;
    if (!field.complete && !this.last && !this.waiting) {
      this.waiting = { ...field, words: field.words.slice() };
      return stale;
    }
    this.last = this.decode(field);
    return [...stale, ...this.finish(), this.last];
  }

  finish(): DecodedField[] {
    const { waiting } = this;
    this.waiting = null;
    return waiting ? [this.decode(waiting)] : [];
  }

  private decode(field: Field): DecodedField {
    const { panel, host, candidates, probes, options, timeline } = this.setup;
    const last = this.last?.format === field.format ? this.last : null;
    const lanes = probes.pins & DATA_PINS;
    const found = findPicture(field, lanes);
    const seen = observe(field, found, probes);
    const span = { tick: field.vsyncTick ?? field.startTick, endTick: field.endTick };
    const [state, ...later] = statesDuring(timeline, span);
    const evidence = { field, seen, state, ranking: rank(candidates, seen), last, options };
    const decision = panel ? decideForPanel(panel, evidence) : decideAlone(evidence);
    const { candidate } = decision;
    const context = { mode: candidate?.mode.id ?? null, standard: candidate?.standard ?? null };
    const expectation = panel && expectationOf(panel, state, context);
    const encoding = options.encoding ?? this.encodingOf(candidate, evidence);
    const [clocks, pixels] = pixelGroup({ encoding, lanes });
    const asked = host && askedOnBus(host, clocks / pixels, found.lineClocks);
    const width = (panel ? null : asked?.wire.h.active) ?? candidate?.mode.activeClocks;
    const picture = withHeldWord(field, found, clocks, width);
    return {
      ...field,
      picture,
      seen,
      state,
      ...decision,
      encoding,
      asked,
      expectation,
      isSettled:
        !panel || later.every((s) => expectationOf(panel, s, context).key === expectation?.key),
      covered: {
        columns: union(
          last?.covered.columns ?? withLeeway(picture.columns, field),
          picture.columns,
        ),
        rows: union(last?.covered.rows ?? null, field.numbered ? picture.rows : null),
      },
    };
  }

  private encodingOf(candidate: Candidate | null, { field, seen, last }: ModeEvidence): Encoding {
    const { clock, framing } = field.format;
    if (candidate && clock.kind !== 'absent') return candidate.mode.encoding;
    if (framing === 'embedded') return 'yuv422';
    if (seen.hasColourBus) return 'rgb24';
    // A gated clock on a bus of four lanes or fewer is how passive monochrome glass is driven.
    if (clock.kind === 'gated' && (this.setup.probes.pins & 0x0f) === 0) return 'mono';
    const kept = last?.encoding ?? 'grey';
    return kept === 'grey' ? (seen.clues.likely.at(0) ?? kept) : kept;
  }
}
