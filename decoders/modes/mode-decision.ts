/** Settles a field's mode from the scores, the registers, the options and the field before. */
import type { Field } from '../buses/pixel/field.ts';
import type { RegisterState } from '../model/timeline.ts';
import type { Encoding } from '../model/video.ts';
import type { AnalyzeOptions } from '../options/options.ts';
import { expectationOf, isKnown, type Settings } from '../panels/expectation.ts';
import type { Panel } from '../panels/panel.ts';
import {
  type Candidate,
  choose,
  firstOfEquals,
  type Observation,
  type Score,
} from './mode-scores.ts';
import { standardOfField } from './standards.ts';

export interface ModeDecision {
  /** The mode that the wire is in: the panel's or, with no panel, any built-in one that fits. */
  readonly candidate: Candidate | null;
  /** The mode that the panel is in, which differs where the wire overruled the registers. */
  readonly programmed: Candidate | null;
  /** False where `candidate` is only what the registers or `--mode` say. */
  readonly isModeSeen: boolean;
  /** With no panel: the built-in modes that nothing speaks against. */
  readonly fits: readonly Candidate[];
}

interface Seen {
  readonly seen: Observation;
  readonly state: RegisterState;
}

export interface ModeEvidence extends Seen {
  readonly field: Field;
  readonly ranking: readonly Score[];
  readonly last: (Field & Seen & ModeDecision & { readonly encoding: Encoding }) | null;
  readonly options: Pick<AnalyzeOptions, 'mode' | 'encoding'>;
}

export function decideForPanel(panel: Panel, evidence: ModeEvidence): ModeDecision {
  const { ranking, state, seen, options } = evidence;
  const settingsIn = ({ mode, standard }: Candidate): Settings =>
    expectationOf(panel, state, { mode: mode.id, standard }).settings;
  const isSelected = (candidate: Candidate): boolean => {
    const { modes, standard } = settingsIn(candidate);
    const fixed = standard?.value === 'auto' ? null : standard?.value;
    const hasStandard = !fixed || !candidate.standard || candidate.standard === fixed;
    return hasStandard && (modes?.value.includes(candidate.mode.id) ?? true);
  };
  const { modes } = settingsIn(ranking[0].candidate);
  const candidate = inWiresStandard(
    wireMode(evidence, isSelected, modes !== null && isKnown(modes)),
    evidence,
  );
  const selected = isSelected(candidate)
    ? undefined
    : ranking.find((score) => isSelected(score.candidate));

  const isFramed = candidate.mode.framing.some((framing) => seen.has.includes(framing));
  const isShown = isFramed && (seen.width !== null || seen.has.includes('embedded'));
  const isModeSeen =
    options.mode === undefined
      ? isShown || selected !== undefined
      : ranking.some(({ isRecognized }) => isRecognized);
  return { candidate, programmed: selected?.candidate ?? candidate, isModeSeen, fits: [] };
}

function wireMode(
  { ranking, field, seen, state, last }: ModeEvidence,
  isSelected: (candidate: Candidate) => boolean,
  areRegistersKnown: boolean,
): Candidate {
  if (last?.candidate && !field.complete) {
    // Part of a field shows less than its neighbour did, unless that showed no picture at all.
    const showsLess = last.seen.width !== null || seen.width === null;
    if (showsLess && (last.state === state || !field.numbered)) return last.candidate;
  }
  if (areRegistersKnown) return choose(ranking, isSelected);
  if (last?.complete) return choose(ranking, (candidate) => candidate === last.candidate);
  return firstOfEquals(ranking, isSelected);
}

/** Whatever the registers or the field before say, the field's own period decides its standard. */
function inWiresStandard(candidate: Candidate, { ranking, seen }: ModeEvidence): Candidate {
  const standard = standardOfField(seen.fieldLines);
  const isSibling = (other: Candidate): boolean =>
    other.mode === candidate.mode && other.standard === standard;
  return ranking.map((score) => score.candidate).find(isSibling) ?? candidate;
}

/** With no panel, a built-in mode is named only on good evidence. */
export function decideAlone(evidence: ModeEvidence): ModeDecision {
  const candidate = recognize(evidence);
  const fits = evidence.ranking
    .filter((score) => score.fits && evidence.seen.lineClocks !== null)
    .map((score) => score.candidate)
    .filter(({ mode }) => !candidate || mode.id === candidate.mode.id);
  return { candidate, programmed: null, isModeSeen: candidate !== null, fits };
}

function recognize(evidence: ModeEvidence): Candidate | null {
  const { ranking, field, last, options } = evidence;
  const { mode, encoding } = options;
  if (mode !== undefined)
    return inWiresStandard(
      choose(ranking, (candidate) => candidate === last?.candidate),
      evidence,
    );
  if (last && !field.complete) return last.candidate;
  const allowed = ranking.filter(
    ({ candidate }) => !encoding || candidate.mode.encoding === encoding,
  );
  const recognized = allowed.find(({ isRecognized }) => isRecognized);
  const kept = allowed.find(({ candidate, fits }) => fits && candidate === last?.candidate);
  return (recognized ?? kept)?.candidate ?? null;
}
