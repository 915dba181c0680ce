/** Decides what each field means: its mode, its encoding, and what the panel expects of it. */
import type { AnalyzeOptions } from '../options.ts';
import type { Encoding, Panel } from '../panels/panel.ts';
import type { RegisterState } from '../panels/register-state.ts';
import { DATA_PINS } from '../signals/roles.ts';
import type { Extent, Field } from '../video/field.ts';
import type { Run } from '../video/run.ts';
import type { Probes } from '../video/survey/survey.ts';
import type { RunField } from '../video/video-bus.ts';
import { type Expectation, expectationOf, isKnown } from './expectation.ts';
import {
  type Candidate,
  choose,
  firstOfEquals,
  type Observation,
  rank,
  type Score,
} from './mode-choice.ts';
import { observe } from './observation.ts';
import { findPicture, type PictureExtent } from './picture-extent.ts';
import { union } from './placement.ts';

/** A field with its meaning. */
export interface Scene {
  readonly run: Run;
  readonly field: Field;
  readonly picture: PictureExtent;
  readonly seen: Observation;
  /** The mode that the wire is in: the panel's or, with no panel, any built-in one that fits. */
  readonly candidate: Candidate | null;
  /** The mode that the panel is in, which differs where the wire overruled the registers. */
  readonly programmed: Candidate | null;
  /** False where `candidate` is only what the registers or `--mode` say. */
  readonly isModeSeen: boolean;
  readonly fits: readonly Candidate[];
  readonly encoding: Encoding;
  readonly expectation: Expectation | null;
  /** False where a register took effect in mid-field, so that no one expectation holds. */
  readonly isSettled: boolean;
  /** All that the picture has covered in this run, for a bus whose window is unknown. */
  readonly covered: { readonly columns: Extent | null; readonly rows: Extent | null };
}

export interface InterpreterSetup {
  readonly panel: Panel | null;
  /** The panel's modes, or with no panel those of all built-in ones; `--mode` has narrowed them. */
  readonly candidates: readonly Candidate[];
  readonly probes: Probes;
  readonly options: Pick<AnalyzeOptions, 'mode' | 'encoding'>;
  readonly statesDuring: (startTick: number, endTick: number) => readonly RegisterState[];
}

/** Where a mode is recognized, only its namesakes count. */
function fitting(ranking: readonly Score[], recognized: Candidate | null): Candidate[] {
  return ranking
    .filter(
      ({ fits, candidate }) => fits && (recognized ?? candidate).mode.id === candidate.mode.id,
    )
    .map(({ candidate }) => candidate);
}

/** Without a clock, edges wander by a sample, which must not change the size of later frames. */
function withLeeway(columns: Extent | null, { format }: Run): Extent | null {
  if (!columns || format.clock.kind !== 'absent') return columns;
  return { start: Math.max(0, columns.start - 1), end: columns.end + 1 };
}

export class Interpreter {
  private last: Scene | null = null;
  /** A run's cut-off first field shows too little, and waits for the next one to set the mode. */
  private waiting: RunField | null = null;

  constructor(private readonly setup: InterpreterSetup) {}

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
    const ranking = rank(candidates, seen);
    const [state, ...later] = statesDuring(field.vsyncTick ?? field.startTick, field.endTick);
    const [candidate, programmed] = panel
      ? this.modesOf(panel, state, ranking, { field, seen }, last)
      : [this.recognize(ranking, field, last), null];
    const context = { mode: candidate?.mode.id ?? null, standard: candidate?.standard ?? null };
    const isFramed = candidate?.mode.framing.some((framing) => seen.has.includes(framing)) ?? false;
    const expectation = panel && expectationOf(panel, state, context);
    return {
      run,
      field,
      picture,
      seen,
      candidate,
      programmed,
      isModeSeen:
        options.mode === undefined
          ? (isFramed && seen.width !== null) ||
            seen.has.includes('embedded') ||
            candidate !== programmed
          : ranking.some(({ isRecognized }) => isRecognized),
      fits: panel || seen.lineClocks === null ? [] : fitting(ranking, candidate),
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

  /** The wire's mode, and the one that the registers select. */
  private modesOf(
    panel: Panel,
    state: RegisterState,
    ranking: readonly Score[],
    { field, seen }: Pick<Scene, 'field' | 'seen'>,
    last: Scene | null,
  ): [Candidate, Candidate] {
    const settingsIn = ({ mode, standard }: Candidate): Expectation['settings'] =>
      expectationOf(panel, state, { mode: mode.id, standard }).settings;
    const isSelected = (candidate: Candidate): boolean => {
      const { modes, standard } = settingsIn(candidate);
      const standards = [candidate.standard ?? standard?.value, 'auto'];
      return (
        (modes?.value.includes(candidate.mode.id) ?? true) &&
        standards.includes(standard?.value ?? 'auto')
      );
    };
    const { modes } = settingsIn(ranking[0].candidate);
    const isUnchanged = last?.expectation?.state === state;
    let candidate = firstOfEquals(ranking, isSelected);
    // Part of a field shows less than its neighbour did, unless that showed no picture at all.
    const showsLess = !field.complete && (last?.seen.width !== null || seen.width === null);
    if (last?.candidate && showsLess && (isUnchanged || !field.numbered)) {
      candidate = last.candidate;
    } else if (modes && isKnown(modes)) {
      candidate = choose(ranking, isSelected);
    } else if (last?.field.complete) {
      candidate = choose(ranking, (other) => other === last.candidate);
    }
    const programmed = isSelected(candidate)
      ? candidate
      : ranking.find((s) => isSelected(s.candidate))?.candidate;
    return [candidate, programmed ?? candidate];
  }

  /** With no panel, a built-in mode is named only on good evidence. */
  private recognize(ranking: readonly Score[], field: Field, last: Scene | null): Candidate | null {
    const { mode, encoding } = this.setup.options;
    if (mode !== undefined) return choose(ranking, (candidate) => candidate === last?.candidate);
    if (last && !field.complete) return last.candidate;
    const allowed = ranking.filter(
      ({ candidate }) => (encoding ?? candidate.mode.encoding) === candidate.mode.encoding,
    );
    const found = allowed.find(({ isRecognized }) => isRecognized);
    return (
      (found ?? allowed.find((s) => s.candidate === last?.candidate && s.fits))?.candidate ?? null
    );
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
