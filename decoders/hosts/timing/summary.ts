/** A host's timing as plain data, for reports and `--json`. */
import { tidy } from '../../measure/quantities.ts';
import type { HostSummary } from '../../report/report.ts';
import { readFlag } from './dialect.ts';
import { type HostTiming, isResolved } from './host-timing.ts';
import { POLARITIES, refreshHz } from './timing.ts';

export function summarizeTiming<Count extends number | null>(
  timing: HostTiming<Count>,
): HostSummary<Count> {
  const { name, file, line, format, clockHz, h, v, busFormat, bounds } = timing;
  const { hsyncActive, vsyncActive, deActive, latchEdge, interlaced } = timing;
  const listed: HostTiming<number | null> = timing;
  const refresh = isResolved(listed) ? refreshHz(listed) : null;
  return {
    ...{ name, file, line, format, clockHz, refreshHz: refresh && tidy(refresh), h, v },
    ...{ hsyncActive, vsyncActive, deActive, latchEdge, interlaced, busFormat, bounds },
    doubtful: POLARITIES.filter(
      (flag) => readFlag(timing.dialect, timing.settings, flag)?.state.doubt,
    ),
  };
}
