/** What the options and the panel's registers say of the wire, before it has been looked at. */
import type { WireHints } from '../buses/pixel/survey/survey.ts';
import type { RegisterState } from '../model/timeline.ts';
import type { AnalyzeOptions } from '../options/options.ts';
import { expectationOf, isKnown, isKnownAsleep } from '../panels/expectation.ts';
import { ANY_VIDEO, leastNs, limitsFor } from '../panels/limits.ts';
import type { Panel } from '../panels/panel.ts';
import type { Candidate } from './mode-scores.ts';

export interface HintSources {
  readonly panel: Panel | null;
  readonly candidates: readonly Candidate[];
  readonly options: Pick<AnalyzeOptions, 'edge' | 'mode' | 'pixelClockHz'>;
}

export function hintsFor(
  { panel, candidates, options }: HintSources,
  state: RegisterState,
): WireHints {
  const { clockEdge, power, modes } = panel ? expectationOf(panel, state, ANY_VIDEO).settings : {};

  const isSet = clockEdge != null && isKnown(clockEdge) && !isKnownAsleep(power);
  const panelEdge = clockEdge ? { value: clockEdge.value, firm: isSet } : null;
  const selected = options.mode !== undefined || (modes != null && isKnown(modes));
  const likely = candidates.filter(
    ({ mode }) => options.mode !== undefined || modes?.value.includes(mode.id),
  );
  return {
    edge: options.edge ? { value: options.edge, firm: true } : panelEdge,
    clearanceNs: panel && clearanceNs(panel),
    preferSyncPins: selected && !likely.some(({ mode }) => mode.framing.includes('embedded')),
    likelyClocksHz: panel ? typicalClocksHz([...likely, ...candidates]) : [],
    likelyLines: panel ? typicalLines([...likely, ...candidates]) : [],
    pixelClockHz: options.pixelClockHz ?? null,
  };
}

/** Of any video pin, in any mode. */
export function longestPinLimitNs(panel: Panel | null): number {
  const limits = panel?.limits.filter(({ parameter }) => /^\w+\.(setup|hold)$/.test(parameter));
  return Math.max(0, ...(limits ?? []).map(leastNs));
}

function clearanceNs(panel: Panel): number | null {
  const limits = (['data.setup', 'data.hold'] as const).flatMap((side) =>
    limitsFor(panel, side, ANY_VIDEO),
  );
  return limits.length > 0 ? Math.max(...limits.map(leastNs)) : null;
}

function typicalClocksHz(candidates: readonly Candidate[]): number[] {
  return candidates.flatMap(({ limits }) =>
    limits.clockMHz.flatMap(({ typ }) => typ.map((mhz) => mhz * 1e6)),
  );
}

function typicalLines(candidates: readonly Candidate[]): WireHints['likelyLines'] {
  return candidates.flatMap((candidate) =>
    typicalClocksHz([candidate]).flatMap((clockHz) =>
      candidate.limits.lineClocks.flatMap(({ typ }) =>
        typ.map((clocks) => ({ hz: clockHz / clocks, clocks })),
      ),
    ),
  );
}
