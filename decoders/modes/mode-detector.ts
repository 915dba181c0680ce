/** Decides what each field means: its mode, its encoding, and what the panel expects of it. */
import type { Extent, Field } from '../buses/pixel/field.ts';
import type { RunField } from '../buses/pixel/pixel-bus.ts';
import type { Run } from '../buses/pixel/segment-decoder.ts';
import type { Probes } from '../buses/pixel/survey/survey.ts';
import { DATA_PINS } from '../buses/roles.ts';
import type { Encoding } from '../model/video.ts';
import type { AnalyzeOptions } from '../options.ts';
import { type Expectation, expectationOf } from '../panels/expectation.ts';
import type { Panel } from '../panels/panel.ts';
import type { RegisterState } from '../panels/register-state.ts';
import { findPicture, type PictureExtent } from '../pictures/picture-extent.ts';
import { union } from '../pictures/placement.ts';
import {
  decideAlone,
  decideForPanel,
  type FieldEvidence,
  type ModeDecision,
} from './mode-decision.ts';
import { type Candidate, type Observation, rank } from './mode-scores.ts';
import { observe } from './observation.ts';

/** A field with its meaning. */
export interface Scene extends FieldEvidence, ModeDecision {
  readonly run: Run;
  readonly picture: PictureExtent;
  readonly encoding: Encoding;
  readonly expectation: Expectation | null;
  /** False where a register took effect in mid-field, so that no one expectation holds. */
  readonly isSettled: boolean;
  /** All that the picture has covered in this run, for a bus whose window is unknown. */
  readonly covered: { readonly columns: Extent | null; readonly rows: Extent | null };
}

export interface ModeDetectorSetup {
  readonly panel: Panel | null;
  /** The panel's modes, or with no panel those of all built-in ones; `--mode` has narrowed them. */
  readonly candidates: readonly Candidate[];
  readonly probes: Probes;
  readonly options: Pick<AnalyzeOptions, 'mode' | 'encoding'>;
  readonly statesDuring: (startTick: number, endTick: number) => readonly RegisterState[];
}

/** Without a clock, edges wander by a sample, which must not change the size of later frames. */
function withLeeway(columns: Extent | null, { format }: Run): Extent | null {
  if (!columns || format.clock.kind !== 'absent') return columns;
  return { start: Math.max(0, columns.start - 1), end: columns.end + 1 };
}

export class ModeDetector {
  private last: Scene | null = null;
  /** A run's cut-off first field shows too little, and waits for the next one to set the mode. */
  private waiting: RunField | null = null;

  constructor(private readonly setup: ModeDetectorSetup) {}

  push({ run, field }: RunField): Scene[] {
    if (field.lines.length === 0 && !field.period) return [];
    const stale = this.waiting?.run === run ? [] : this.finish();
    if (this.last?.run !== run) this.last = null;
    if (!field.complete && !this.last && !this.waiting) {
      this.waiting = { run, field: { ...field, words: field.words.slice() } };
      return stale;
    }
    this.last = this.interpret(run, field);
    return [...stale, ...this.finish(), this.last];
  }

  finish(): Scene[] {
    const { waiting } = this;
    this.waiting = null;
    return waiting ? [this.interpret(waiting.run, waiting.field)] : [];
  }

  private interpret(run: Run, field: Field): Scene {
    const { panel, candidates, probes, options, statesDuring } = this.setup;
    const last = this.last?.run === run ? this.last : null;
    const picture = findPicture(field, run.format, probes.pins & DATA_PINS);
    const seen = observe(field, picture, run.format, probes);
    const [state, ...later] = statesDuring(field.vsyncTick ?? field.startTick, field.endTick);
    const evidence = { field, seen, state, ranking: rank(candidates, seen), last, options };
    const decision = panel ? decideForPanel(panel, evidence) : decideAlone(evidence);
    const { candidate } = decision;
    const context = { mode: candidate?.mode.id ?? null, standard: candidate?.standard ?? null };
    const expectation = panel && expectationOf(panel, state, context);
    return {
      run,
      field,
      picture,
      seen,
      state,
      ...decision,
      encoding: options.encoding ?? this.encodingOf(candidate, seen, run, last),
      expectation,
      isSettled:
        !panel || later.every((s) => expectationOf(panel, s, context).key === expectation?.key),
      covered: {
        columns: union(last?.covered.columns ?? withLeeway(picture.columns, run), picture.columns),
        rows: union(last?.covered.rows ?? null, field.numbered ? picture.rows : null),
      },
    };
  }

  private encodingOf(
    candidate: Candidate | null,
    seen: Observation,
    run: Run,
    last: Scene | null,
  ): Encoding {
    const { clock, framing } = run.format;
    if (candidate && clock.kind !== 'absent') return candidate.mode.encoding;
    if (framing === 'embedded') return 'yuv422';
    if (seen.hasColourBus) return 'rgb24';
    // A gated clock on a bus of four lanes or fewer is how passive monochrome glass is driven.
    if (clock.kind === 'gated' && (this.setup.probes.pins & 0x0f) === 0) return 'mono';
    return last && last.encoding !== 'grey' ? last.encoding : (seen.clues.likely.at(0) ?? 'grey');
  }
}
